//! The named items of a file.

use super::files::File;
use super::index::Kind;
use std::ops::Range;

pub struct Entry {
    pub name: String,
    pub kind: Kind,
    pub name_range: Range<usize>,
    pub extent: Range<usize>,
    /// The tokens of a mode.
    pub children: Vec<Entry>,
}

pub fn outline(file: &File) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    for mention in &file.index().mentions {
        let Some(definition) = mention.definition.as_ref().filter(|each| each.kind != Kind::Parameter) else {
            continue;
        };
        let entry = Entry {
            name: mention.name.clone(),
            kind: definition.kind,
            name_range: mention.range.clone(),
            extent: definition.extent.clone(),
            children: Vec::new(),
        };
        match entries.last_mut().filter(|last| entry.extent.end <= last.extent.end) {
            Some(mode) => mode.children.push(entry),
            None => entries.push(entry),
        }
    }
    entries
}
