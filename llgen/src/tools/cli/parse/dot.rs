//! Derivation trees in the DOT language of Graphviz.

use crate::front::grammar::Grammar;
use crate::tools::cli::Console;
use crate::tools::interpret::Kind;
use crate::tools::workbench::rows::{Row, number, token_text};

/// The characters of a label. Graphviz refuses very long strings.
const LONGEST: usize = 60;

/// One graph. Two trees stand side by side in it.
pub fn print<'a>(grammar: &Grammar, trees: Vec<impl Iterator<Item = Row<'a>>>, console: &mut Console) {
    console.line("digraph tree {\n  ordering=out;\n  edge [arrowhead=none];");
    let mut id = 0;
    for rows in trees {
        let mut rows = rows.peekable();
        let mut parents = Vec::new();
        while let Some(Row { depth, kind, text, .. }) = rows.next() {
            let (label, shape) = match kind {
                Kind::Rule(rule, _) => (
                    format!("{} ({})", grammar.rules[rule].name, number(grammar, kind).unwrap_or_default()),
                    "ellipse",
                ),
                Kind::Token(token) => (token_text(grammar, token, text), "box"),
                Kind::Error => ("error".to_owned(), "box"),
            };
            let is_empty =
                matches!(kind, Kind::Rule(..)) && rows.peek().is_none_or(|next| next.depth <= depth);
            parents.truncate(depth);
            for (label, shape) in
                [(label.as_str(), shape)].into_iter().chain(is_empty.then_some(("ε", "plain")))
            {
                console.line(format_args!("  n{id} [label=\"{}\", shape={shape}];", escape(label)));
                parents
                    .last()
                    .into_iter()
                    .for_each(|parent| console.line(format_args!("  n{parent} -> n{id};")));
                parents.push(id);
                id += 1;
            }
        }
    }
    console.line("}");
}

/// Graphviz reads backslash escapes and HTML entities even in a quoted label.
fn escape(label: &str) -> String {
    let cut: String = label.chars().take(LONGEST).chain(label.chars().nth(LONGEST).map(|_| '…')).collect();
    cut.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
