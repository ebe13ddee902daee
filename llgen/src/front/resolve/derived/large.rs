//! Warns of a derived type that is large, and finds the rules on which `#[boxed]` makes all types small.
//!
//! Such a type is slow to move, wastes memory in its smaller variants, and uses up the stack within a few levels.

use super::Shape;
use super::sizes::{Sizes, inline};
use crate::front::grammar::Grammar;
use crate::support::bnf::RuleId;
use crate::support::diagnostic::{Code, Problem, Remedy, Report, listed};
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;

/// In bytes, as estimated: a type that gets a warning, and one that is left inline by the remedy.
const LARGE: usize = 1_024;
const SMALL: usize = 128;

pub fn check(grammar: &Grammar, sizes: &Sizes, report: &mut Report) {
    let bytes = |id: RuleId| sizes.of(&Shape::Node(id)).bytes;
    let Some(largest) = sizes.order.iter().copied().max_by_key(|&id| bytes(id)) else { return };
    if bytes(largest) <= LARGE {
        return;
    }
    let rule = &grammar.rules[largest];
    let name = &grammar.derived[&largest].name;
    let mut problem = Problem::new(
        Code::LargeType,
        rule.span,
        format!("`ast::{name}` takes about {} bytes", bytes(largest)),
    )
    .note("so large a type is slow to build, and lets the parser nest only a few levels deep");
    let boxed = to_box(grammar, sizes.clone());
    if boxed.is_empty() {
        return report
            .add(problem.help("move some of its elements into a rule of their own, with `#[boxed]`"));
    }
    // The uses of a parameterised rule share one definition.
    let definitions =
        sorted_unique(boxed.iter().map(|&id| (grammar.rules[id].extent, grammar.rules[id].written_name())));
    let names: Vec<String> = definitions.iter().map(|(_, name)| format!("`{name}`")).collect();
    let edit = |&(extent, _): &(Span, &str)| (Span { end: extent.start, ..extent }, "#[boxed]\n".to_owned());
    problem.remedies.push(Remedy::new(
        format!("put `#[boxed]` on {}", listed(&names, "and")),
        definitions.iter().map(edit).collect(),
    ));
    report.add(problem);
}

/// From the innermost type outwards, each that is not small and that another holds inline.
fn to_box(grammar: &Grammar, mut sizes: Sizes) -> Vec<RuleId> {
    let fields = grammar.derived.values().flat_map(|node| node.fields());
    let held = sorted_unique(fields.flat_map(|field| inline(&field.shape)));
    let mut boxed = Vec::new();
    for id in sizes.order.clone() {
        if sizes.measure(id, &grammar.derived[&id]).bytes > SMALL && held.binary_search(&id).is_ok() {
            sizes.put_in_box(id);
            boxed.push(id);
        }
    }
    boxed
}
