//! The outline: an entry for each element with `#[symbol]`, and for each definition whose namespace has that.

use crate::description::Meaning;
use crate::language::Parsed;
use crate::marks::{Item, Reader};
use llgen_runtime::__private::tools::SYMBOL_KINDS;
use std::ops::Range;

/// Entries deeper than this become siblings, since clients and serialisers recurse.
const DEEPEST: usize = 32;
const LONGEST_NAME: usize = 200;

pub struct Symbol {
    /// Never blank.
    pub name: String,
    /// One of `SYMBOL_KINDS`.
    pub kind: &'static str,
    /// The node, and within it the name.
    pub span: Range<usize>,
    pub name_span: Range<usize>,
    pub children: Vec<Symbol>,
}

impl Parsed {
    pub fn outline(&self) -> Vec<Symbol> {
        let mut outline = Vec::new();
        let mut reader = Reader::default();
        for node in self.nodes() {
            let mut names: Vec<(Item, &'static str)> = Vec::new();
            for (item, kind) in reader.items(self, node).iter().filter_map(|&item| self.entry(item)) {
                match names
                    .last_mut()
                    .filter(|_| item.continues_list && self.description().mark(item.mark).is_path)
                {
                    Some((path, _)) => path.span.end = item.span.end,
                    None => names.push((item, kind)),
                }
            }
            for names in names.chunk_by(|a, b| a.0.mark == b.0.mark) {
                for &(Item { span: name_span, .. }, kind) in names {
                    let words = self.text_at(name_span).split_whitespace().collect::<Vec<_>>().join(" ");
                    let name: String = words.chars().take(LONGEST_NAME).collect();
                    // Several names in one list are siblings, so none can have the whole node.
                    let span = if names.len() == 1 { node.span() } else { name_span }.range();
                    if !name.is_empty() {
                        insert(
                            &mut outline,
                            Symbol { name, kind, span, name_span: name_span.range(), children: Vec::new() },
                        );
                    }
                }
            }
        }
        outline
    }

    /// The item with the span of its entry's name, and the kind of that entry.
    fn entry(&self, item: Item) -> Option<(Item, &'static str)> {
        let mark = self.description().mark(item.mark);
        let (span, kind) = match (&mark.symbol, mark.meaning) {
            (Some(kind), _) => (item.span, kind),
            (None, Meaning::Defines | Meaning::Binds) => {
                (item.name, self.description().namespace(mark.namespaces[0]).symbol.as_ref()?)
            }
            _ => return None,
        };
        Some((Item { span, ..item }, SYMBOL_KINDS.into_iter().find(|known| known == kind)?))
    }
}

/// Puts the entry under the innermost one around it. Each level is sorted by start.
fn insert(mut level: &mut Vec<Symbol>, symbol: Symbol) {
    for depth in 1.. {
        let holds = |outer: &Symbol| {
            outer.span != symbol.span
                && outer.span.start <= symbol.span.start
                && symbol.span.end <= outer.span.end
        };
        let before = level.partition_point(|other| other.span.start <= symbol.span.start);
        match before.checked_sub(1).filter(|&last| depth < DEEPEST && holds(&level[last])) {
            Some(last) => level = &mut level[last].children,
            None => return level.insert(before, symbol),
        }
    }
}
