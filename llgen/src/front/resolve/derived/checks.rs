//! Finds what would not compile among the derived types.

use super::{Field, Node, Settings, Shape, names, shape};
use crate::front::grammar::{Grammar, Token, Type, TypeId, mentions};
use crate::front::syntax::{any_token, lex};
use crate::support::case::snake_case;
use crate::support::diagnostic::{Code, Problem, Report};
use proc_macro2::TokenTree;
use rustc_hash::FxHashMap;

const LONGEST_TUPLE: usize = 12;

pub fn check(grammar: &Grammar, settings: &Settings, report: &mut Report) {
    let mut walkers = FxHashMap::default();
    for (&id, node) in &grammar.derived {
        let rule = &grammar.rules[id];
        let snake = snake_case(node.name.trim_end_matches('_'));
        if !names::is_identifier(&node.name) {
            let message = format!("`{}` gives no name for a type", rule.name);
            report.add(Problem::new(Code::DerivedName, rule.span, message).help("start it with a letter"));
        }
        for walker in [format!("walk_{snake}"), format!("walk_{snake}_mut")] {
            let Some(other) = walkers.insert(walker.clone(), id) else { continue };
            let first = &grammar.rules[other];
            let name = &node.name;
            let shared = if grammar.derived[&other].name == *name { name } else { &walker };
            let help = match rule.name.contains('<') {
                true => "rename a rule, or make an argument a rule of its own",
                false => "rename one of them",
            };
            let message = format!("`{}` and `{}` would both give `ast::{shared}`", first.name, rule.name);
            let problem = Problem::new(Code::DerivedName, rule.span, message).help(help);
            report.add(if first.span == rule.span {
                problem
            } else {
                problem.also(first.span, "the other one")
            });
            break;
        }
        node.fields().for_each(|field| check_field(grammar, settings, field, report));
    }
}

fn check_field(grammar: &Grammar, settings: &Settings, field: &Field, report: &mut Report) {
    if field
        .shape
        .descendants()
        .iter()
        .any(|shape| matches!(shape, Shape::Tuple(members) if members.len() > LONGEST_TUPLE))
    {
        let message =
            format!("this gives a tuple of more than {LONGEST_TUPLE} values, for which Rust derives nothing");
        report.add(
            Problem::new(Code::DerivedType, field.span, message).help("make the group a rule of its own"),
        );
    }
    for ty in shape::plain_types(&field.shape, grammar) {
        let Type::Rust(text, bound) = grammar.types.get(ty) else { continue };
        let shown = grammar.types.show(ty);
        let mut names = grammar.parameters.generics.iter();
        if let Some(name) =
            names.find(|name| mentions(text, name) && bound.iter().all(|each| each.0 != **name))
        {
            report.add(
                Problem::new(Code::DerivedType, field.span, format!("a derived type cannot hold `{shown}`"))
                    .note(format!(
                        "`{name}` is a generic parameter of the grammar, and derived types have only `'input`"
                    ))
                    .help("give this rule a type and actions, or leave the element out with `_:`"),
            );
        }
        if let Some(path) =
            settings.derive("Deserialize").filter(|_| text.replace(' ', "").starts_with("&'static"))
        {
            let problem =
                Problem::new(Code::DerivedType, path.span, format!("`{shown}` cannot be deserialised"));
            report.add(problem.also(field.span, "this has that type").help("write `&str` for it"));
        }
        // An undefined name stands for a token of the type `_`, and has its own error.
        let stands_in =
            |token: &Token| token.ty == ty && token.declaration.is_none() && token.pattern.is_none();
        if mentions(text, "_") && !grammar.tokens.iter().any(stands_in) {
            let problem = Problem::new(
                Code::DerivedType,
                field.span,
                format!("a field cannot have the type `{shown}`"),
            );
            report.add(problem.help("write the type without `_`"));
        }
        // Within any other type, such as `OrderedFloat<f64>`, they may well have the traits.
        let mut words = text.split(|c: char| !c.is_alphanumeric());
        let held = words.find(|word| !["", "Vec", "Option", "Box", "std", "collections"].contains(word));
        let is_float = |word: &str| matches!(word, "f32" | "f64");
        let (lacking, help): (&[&str], _) = match held {
            Some("HashMap" | "HashSet") => (&["PartialOrd", "Hash"], "do not derive it, or use a B-tree"),
            _ if held.is_some_and(is_float) || !text.contains('<') && words.any(is_float) => {
                (&["Eq", "Ord", "Hash"], "do not derive it, or keep the number as text")
            }
            _ => continue,
        };
        let derived = lacking.iter().find_map(|name| Some((name, settings.derive(name)?)));
        if let Some((name, path)) = derived.filter(|(_, path)| !report.has_within(path.span)) {
            report.add(
                Problem::new(Code::DerivedType, path.span, format!("`{shown}` does not implement `{name}`"))
                    .also(field.span, "this has that type")
                    .help(help),
            );
        }
    }
}

/// serde cannot lend text that it has to unescape, so such a tree could be written and then not be read.
pub fn check_deserialize(grammar: &Grammar, settings: &Settings, report: &mut Report) {
    let is_serdes = settings.serde_derives().any(|name| name == "Deserialize");
    let Some(path) = settings.derive("Deserialize").filter(|_| is_serdes) else { return };
    let has_text = |field: &&Field| field.shape.descendants().contains(&&Shape::Plain(TypeId::TEXT));
    let Some(field) = grammar.derived.values().flat_map(Node::fields).find(has_text) else { return };
    report.add(
        Problem::new(
            Code::BorrowedText,
            path.span,
            "a tree that borrows its text cannot always be deserialised",
        )
        .also(field.span, "this gives `&str`")
        .note("serde fails on a text that its format has escaped, as JSON does with a quote")
        .help("add `owned` to `#![ast(...)]`"),
    );
}

/// Checks the `ast::` paths in the types that rules declare. It needs to know which types borrow.
pub fn check_paths(grammar: &Grammar, report: &mut Report) {
    let by_name: FxHashMap<&str, bool> =
        grammar.derived.values().map(|node| (node.name.as_str(), node.borrows)).collect();
    for rule in grammar.rules.iter() {
        let Type::Rust(text, _) = grammar.types.get(rule.ty) else { continue };
        let mut words: Vec<String> = Vec::new();
        any_token(lex(text), &mut |tree| {
            words.push(if matches!(tree, TokenTree::Group(_)) { String::new() } else { tree.to_string() });
            false
        });
        let word = |at: usize| words.get(at).map_or("", String::as_str);
        for at in (0..words.len())
            .filter(|&at| (word(at), word(at + 1)) == ("ast", ":") && word(at.wrapping_sub(1)) != ":")
        {
            let name = word(at + 3);
            let has_lifetime = word(at + 4) == "<";
            let problem = |message: String| Problem::new(Code::DerivedType, rule.span, message);
            report.add(match by_name.get(name) {
                Some(&borrows) if borrows == has_lifetime => continue,
                Some(true) => problem(format!("`ast::{name}` borrows from the input"))
                    .help(format!("write `ast::{name}<'_>`")),
                Some(false) => problem(format!("`ast::{name}` has no lifetime"))
                    .help(format!("write `ast::{name}` alone")),
                None => problem(format!("no rule derives `ast::{name}`")).suggest(
                    name,
                    grammar.derived.values().map(|node| node.name.as_str()),
                    "a type is named after its rule, in upper camel case",
                ),
            });
        }
    }
}
