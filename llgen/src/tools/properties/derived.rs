//! Any grammar gets derived types once its variants and fields have names, and their values agree with the lossless tree.

use super::compiled::{generated, run};
use super::{random, read_with, seeds};
use crate::front::grammar::derived::Form;
use crate::front::grammar::{Backend, Element, ElementKind, Grammar, Overrides};
use crate::pipeline::Compiled;
use crate::support::bnf::TokenId;
use crate::support::case::snake_case;
use crate::support::diagnostic::{Code, Problem};
use crate::tools::interpret::{Interpreter, Kind};
use crate::tools::workbench::Plain;
use crate::tools::workbench::sample::{Sampler, Wishes};
use std::fmt::Write;

/// The grammar with `#![ast]`, and with what llgen asks for: names, labels, and rules in the place of mixed groups.
fn named(plain: &str) -> String {
    let (mut text, mut count) = (format!("#![ast]\n{plain}\n"), 0);
    loop {
        let (mut session, grammar) = read_with(&text, &Overrides::default());
        crate::front::resolve::check(&grammar, &mut session.report);
        let problems = session.report.into_problems();
        let mut edits: Vec<_> = problems.iter().filter_map(|problem| edit(&grammar, problem)).collect();
        // A value that is passed on has no node, so such alternatives are named too.
        let passing = grammar
            .derived
            .keys()
            .flat_map(|&id| &grammar.rules[id].alternatives)
            .filter(|each| each.action.is_none());
        edits.extend(passing.map(|each| (each.span.end, each.span.end, " => V$")));
        edits.sort_unstable();
        edits.dedup_by(|later, earlier| later.0 < earlier.1 || later == earlier);
        if edits.is_empty() {
            return text;
        }
        for (start, end, new) in edits.into_iter().rev() {
            count += 1;
            let (range, new) = (start as usize..end as usize, new.replace('$', &count.to_string()));
            if !range.is_empty() {
                text += &format!("{new} = {};\n", &text[range.start + 1..range.end - 1]);
            }
            text.replace_range(range, &new);
        }
        assert!(count < 10_000, "{text}");
    }
}

/// A range and its new text, in which `$` stands for a new number.
fn edit(grammar: &Grammar, problem: &Problem) -> Option<(u32, u32, &'static str)> {
    let span = problem.span()?;
    match problem.code {
        Code::DerivedName | Code::LostInTree
            if !problem.message.contains("field") || problem.message.contains("variants") =>
        {
            Some((span.end, span.end, " => V$"))
        }
        Code::DerivedName => Some((span.start, span.start, "f$:")),
        Code::Value => {
            let elements = grammar.rules.iter().flat_map(|rule| rule.elements());
            let group =
                elements.filter(|each| each.span.start < span.start && span.end < each.span.end).last()?;
            Some((group.span.start, group.span.end, "group$"))
        }
        _ => None,
    }
}

/// Whether each use of the token gives a value: it is used by its name, and never in a separator.
fn is_always_kept(grammar: &Grammar, token: TokenId) -> bool {
    let is_named = |element: &&Element| matches!(element.kind, ElementKind::Token(used) if used == token);
    let drops = |element: &Element| match &element.kind {
        ElementKind::Literal(tokens) => tokens.contains(&token),
        ElementKind::Repeat(repeat) => {
            repeat.separator.iter().any(|each| each.descendants().iter().any(is_named))
        }
        _ => false,
    };
    grammar.tokens[token].name.is_some() && !grammar.rules.iter().flat_map(|rule| rule.elements()).any(drops)
}

/// A module with the parser and a function `check`, which compares the values of some sentences with their trees.
fn module(Compiled { grammar, lexer, plan, .. }: &Compiled, source: &str) -> (String, usize) {
    let (lexer, plain, entry) = (lexer.as_ref().unwrap(), Plain::new(grammar), grammar.entries[0]);
    let interpreter = Interpreter::new(grammar, lexer, plan, 0).unwrap();
    let wishes = Wishes { tokens: 0..=60, has_comments: true, seed: 1 };
    let mut sampler = Sampler::new(&plain, lexer, &interpreter.scanner, entry, wishes);
    let accepts = |text: &str| interpreter.parse(text).is_ok();
    let sentences: Vec<String> = std::iter::from_fn(|| sampler.covering(&accepts)).take(60).collect();

    let mut code = format!("{source}\nstruct Nodes(Vec<String>);\nimpl<'a> ast::Visit<'a> for Nodes {{\n");
    for node in grammar.derived.values() {
        let (name, snake, lifetime) =
            (&node.name, snake_case(&node.name), if node.borrows { "<'a>" } else { "" });
        let span = if node.form == Form::Literals { "0..0" } else { "node.span().range()" };
        let body = format!("self.0.push(crate::shown({name:?}, {span})); ast::walk_{snake}(self, node);");
        writeln!(code, "fn visit_{snake}(&mut self, node: &'a ast::{name}{lifetime}) {{ {body} }}").unwrap();
    }
    code += "}\npub fn check() {\n";
    for sentence in &sentences {
        let tree = interpreter.parse(sentence).ok().unwrap();
        let (mut nodes, mut texts) = (Vec::new(), Vec::new());
        for node in tree.nodes() {
            let mut tokens = node
                .descendants()
                .filter(|leaf| leaf.is_token() && leaf.kind() != Kind::Token(TokenId::SKIPPED));
            match node.kind() {
                Kind::Rule(id, _) => {
                    let (derived, first) = (&grammar.derived[&id], tokens.next().map(|first| first.span()));
                    let span = first
                        .map(|first| first.start..tokens.last().map_or(first.end, |last| last.span().end));
                    let span = span.filter(|_| derived.form != Form::Literals).unwrap_or(0..0);
                    nodes.push(format!("{} {span:?}", derived.name));
                }
                Kind::Token(token) if is_always_kept(grammar, token) => texts.push(node.text()),
                _ => {}
            }
        }
        let snake = snake_case(&grammar.rules[entry].name);
        writeln!(
            code,
            "{{ let (value, mut nodes) = (parse_{snake}({sentence:?}).unwrap(), Nodes(Vec::new()));"
        )
        .unwrap();
        writeln!(code, "ast::Visit::visit_{snake}(&mut nodes, &value);").unwrap();
        writeln!(code, "crate::compare({sentence:?}, &value, (&nodes.0, &{nodes:?}), &{texts:?}); }}")
            .unwrap();
    }
    (code + "}\n", sentences.len())
}

const HELPERS: &str = r#"
fn shown(name: &str, span: std::ops::Range<usize>) -> String {
    format!("{name} {:?}", if span.is_empty() { 0..0 } else { span })
}

fn compare(input: &str, value: &dyn std::fmt::Debug, (nodes, expected): (&[String], &[&str]), texts: &[&str]) {
    assert_eq!(nodes, expected, "{input}");
    let debug = format!("{value:?}");
    let mut rest = input;
    // Each text in the value is a part of the input, in order, and the named tokens are among them.
    let mut texts = texts.iter().peekable();
    for text in debug.split('"').skip(1).step_by(2) {
        rest = rest.split_once(text).expect(&debug).1;
        texts.next_if(|named| **named == text);
    }
    assert_eq!(texts.next(), None, "{debug}");
}
"#;

/// Derives types for all the grammars, and compiles every `nth` of those that are accepted. Gives how many are.
fn check_all(name: &str, grammars: impl Iterator<Item = String>, nth: usize) -> usize {
    let (mut modules, mut accepted, mut sentences) = (Vec::new(), 0, 0);
    for text in grammars {
        let backend = if modules.len() % 2 == 0 { Backend::Descent } else { Backend::Table };
        let Some((compiled, source)) = generated(&named(&text), backend) else { continue };
        if accepted % nth == 0 {
            let (module, count) = module(&compiled, &source);
            modules.push(module);
            sentences += count;
        }
        accepted += 1;
    }
    println!("{accepted} grammars accepted, {} compiled, {sentences} sentences", modules.len());
    assert!(sentences >= modules.len());
    run(name, HELPERS, &modules);
    accepted
}

#[test]
fn random_grammars_derive_types_that_agree_with_their_trees() {
    // What is inside `$(...)` has no node.
    let grammars = seeds(0..120).map(|seed| random::Grammar::random(seed).text(false).replace("$(", "("));
    assert!(check_all("random", grammars, 2) > 25);
}

/// `LLGEN_GRAMMARS` is a folder of LR(1) grammars, whose actions are all `{ }`.
#[test]
#[ignore = "needs a folder of grammars"]
fn real_grammars_derive_types_that_agree_with_their_trees() {
    let entries = std::fs::read_dir(std::env::var("LLGEN_GRAMMARS").unwrap()).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "ll"));
    paths.sort();
    let read = |path| std::fs::read_to_string(path).unwrap().replace("| { }", "| ()").replace(" { }", "");
    assert_eq!(crate::pipeline::on_large_stack(|| check_all("real", paths.iter().map(read), 6)), paths.len());
}
