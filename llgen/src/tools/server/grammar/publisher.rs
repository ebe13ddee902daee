//! Sends each file its diagnostics, when those or its text have changed.

use super::Documents;
use super::checker::Watched;
use super::convert::Converter;
use crate::tools::server::client::Client;
use crate::tools::server::documents::Document;
use gen_lsp_types::Diagnostic;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

pub struct Publisher {
    client: Arc<Client>,
    /// What the client shows, by URI.
    shown: BTreeMap<String, Shown>,
}

struct Shown {
    identity: PathBuf,
    document: Option<Arc<Document>>,
    diagnostics: Vec<Diagnostic>,
}

impl Publisher {
    pub fn new(client: Arc<Client>) -> Self {
        Self { client, shown: BTreeMap::new() }
    }

    pub fn update(&mut self, grammars: &[Watched], documents: &Documents) {
        // A file that is opened or closed may change the spelling of its URI. The client takes both for one file, so the
        // old spelling has to be cleared first.
        let mut all = Vec::from_iter(self.due(grammars, documents));
        all.sort_by_key(|(_, due)| !due.diagnostics.is_empty());
        for (uri, due) in all {
            // Until a file has been checked again, its old diagnostics are better than none.
            if grammars.iter().any(|each| each.checked.is_none() && each.project.contains(&due.identity)) {
                continue;
            }
            let text = |shown: &Shown| shown.document.as_ref().map(Arc::as_ptr);
            if self
                .shown
                .get(&uri)
                .is_none_or(|old| text(old) != text(&due) || old.diagnostics != due.diagnostics)
            {
                self.client.publish(&uri, due.document.as_ref().map(|each| each.version), &due.diagnostics);
            }
            if due.document.is_none() && due.diagnostics.is_empty() {
                self.shown.remove(&uri);
            } else {
                self.shown.insert(uri, due);
            }
        }
    }

    /// What should be shown for each file that is open, has a problem, or had one.
    fn due(&self, grammars: &[Watched], documents: &Documents) -> BTreeMap<String, Shown> {
        let blank = |uri: &str, identity: &PathBuf| Shown {
            identity: identity.clone(),
            document: documents.get(uri).cloned(),
            diagnostics: Vec::new(),
        };
        let earlier = self.shown.iter().map(|(uri, shown)| (uri, &shown.identity));
        let files = earlier.chain(documents.iter().map(|document| (&document.uri, &document.identity)));
        let mut due: BTreeMap<_, _> =
            files.map(|(uri, identity)| (uri.clone(), blank(uri, identity))).collect();
        for grammar in grammars {
            let mut converter = Converter::new(&grammar.documents);
            for finding in grammar.checked.iter().flat_map(|checked| &checked.findings) {
                let file = &finding.place.file;
                let shown = due
                    .entry(grammar.documents.uri_of(file))
                    .or_insert_with_key(|uri| blank(uri, &file.identity));
                let diagnostic = converter.diagnostic(finding);
                // Two grammars that import one file find the same problems in it.
                if !shown.diagnostics.contains(&diagnostic) {
                    shown.diagnostics.push(diagnostic);
                }
            }
        }
        due
    }
}
