//! What Earley's parser and llgen's own make of an input, in one form.

use crate::front::grammar::Grammar;
use crate::front::lexer::Lexer;
use crate::support::bnf::{Bnf, RuleId, TokenId};
use crate::support::work;
use crate::tools::interpret::{Interpreter, Kind, Scanner, Stop};
use crate::tools::theory::{Budget, Earley, Outcome};
use llgen_runtime::__private::tools::Checkpoint;
use std::ops::Range;

/// Each token is a letter and a space, so a tree's offsets give its tokens.
type Flat = Vec<(RuleId, usize, Option<Range<usize>>)>;

/// The tree, or `None` if there are several. Otherwise the offending token, and what was expected there.
pub type Parsed = Result<Option<Flat>, (usize, Vec<String>)>;

/// Earley's parser for the grammar's first rule, on text. `bnf` is the grammar's expansion.
pub fn earley<'a>(grammar: &'a Grammar, lexer: &Lexer, bnf: &'a Bnf) -> impl Fn(&str) -> Parsed + use<'a> {
    let scanner = Scanner::new(grammar, lexer, None, 0).unwrap();
    let parser = Earley::new(bnf, RuleId(0), &mut Budget::new(work::TEXTBOOK)).unwrap();
    move |input| derived(grammar, &scanner, &parser, input)
}

fn derived(grammar: &Grammar, scanner: &Scanner, parser: &Earley<'_>, input: &str) -> Parsed {
    let tokens: Vec<TokenId> = scanner.tokens(input).into_iter().map(|(token, _)| token).collect();
    match parser.parse(&tokens[..tokens.len() - 1], &mut Budget::new(work::TEXTBOOK)).unwrap() {
        Outcome::One(tree) => {
            let own = tree.into_iter().filter(|node| grammar.rules.get(node.rule.0 as usize).is_some());
            Ok(Some(
                own.map(|node| {
                    (node.rule, node.alternative, (!node.tokens.is_empty()).then_some(node.tokens))
                })
                .collect(),
            ))
        }
        Outcome::Ambiguous(..) => Ok(None),
        Outcome::Rejected { at, expected } => {
            Err((at, sorted(expected.iter().map(|token| grammar.tokens[token].shown()))))
        }
    }
}

fn sorted(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut names: Vec<String> = names.collect();
    names.sort();
    names
}

/// What completion offers at `offset`, in the form of what is expected at an error, and the text that it replaces.
pub fn offered(interpreter: &Interpreter, input: &str, offset: usize) -> (Vec<String>, Range<usize>) {
    let (offers, _) = interpreter.lend(input, |recovery, lexer| {
        let checkpoint = Checkpoint::first(recovery, interpreter.scanner.start(), &lexer);
        let word = checkpoint.word_at(recovery, &lexer, input, offset).span;
        let tokens = checkpoint.tokens_at(recovery, &lexer, input, word.start);
        let name = |token: u16| recovery.vocabulary.language.names[usize::from(token)].to_owned();
        (sorted(tokens.into_iter().map(name)), word.range())
    });
    offers
}

pub fn interpreted(interpreter: &Interpreter, input: &str) -> Parsed {
    let (tree, errors, _) = interpreter.tree(input);
    assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), input);
    match interpreter.parse(input) {
        Ok(tree) => Ok(Some(
            (tree.nodes())
                .filter_map(|node| {
                    let Kind::Rule(rule, alternative) = node.kind() else { return None };
                    let tokens = node.span().start / 2..node.span().end.div_ceil(2);
                    Some((rule, alternative, (!node.text().is_empty()).then_some(tokens)))
                })
                .collect(),
        )),
        Err(Stop::Rejected(error)) => {
            assert_eq!(errors[0].to_string(), error.to_string(), "recovery's first error on {input:?}");
            Err((
                error.span().start / 2,
                sorted(llgen_runtime::__private::tools::expected(&error).iter().map(String::clone)),
            ))
        }
        Err(Stop::NeedsCode(_)) => unreachable!("these grammars have no code"),
    }
}
