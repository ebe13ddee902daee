//! The documents that the client has open.
//!
//! An edit destroys text unless it was computed from exactly the text that the client has. So a document records any
//! reason to doubt that, and every answer with edits asks first.

use super::capabilities::Capabilities;
use super::client::Refusal;
use super::positions::Positions;
use super::uri;
use crate::files::identity;
use gen_lsp_types::{
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, LspErrorCodes, Range, TextEdit,
    VersionedTextDocumentIdentifier,
};
use serde::Deserialize;
use serde::de::Error;
use serde_json::{Value, json};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

/// One version of a document.
pub struct Document {
    /// As the client spells it.
    pub uri: String,
    pub path: PathBuf,
    pub identity: PathBuf,
    pub version: i32,
    pub text: Arc<str>,
    doubt: OnceLock<Doubt>,
    /// It was changed or closed while this version was being worked on.
    is_superseded: AtomicBool,
}

/// Why the client may have another text.
#[derive(Clone, Copy, PartialEq)]
enum Doubt {
    NotUnicode,
    LostChange,
}

/// A clone shares the texts, and keeps its versions of them.
#[derive(Clone, Default)]
pub struct Documents {
    open: BTreeMap<String, Arc<Document>>,
    /// The folders that the editor has open.
    pub roots: Arc<[PathBuf]>,
    /// If so, the client may have unsaved text for any file.
    may_have_missed_open: bool,
}

impl Document {
    /// Whether the client had this text when it sent this version.
    pub fn is_exact(&self) -> bool {
        self.doubt.get().is_none()
    }

    pub fn is_superseded(&self) -> bool {
        self.is_superseded.load(Ordering::Relaxed)
    }

    pub fn check_editable(&self) -> Result<(), Refusal> {
        let reason = match self.doubt.get() {
            None if self.is_superseded() => {
                return Err(Refusal::new(LspErrorCodes::ContentModified, "the document has changed"));
            }
            None => return Ok(()),
            Some(Doubt::NotUnicode) => "some of its text is not valid Unicode",
            Some(Doubt::LostChange) => "a change to it may have been lost; change it again, or reopen it",
        };
        Err(cannot_edit(&self.path, reason))
    }
}

pub fn cannot_edit(path: &Path, reason: &str) -> Refusal {
    Refusal::new(LspErrorCodes::RequestFailed, format!("cannot edit `{}`: {reason}", path.display()))
}

impl Documents {
    /// Takes the folders from the parameters of `initialize`.
    pub fn set_roots(&mut self, params: &Value) {
        let folders =
            params["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        let roots: BTreeSet<PathBuf> =
            folders.chain([&params["rootUri"]]).filter_map(Value::as_str).map(uri::to_path).collect();
        self.roots = roots.into_iter().collect();
    }

    pub fn open(&mut self, params: &Value, is_lossy: bool) -> serde_json::Result<()> {
        let item = DidOpenTextDocumentParams::deserialize(params)?.text_document;
        self.insert(item.uri.to_string(), item.version, item.text, is_lossy.then_some(Doubt::NotUnicode));
        Ok(())
    }

    /// The changes are read by hand: the protocol's crate takes one with a malformed range for a whole text.
    pub fn change(&mut self, params: &Value, is_lossy: bool) -> serde_json::Result<()> {
        let named = VersionedTextDocumentIdentifier::deserialize(&params["textDocument"])?;
        let uri = named.text_document_identifier.uri.to_string();
        let changes =
            params["contentChanges"].as_array().ok_or_else(|| Error::missing_field("contentChanges"))?;
        let old = self.get(&uri);
        let mut text = old.map(|old| old.text.to_string());
        let mut doubt = old.and_then(|old| old.doubt.get().copied());
        let step = old.map_or(1, |old| i64::from(named.version) - i64::from(old.version));
        for change in changes {
            let new_text = String::deserialize(&change["text"])?;
            let Some(range) = Option::<Range>::deserialize(&change["range"])? else {
                text = Some(new_text);
                doubt = (step < 0).then_some(Doubt::LostChange);
                continue;
            };
            // The server asks for whole texts, but some clients send parts all the same.
            let text = text.as_mut().ok_or_else(|| Error::custom("the document is not open"))?;
            let positions = Positions::new(text);
            let offsets = positions.offsets(range);
            let length = text[offsets.clone()].encode_utf16().count();
            let has_other_length = change["rangeLength"].as_u64().is_some_and(|given| given != length as u64);
            if step != 1 || positions.range(&offsets) != range || has_other_length {
                doubt = Some(Doubt::LostChange);
            }
            text.replace_range(offsets, &new_text);
        }
        let text = text.ok_or_else(|| Error::custom("the document is not open"))?;
        self.insert(uri, named.version, text, if is_lossy { Some(Doubt::NotUnicode) } else { doubt });
        Ok(())
    }

    pub fn close(&mut self, params: &Value) -> serde_json::Result<()> {
        self.remove(DidCloseTextDocumentParams::deserialize(params)?.text_document.uri.as_ref());
        Ok(())
    }

    /// Records that a message was not understood. Unless `uri` is that of an open document, it could be about any.
    pub fn lose_message(&mut self, uri: Option<&str>) {
        if let Some(document) = uri.and_then(|uri| self.get(uri)) {
            let _ = document.doubt.set(Doubt::LostChange);
            return;
        }
        self.may_have_missed_open = true;
        for document in self.iter() {
            let _ = document.doubt.set(Doubt::LostChange);
        }
    }

    fn insert(&mut self, uri: String, version: i32, text: String, doubt: Option<Doubt>) {
        self.remove(&uri);
        let path = uri::to_path(&uri);
        let identity = identity(&path);
        let doubt = doubt.map_or_else(OnceLock::new, OnceLock::from);
        self.open.insert(
            uri.clone(),
            Arc::new(Document {
                uri,
                path,
                identity,
                version,
                text: text.into(),
                doubt,
                is_superseded: false.into(),
            }),
        );
    }

    fn remove(&mut self, uri: &str) {
        if let Some(old) = self.open.remove(uri) {
            old.is_superseded.store(true, Ordering::Relaxed);
        }
    }

    /// Refuses unless the client has the file as the server has it.
    pub fn check_editable(&self, path: &Path, identity: &Path) -> Result<(), Refusal> {
        match self.of_file(identity) {
            Some(document) => document.check_editable(),
            None if self.may_have_missed_open => {
                Err(cannot_edit(path, "a message from the editor was lost; open the file"))
            }
            None => Ok(()),
        }
    }

    /// The protocol's `WorkspaceEdit` for these edits of each URI.
    pub fn edit(&self, changes: &BTreeMap<String, Vec<TextEdit>>, client: &Capabilities) -> Value {
        if !client.has_versioned_edits() {
            return json!({ "changes": changes });
        }
        // With the version, the client can refuse an edit that it has kept while the text changed.
        let versioned = changes.iter().map(|(uri, edits)| {
            let version = self.get(uri).map(|document| document.version);
            json!({ "textDocument": { "uri": uri, "version": version }, "edits": edits })
        });
        json!({ "documentChanges": versioned.collect::<Value>() })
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

    /// One file can be open under several names. This keeps, for each file, the one whose URI is most like `uri`.
    pub fn seen_from(&self, uri: &str) -> Self {
        let likeness = |document: &Document| {
            let shared = uri.bytes().zip(document.uri.bytes()).take_while(|(own, other)| own == other);
            (shared.count(), Reverse(document.uri.len()))
        };
        let mut nearest: HashMap<&Path, &Arc<Document>> = HashMap::new();
        for document in self.iter() {
            let best = nearest.entry(&document.identity).or_insert(document);
            if likeness(document) > likeness(best) {
                *best = document;
            }
        }
        self.filtered(|document| std::ptr::eq(&**nearest[&*document.identity], document))
    }

    pub fn filtered(&self, keeps: impl Fn(&Document) -> bool) -> Self {
        let open = self.open.iter().filter(|(_, document)| keeps(document));
        Self {
            open: open.map(|(uri, document)| (uri.clone(), document.clone())).collect(),
            roots: self.roots.clone(),
            ..*self
        }
    }

    pub fn of_file(&self, identity: &Path) -> Option<&Arc<Document>> {
        self.iter().find(|document| document.identity == identity)
    }

    /// What the client calls a file, whether or not it is open.
    pub fn uri_of(&self, path: &Path, identity: &Path) -> String {
        self.of_file(identity).map_or_else(|| uri::from_path(path), |document| document.uri.clone())
    }
}
