//! A tree as a flat list of nodes, which is what every output format reads.

use crate::front::grammar::Grammar;
use crate::support::bnf::TokenId;
use crate::tools::interpret::Kind;
use llgen_runtime::{Span, Tree};

/// A node of a tree, in pre-order.
pub struct Row<'a> {
    pub depth: usize,
    pub kind: Kind,
    pub span: Span,
    pub text: &'a str,
}

/// Without skipped text.
pub fn rows<'a>(tree: &'a Tree<'_, Kind>) -> impl Iterator<Item = Row<'a>> {
    all_rows(tree).filter(|row| row.kind != Kind::Token(TokenId::SKIPPED))
}

pub fn all_rows<'a>(tree: &'a Tree<'_, Kind>) -> impl Iterator<Item = Row<'a>> {
    let mut open = Vec::new();
    tree.nodes().map(move |node| {
        while open.last().copied() != node.parent() {
            open.pop();
        }
        open.push(node);
        Row { depth: open.len() - 1, kind: node.kind(), span: node.span(), text: node.text() }
    })
}

pub fn number(grammar: &Grammar, kind: Kind) -> Option<usize> {
    if let Kind::Rule(rule, alternative) = kind {
        Some(grammar.rules[rule].first_number + alternative)
    } else {
        None
    }
}

pub fn token_text(grammar: &Grammar, id: TokenId, text: &str) -> String {
    let token = &grammar.tokens[id];
    if token.name.is_none() && token.text().is_some() {
        format!("{text:?}")
    } else {
        format!("{} {text:?}", token.spelling())
    }
}
