//! The editor features for one text, where there is no server: in the playground.

use super::{Draft, Markup, hover, name_offers};
use crate::language::{Language, Parsed};
use crate::workspace::{File, FileId, Workspace};
use llgen_runtime::Error;
use std::ops::Range;
use std::path::Path;

pub struct Buffer {
    workspace: Workspace,
    id: FileId,
    pub parsed: Parsed,
}

pub struct Offer {
    pub replaced: Range<usize>,
    pub text: String,
    /// What the grammar calls such a name. `None` for a keyword or a sign.
    pub noun: Option<String>,
}

impl Buffer {
    pub fn new(language: &Language, path: &Path, text: &str) -> Self {
        let mut workspace = Workspace::of(language.clone());
        let parsed = language.read(text);
        let id = workspace.set(path, path.to_owned(), &parsed, None);
        Self { workspace, id, parsed }
    }

    fn file(&self) -> &File {
        self.workspace.file(self.id)
    }

    /// About its syntax and its names.
    pub fn errors(&self) -> Vec<Error> {
        crate::Document::new(&self.workspace, self.id).errors()
    }

    pub fn highlights(&self) -> Vec<(Range<usize>, &str)> {
        self.workspace.highlights(self.file(), &self.parsed)
    }

    /// The text for the name at `offset`, and the range of that name.
    pub fn hover(&self, offset: usize, markup: Markup) -> Option<(String, Range<usize>)> {
        let site = self.file().site_at(offset..offset)?;
        Some((hover(&self.workspace, site, &self.parsed, "", markup)?, site.name().span.range()))
    }

    pub fn offers(&self, offset: usize) -> Vec<Offer> {
        let mut draft = Draft::new(self.workspace.language.clone(), self.parsed.text.clone());
        let keywords = draft.offers(offset).into_iter();
        let mut offers: Vec<Offer> =
            keywords.map(|(replaced, text)| Offer { replaced, text, noun: None }).collect();
        if let Some(place) = draft.place_for_name(offset) {
            for (text, namespace) in name_offers(&self.workspace, self.file(), &place) {
                let noun = self.workspace.description().namespace(namespace).noun.clone();
                offers.push(Offer { replaced: place.clone(), text, noun: Some(noun) });
            }
        }
        offers
    }
}
