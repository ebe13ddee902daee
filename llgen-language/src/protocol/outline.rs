//! The outline of a document, in the form that the client takes.

use super::client::Request;
use super::positions::Positions;
use crate::editor::Symbol;
use llgen_runtime::__private::tools::SYMBOL_KINDS;
use serde_json::{Value, json};

pub fn answer(symbols: &[Symbol], request: &Request, positions: &Positions<'_>) -> Value {
    let outline = Outline { request, positions };
    if request.capabilities.has_nested_symbols() {
        return outline.nested(symbols);
    }
    let mut entries = Vec::new();
    outline.flatten(symbols, None, &mut entries);
    entries.into()
}

struct Outline<'a> {
    request: &'a Request,
    positions: &'a Positions<'a>,
}

impl Outline<'_> {
    fn nested(&self, symbols: &[Symbol]) -> Value {
        let entry = |symbol: &Symbol| {
            let mut entry = json!({
                "name": symbol.name,
                "kind": self.kind(symbol.kind),
                "range": self.positions.range(&symbol.span),
                "selectionRange": self.positions.range(&symbol.name_span),
            });
            // Within `json!` they would be copied, once for each level above them.
            entry["children"] = self.nested(&symbol.children);
            entry
        };
        symbols.iter().map(entry).collect()
    }

    fn kind(&self, name: &str) -> u32 {
        kind(name, |kind| self.request.capabilities.has_symbol_kind(kind))
    }

    fn flatten(&self, symbols: &[Symbol], container: Option<&str>, entries: &mut Vec<Value>) {
        for symbol in symbols {
            let uri = &self.request.params["textDocument"]["uri"];
            let location = json!({ "uri": uri, "range": self.positions.range(&symbol.span) });
            let mut entry =
                json!({ "name": symbol.name, "kind": self.kind(symbol.kind), "location": location });
            if let Some(container) = container {
                entry["containerName"] = container.into();
            }
            entries.push(entry);
            self.flatten(&symbol.children, Some(&symbol.name), entries);
        }
    }
}

/// The number of the kind, or of the nearest one that every client knows.
pub fn kind(name: &str, is_known: impl Fn(u32) -> bool) -> u32 {
    let number = |name: &str| 1 + SYMBOL_KINDS.iter().take_while(|&&each| each != name).count() as u32;
    number(match name {
        _ if is_known(number(name)) => name,
        "object" | "struct" => "class",
        "key" | "event" => "property",
        "null" | "enumMember" => "constant",
        "operator" => "function",
        "typeParameter" => "variable",
        basic => basic,
    })
}
