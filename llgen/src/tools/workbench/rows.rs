//! A tree as a flat list of nodes, which is what every output format reads.

use crate::front::grammar::Grammar;
use crate::support::bnf::TokenId;
use crate::tools::interpret::{Derived, Interpreter, Kind};
use llgen_runtime::__private::tools::Indent;
use llgen_runtime::{Span, Tree};

/// A node of a tree, in pre-order.
pub struct Row<'a> {
    pub depth: usize,
    pub kind: Kind,
    pub span: Span,
    pub text: &'a str,
    pub label: Option<&'a str>,
}

/// Without skipped text.
pub fn rows<'a>(interpreter: &'a Interpreter, tree: &'a Tree<'_, Kind>) -> impl Iterator<Item = Row<'a>> {
    all_rows(interpreter, tree).filter(|row| row.kind != Kind::Token(TokenId::SKIPPED))
}

pub fn all_rows<'a>(interpreter: &'a Interpreter, tree: &'a Tree<'_, Kind>) -> impl Iterator<Item = Row<'a>> {
    let mut open = Vec::new();
    tree.nodes().map(move |node| {
        while open.last().copied() != node.parent() {
            open.pop();
        }
        open.push(node);
        let label =
            interpreter.element(node).map(|element| element.label.as_str()).filter(|label| !label.is_empty());
        Row { depth: open.len() - 1, kind: node.kind(), span: node.span(), text: node.text(), label }
    })
}

/// The tree of a state grammar.
pub fn derived_rows<'a>(derived: &Derived, input: &'a str) -> impl Iterator<Item = Row<'a>> {
    derived.nodes.iter().map(|&(depth, kind, span)| Row {
        depth,
        kind,
        span,
        text: &input[span.range()],
        label: None,
    })
}

/// Leaves out the nodes of hidden rules, for the parsers that do not use the runtime's trees.
pub fn without_hidden<'a>(
    grammar: &Grammar,
    rows: impl IntoIterator<Item = Row<'a>>,
) -> impl Iterator<Item = Row<'a>> {
    // The depths of the hidden nodes around the row.
    let mut hidden: Vec<usize> = Vec::new();
    rows.into_iter().filter_map(move |row| {
        hidden.truncate(hidden.partition_point(|&depth| depth < row.depth));
        if row.depth > 0 && matches!(row.kind, Kind::Rule(rule, _) if grammar.rules[rule].is_hidden) {
            hidden.push(row.depth);
            return None;
        }
        Some(Row { depth: row.depth - hidden.len(), ..row })
    })
}

pub fn number(grammar: &Grammar, kind: Kind) -> Option<usize> {
    if let Kind::Rule(rule, alternative) = kind {
        Some(grammar.rules[rule].first_number + alternative)
    } else {
        None
    }
}

/// The row's line in a tree as text.
pub fn row_text(grammar: &Grammar, row: &Row<'_>) -> String {
    let indent = Indent(row.depth);
    match row.kind {
        Kind::Rule(rule, _) => format!("{indent}{}", grammar.rules[rule].name),
        Kind::Token(token) => format!("{indent}{}", token_text(grammar, token, row.text)),
        Kind::Error => format!("{indent}error"),
    }
}

pub fn token_text(grammar: &Grammar, id: TokenId, text: &str) -> String {
    let token = &grammar.tokens[id];
    if token.is_bare_literal() { format!("{text:?}") } else { format!("{} {text:?}", token.spelling()) }
}
