//! Trees as flat lists, in which each node knows its text and the part of the grammar that made it.

use super::units::Units;
use crate::front::grammar::Grammar;
use crate::support::bnf::TokenId;
use crate::support::diagnostic::TreeNode;
use crate::support::source::Span;
use crate::tools::interpret::Kind;
use crate::tools::workbench::rows::Row;
use serde_json::{Value, json};

/// The page gets only the start of a larger tree.
const MOST_NODES: usize = 20_000;
/// In characters, of a token's text.
const LONGEST_TEXT: usize = 60;

pub struct Nodes<'a> {
    pub grammar: &'a Grammar,
    /// The grammar's text.
    pub source: &'a Units<'a>,
}

impl Nodes<'_> {
    pub fn of_input<'r>(&self, mut rows: impl Iterator<Item = Row<'r>>, input: &Units<'_>) -> Value {
        let node = |row: Row<'_>| {
            let mut node = self.node(row.depth, row.kind, row.text);
            node["range"] = input.range(&row.span.range());
            row.label.into_iter().for_each(|label| node["label"] = label.into());
            node
        };
        let nodes: Value = rows.by_ref().take(MOST_NODES).map(node).collect();
        json!({ "nodes": nodes, "omitted": rows.count() })
    }

    /// A tree of an input that a report has made up.
    pub fn of_example(&self, tree: &[(usize, TreeNode)]) -> Value {
        let node = |(depth, node): &(usize, TreeNode)| match node {
            TreeNode::Rule(rule, alternative) => self.node(*depth, Kind::Rule(*rule, *alternative), ""),
            TreeNode::Token(token, text) => self.node(*depth, Kind::Token(*token), text),
        };
        json!({ "nodes": tree.iter().map(node).collect::<Value>(), "omitted": 0 })
    }

    fn node(&self, depth: usize, kind: Kind, text: &str) -> Value {
        match kind {
            Kind::Rule(rule, alternative) => {
                let rule = &self.grammar.rules[rule];
                json!({
                    "depth": depth,
                    "kind": "rule",
                    "name": rule.name,
                    "source": self.place(rule.alternatives[alternative].span),
                    "definition": self.place(rule.span),
                })
            }
            Kind::Token(id) => {
                let token = &self.grammar.tokens[id];
                json!({
                    "depth": depth,
                    "kind": if id == TokenId::INVALID { "invalid" } else { "token" },
                    "name": if token.is_bare_literal() { String::new() } else { token.spelling() },
                    "text": shortened(text),
                    "source": token.declaration.map(|item| self.place(item)),
                })
            }
            Kind::Error => json!({ "depth": depth, "kind": "error", "name": "error" }),
        }
    }

    fn place(&self, span: Span) -> Value {
        self.source.range(&span.range())
    }
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_TEXT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
