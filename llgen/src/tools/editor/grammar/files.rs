//! Grammar files as the user sees them: the editor's text if a file is open, and else what is on the disk.

use super::index::{Index, words};
use super::workspace::Workspace;
use crate::support::limits;
use crate::support::source::{self, Content, Text};
use crate::tools::format::line_end;
pub use llgen_language::__private::identity;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

pub struct File {
    /// As the editor would spell it, with its symbolic links. Imports are relative to this.
    pub path: PathBuf,
    pub identity: PathBuf,
    pub content: Content,
    /// The text that the spans of problems count in.
    pub text: String,
    /// Whether the file goes on after `text`, with bytes that cannot be read.
    pub is_cut_short: bool,
    /// What a line that is added to the file should end in.
    pub line_end: &'static str,
    index: OnceLock<Index>,
}

#[derive(Clone)]
pub struct Place {
    pub file: Arc<File>,
    pub range: Range<usize>,
}

pub struct Edit {
    pub place: Place,
    pub text: String,
}

/// Reads each file once, so that one answer sees one state of it.
#[derive(Default)]
pub struct Files {
    /// The path and the text of each open file, by its identity.
    open: BTreeMap<PathBuf, (PathBuf, Arc<str>)>,
    read: HashMap<PathBuf, Arc<File>>,
    workspace: Arc<Workspace>,
}

impl File {
    fn new(path: PathBuf, identity: PathBuf, content: Content) -> Self {
        let readable = match &content {
            Ok(bytes) if bytes.len() > limits::FILE_BYTES => Err(String::new()),
            Ok(bytes) => source::decode(bytes).map_err(|error| error.before),
            Err(_) => Ok(String::new()),
        };
        let is_cut_short = readable.is_err();
        let (Ok(decoded) | Err(decoded)) = readable;
        let text = Text::unnamed(&decoded).content;
        Self {
            path,
            identity,
            content,
            text,
            is_cut_short,
            line_end: line_end(&decoded),
            index: OnceLock::new(),
        }
    }

    pub(super) fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(&self.text))
    }

    pub(super) fn has_imports(&self) -> bool {
        // Most files need no index to tell.
        words(&self.text, "import").next().is_some() && !self.index().imports.is_empty()
    }

    pub(super) fn place(self: &Arc<Self>, range: &Range<usize>) -> Place {
        Place { file: self.clone(), range: range.clone() }
    }
}

impl PartialEq for File {
    fn eq(&self, other: &Self) -> bool {
        self.identity == other.identity && self.content == other.content
    }
}

impl Files {
    pub fn new(workspace: Arc<Workspace>) -> Self {
        Self { workspace, ..Self::default() }
    }

    /// The disk, with one text laid over it.
    pub fn with_text(path: &Path, text: &str) -> Self {
        let mut files = Self::default();
        files.open(path, &identity(path), text.into());
        files
    }

    /// Lays `text` over the file.
    pub fn open(&mut self, path: &Path, identity: &Path, text: Arc<str>) {
        self.open.insert(identity.to_owned(), (path.to_owned(), text));
    }

    pub(super) fn open_paths(&self) -> Vec<PathBuf> {
        self.open.values().map(|(path, _)| path.clone()).collect()
    }

    pub(super) fn importers(&self) -> Vec<PathBuf> {
        self.workspace.importers()
    }

    pub fn get(&mut self, path: &Path) -> Arc<File> {
        // An open file keeps its text even if a link on its path has been changed since.
        let open = self.open.iter().find(|(_, (own, _))| own == path);
        let identity = open.map_or_else(|| identity(path), |(identity, _)| identity.clone());
        let file = self.read.entry(identity).or_insert_with_key(|identity| {
            let (path, content) = match self.open.get(identity) {
                Some((path, text)) => (path.clone(), Ok(open_content(text))),
                None => (self.workspace.spell(path, identity), saved_content(identity)),
            };
            Arc::new(File::new(path, identity.clone(), content))
        });
        file.clone()
    }
}

/// An editor that sends a byte order mark counts it as a column. A space keeps that column.
fn open_content(text: &str) -> Vec<u8> {
    match text.strip_prefix('\u{feff}') {
        Some(rest) => format!(" {rest}").into_bytes(),
        None => text.as_bytes().to_vec(),
    }
}

fn saved_content(path: &Path) -> Content {
    // Reading a pipe or a terminal could wait for ever, or take the editor's messages.
    if path.exists() && !path.is_file() {
        return Err("it is not a regular file".to_owned());
    }
    source::read(path)
}
