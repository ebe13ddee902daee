//! A workspace that follows the editor's documents and the disk.

use crate::files;
use crate::language::{Language, Parsed};
use crate::protocol::POLL_INTERVAL;
use crate::protocol::documents::{Document, Documents};
use crate::protocol::uri;
use crate::workspace::{File, FileId, Workspace};
use std::collections::{BTreeMap, HashMap};
use std::ffi::OsString;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

/// The most entries of folders that a search for files looks at.
const SEARCH_BUDGET: usize = 200_000;
/// Looking at the disk takes at most one part in this many of the time.
const POLL_SHARE: u32 = 20;

pub struct Mirror {
    pub workspace: Workspace,
    pub documents: Documents,
    pub open: BTreeMap<FileId, Arc<Document>>,
    /// Those of the language's files. Unless the tool names them, they are those of the documents that were opened.
    extensions: Vec<OsString>,
    learns_extensions: bool,
    /// After a change an editor asks for highlighting, folds and the outline, which all need the same tree.
    latest: Option<Rc<Parsed>>,
    pub next_poll: Instant,
}

impl Mirror {
    pub fn new(language: Language, extensions: &[OsString]) -> Self {
        Self {
            workspace: Workspace::of(language),
            documents: Documents::default(),
            open: BTreeMap::new(),
            extensions: extensions.to_vec(),
            learns_extensions: extensions.is_empty(),
            latest: None,
            next_poll: Instant::now(),
        }
    }

    pub fn follow(&mut self, documents: &Documents) {
        let mut needs_poll = self.documents.roots != documents.roots;
        let mut earlier: HashMap<String, (FileId, Arc<Document>)> = std::mem::take(&mut self.open)
            .into_iter()
            .map(|(id, old)| (old.uri.clone(), (id, old)))
            .collect();
        let (known, new): (Vec<_>, Vec<_>) =
            documents.iter().partition(|document| earlier.contains_key(&document.uri));
        for document in known.into_iter().chain(new) {
            let id = match earlier.remove(&document.uri) {
                Some((id, old)) if Arc::ptr_eq(&old, document) => id,
                Some((id, _)) => self.take_text(document, self.workspace.file(id).identity.clone()),
                None => {
                    needs_poll |= self.learn_extension(document);
                    // A file that is open under two names is two documents, each with its own text.
                    let is_taken =
                        self.workspace.id(&document.identity).is_some_and(|id| self.open.contains_key(&id));
                    self.take_text(
                        document,
                        if is_taken { PathBuf::from(&document.uri) } else { document.identity.clone() },
                    )
                }
            };
            self.open.insert(id, document.clone());
        }
        self.documents = documents.clone();
        if needs_poll || !earlier.is_empty() {
            self.poll();
        }
    }

    fn take_text(&mut self, document: &Document, identity: PathBuf) -> FileId {
        let parsed = self.latest.insert(Rc::new(self.workspace.language.read(document.text.clone())));
        self.workspace.set(&document.path, identity, parsed, None)
    }

    fn learn_extension(&mut self, document: &Document) -> bool {
        let extension = document
            .path
            .extension()
            .filter(|&own| self.learns_extensions && self.extensions.iter().all(|known| known != own));
        self.extensions.extend(extension.map(OsString::from));
        extension.is_some()
    }

    /// Reads the files that are new, changed or just closed, and drops those that are gone.
    pub fn poll(&mut self) {
        let began = Instant::now();
        let workspace = &mut self.workspace;
        let mut roots: Vec<FileId> = self.open.keys().copied().collect();
        if workspace.description().has_names() {
            let known: HashMap<PathBuf, FileId> =
                workspace.files().map(|file| (file.path.clone(), file.id)).collect();
            for path in files::search(&self.documents.roots, &self.extensions, SEARCH_BUDGET) {
                roots.push(
                    known
                        .get(&path)
                        .copied()
                        .unwrap_or_else(|| workspace.reserve(path.clone(), files::identity(&path)).0),
                );
            }
        }
        workspace.retain(roots);
        let is_stale =
            |file: &&File| !self.open.contains_key(&file.id) && file.stamp != Some(files::stamp(&file.path));
        let stale: Vec<FileId> = workspace.files().filter(is_stale).map(|file| file.id).collect();
        self.next_poll = Instant::now() + POLL_INTERVAL.max(began.elapsed() * POLL_SHARE);
        workspace.read_all(stale);
    }

    pub fn id_of(&self, document: &Arc<Document>) -> Option<FileId> {
        self.open.iter().find(|(_, open)| Arc::ptr_eq(open, document)).map(|(&id, _)| id)
    }

    pub fn parsed(&mut self, id: FileId) -> Rc<Parsed> {
        let text = &self.workspace.file(id).text;
        let latest = self.latest.take().filter(|latest| Arc::ptr_eq(&latest.text, text));
        self.latest
            .insert(latest.unwrap_or_else(|| Rc::new(self.workspace.language.read(text.clone()))))
            .clone()
    }

    pub fn uri(&self, file: &File) -> String {
        self.open.get(&file.id).map_or_else(|| uri::from_path(&file.path), |document| document.uri.clone())
    }
}
