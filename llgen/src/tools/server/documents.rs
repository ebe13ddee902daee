//! The documents that the client has open.

use super::positions::Positions;
use super::uri;
use crate::tools::editor::grammar::{Files, Workspace, identity};
use gen_lsp_types::TextDocumentContentChangeEvent as Change;
use gen_lsp_types::{DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// One version of a document.
pub struct Document {
    /// As the client spells it.
    pub uri: String,
    pub identity: PathBuf,
    pub version: i32,
    pub text: Arc<str>,
}

/// A clone shares the texts, and is not affected by later changes.
#[derive(Clone, Default)]
pub struct Documents {
    open: BTreeMap<String, Arc<Document>>,
    pub workspace: Arc<Workspace>,
}

impl Documents {
    /// Takes the folders from the parameters of `initialize`.
    pub fn new(params: &Value) -> Self {
        let folders =
            params["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        let roots: BTreeSet<PathBuf> =
            folders.chain([&params["rootUri"]]).filter_map(Value::as_str).map(uri::to_path).collect();
        Self { open: BTreeMap::new(), workspace: Arc::new(Workspace::new(roots.into_iter().collect())) }
    }

    pub fn open(&mut self, params: DidOpenTextDocumentParams) {
        let item = params.text_document;
        self.insert(item.uri.to_string(), item.version, item.text);
    }

    pub fn change(&mut self, params: DidChangeTextDocumentParams) {
        let uri = params.text_document.text_document_identifier.uri.to_string();
        let Some(mut text) = self.get(&uri).map(|document| document.text.to_string()) else { return };
        for change in params.content_changes {
            match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => text = whole.text,
                // The server asks for whole texts, but taking a part for the whole would be far worse than this.
                Change::TextDocumentContentChangePartial(part) => {
                    let range = Positions::new(&text).offsets(part.range);
                    text.replace_range(range, &part.text);
                }
            }
        }
        self.insert(uri, params.text_document.version, text);
    }

    pub fn close(&mut self, params: DidCloseTextDocumentParams) {
        self.open.remove(params.text_document.uri.as_ref());
    }

    fn insert(&mut self, uri: String, version: i32, text: String) {
        let identity = identity(&uri::to_path(&uri));
        self.open.insert(uri.clone(), Arc::new(Document { uri, identity, version, text: text.into() }));
    }

    pub fn get(&self, uri: &str) -> Option<&Arc<Document>> {
        self.open.get(uri)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Arc<Document>> {
        self.open.values()
    }

    /// Whether this is the latest version of a document that is still open.
    pub fn is_current(&self, document: &Arc<Document>) -> bool {
        self.get(&document.uri).is_some_and(|latest| Arc::ptr_eq(latest, document))
    }

    /// What the client calls a file, whether or not it is open.
    pub fn uri_of(&self, identity: &Path) -> String {
        let open = self.iter().filter(|document| document.identity == identity).last();
        open.map_or_else(|| uri::from_path(identity), |document| document.uri.clone())
    }

    /// The disk, with these texts laid over it.
    pub fn files(&self) -> Files {
        let mut files = Files::new(
            self.iter().map(|document| (document.identity.clone(), document.text.clone())).collect(),
        );
        files.importers = self.workspace.importers();
        files
    }
}
