//! The named items of a file.

use super::files::File;
use super::index::Kind;
use llgen_language::__private::Symbol;

/// The tokens of a mode are its children.
pub fn outline(file: &File) -> Vec<Symbol> {
    let mut symbols: Vec<Symbol> = Vec::new();
    for mention in &file.index().mentions {
        let Some(definition) = &mention.definition else { continue };
        let kind = match definition.kind {
            Kind::Rule => "function",
            Kind::Token | Kind::Skip => "constant",
            Kind::Pattern => "variable",
            Kind::Mode | Kind::Namespace => "namespace",
            Kind::Parameter => continue,
        };
        let symbol = Symbol {
            name: mention.name.clone(),
            kind,
            span: definition.extent.clone(),
            name_span: mention.range.clone(),
            children: Vec::new(),
        };
        match symbols.last_mut().filter(|last| symbol.span.end <= last.span.end) {
            Some(mode) => mode.children.push(symbol),
            None => symbols.push(symbol),
        }
    }
    symbols
}
