//! A set of files in one language, with the tables that let names cross between them.

use crate::description::Description;
use crate::document::Document;
use crate::files::{self, Stamp};
use crate::language::{Language, Parsed};
use crate::names::{Digest, Index, Key, Reach, Scope, Site};
use llgen_runtime::{Error, Span};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub type FileId = u64;

/// Files whose names are resolved together. Each brings the files that it imports.
///
/// ```ignore
/// let mut workspace = Workspace::new(parser::language());
/// let document = workspace.load("main.schema")?;
/// for error in document.errors() {
///     eprintln!("{}", error.render(document.text(), "main.schema"));
/// }
/// ```
#[derive(Clone)]
pub struct Workspace {
    pub(crate) language: Language,
    files: BTreeMap<FileId, Arc<File>>,
    /// By identity.
    ids: HashMap<PathBuf, FileId>,
    next_id: FileId,
    /// Each imported file with an importer.
    importers: BTreeSet<(FileId, FileId)>,
    exports: BTreeSet<(Reach, Key, FileId)>,
    broken: BTreeSet<FileId>,
    /// The files that have changed since `take_changes`, and whether all files could see that.
    changes: (BTreeSet<FileId>, bool),
}

#[derive(Clone, Default)]
pub struct File {
    pub id: FileId,
    pub path: PathBuf,
    pub identity: PathBuf,
    pub text: Arc<str>,
    /// Its syntax errors.
    pub errors: Vec<Error>,
    pub index: Arc<Index>,
    /// The file for each of `index.imports`, and the same as a set.
    pub imports: Vec<FileId>,
    pub imported: BTreeSet<FileId>,
    /// Why it could not be read. It is then empty.
    pub failure: Option<String>,
    /// `None` if its text was given, and not read from the disk.
    pub stamp: Option<Stamp>,
}

impl File {
    pub fn sites(&self) -> impl Iterator<Item = Site<'_>> {
        (0..self.index.names.len()).map(|id| Site { file: self, id })
    }

    /// The last name within `span`, or the one that an empty span touches.
    pub fn site_at(&self, span: impl Into<Span>) -> Option<Site<'_>> {
        Some(Site { file: self, id: self.index.name_at(span.into())? })
    }

    /// From `scope` out to the file's.
    pub fn scopes_around(&self, scope: usize) -> impl Iterator<Item = &Scope> {
        let scopes = &self.index.scopes;
        std::iter::successors(scopes.get(scope), |scope| scopes.get(scope.parent?))
    }
}

impl Workspace {
    /// An empty workspace for the generated `language()`.
    #[must_use]
    pub fn new(language: llgen_runtime::Language) -> Self {
        Self::of(language.into())
    }

    /// Reads a file, or reads it again. A byte order mark is dropped.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or is not UTF-8. An import that cannot be read is among the document's errors instead.
    pub fn load(&mut self, path: impl AsRef<Path>) -> io::Result<Document<'_>> {
        let path = path.as_ref();
        let stamp = files::stamp(path);
        let text = files::read(path)?;
        let identity = files::identity(path);
        let is_current =
            |file: &File| file.stamp == Some(stamp) && file.failure.is_none() && *file.text == text;
        let id = match self.id(&identity).filter(|&id| is_current(self.file(id))) {
            Some(id) => id,
            None => self.set(path, identity, &self.language.read(text), Some(stamp)),
        };
        Ok(Document::new(self, id))
    }

    /// Adds a file with this text, or replaces its text. It need not be on the disk.
    pub fn insert(&mut self, path: impl AsRef<Path>, text: &str) -> Document<'_> {
        let path = path.as_ref();
        let id = self.set(path, files::identity(path), &self.language.read(text), None);
        Document::new(self, id)
    }

    /// The file at `path`, if it is in the workspace.
    pub fn document(&self, path: impl AsRef<Path>) -> Option<Document<'_>> {
        let id = self.id(&files::identity(path.as_ref()))?;
        self.file(id).failure.is_none().then(|| Document::new(self, id))
    }

    /// All its files, imported ones too, in the order in which they were first met.
    pub fn documents(&self) -> impl Iterator<Item = Document<'_>> {
        self.files().filter(|file| file.failure.is_none()).map(|file| Document::new(self, file.id))
    }

    pub(crate) fn of(language: Language) -> Self {
        Self {
            language,
            files: BTreeMap::new(),
            ids: HashMap::new(),
            next_id: 0,
            importers: BTreeSet::new(),
            exports: BTreeSet::new(),
            broken: BTreeSet::new(),
            changes: Default::default(),
        }
    }

    pub(crate) fn description(&self) -> &Description {
        &self.language.description
    }

    pub(crate) fn id(&self, identity: &Path) -> Option<FileId> {
        self.ids.get(identity).copied()
    }

    pub(crate) fn get(&self, id: FileId) -> Option<&File> {
        self.files.get(&id).map(|file| &**file)
    }

    pub(crate) fn file(&self, id: FileId) -> &File {
        &self.files[&id]
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = &File> {
        self.files.values().map(|file| &**file)
    }

    pub(crate) fn broken(&self) -> impl Iterator<Item = &File> {
        self.broken.iter().map(|&id| self.file(id))
    }

    pub(crate) fn importers(&self, id: FileId) -> impl Iterator<Item = FileId> {
        self.importers.range((id, 0)..=(id, FileId::MAX)).map(|&(_, importer)| importer)
    }

    pub(crate) fn exporters(&self, key: Key, reach: Reach) -> impl Iterator<Item = FileId> {
        self.exports.range((reach, key, 0)..=(reach, key, FileId::MAX)).map(|&(.., id)| id)
    }

    /// The names in a scope that all files see.
    pub(crate) fn workspace_members(&self, scope: Digest) -> impl Iterator<Item = (Key, FileId)> {
        let from = self.exports.range((Reach::Workspace, Key { scope, name: 0, namespace: 0 }, 0)..);
        from.take_while(move |(_, key, _)| key.scope == scope).map(|&(_, key, id)| (key, id))
    }

    pub(crate) fn set(
        &mut self,
        path: &Path,
        identity: PathBuf,
        parsed: &Parsed,
        stamp: Option<Stamp>,
    ) -> FileId {
        let (id, _) = self.reserve(path.to_owned(), identity);
        let unread = self.install(File { path: path.to_owned(), stamp, ..self.blank(id) }, Some(parsed));
        self.read_all(unread);
        id
    }

    /// Gives a file another text, with the same imports.
    pub(crate) fn replace(&mut self, id: FileId, parsed: &Parsed) {
        let File { imports, imported, .. } = self.file(id).clone();
        let file = File {
            text: parsed.text.clone(),
            index: Arc::new(Index::new(parsed)),
            imports,
            imported,
            ..self.blank(id)
        };
        self.unlink(id);
        self.link(file);
    }

    /// The id of the file, and whether it is new. A new one is empty until it is read.
    pub(crate) fn reserve(&mut self, path: PathBuf, identity: PathBuf) -> (FileId, bool) {
        if let Some(id) = self.id(&identity) {
            return (id, false);
        }
        let id = self.next_id;
        self.next_id += 1;
        self.ids.insert(identity.clone(), id);
        self.files.insert(id, Arc::new(File { id, path, identity, ..File::default() }));
        (id, true)
    }

    /// Reads these files from the disk, and all that they import.
    pub(crate) fn read_all(&mut self, mut unread: Vec<FileId>) {
        while let Some(id) = unread.pop() {
            let mut file = self.blank(id);
            file.stamp = Some(files::stamp(&file.path));
            let parsed = files::read(&file.path).map(|text| self.language.read(text));
            file.failure = parsed.as_ref().err().map(|error| match error.kind() {
                io::ErrorKind::NotFound => "there is no such file".to_owned(),
                io::ErrorKind::Unsupported => "there are no files here".to_owned(),
                _ => error.to_string(),
            });
            unread.extend(self.install(file, parsed.as_ref().ok()));
        }
    }

    fn blank(&self, id: FileId) -> File {
        let File { path, identity, .. } = self.file(id);
        File { id, path: path.clone(), identity: identity.clone(), ..File::default() }
    }

    /// Gives the imports that are new to the workspace.
    fn install(&mut self, mut file: File, parsed: Option<&Parsed>) -> Vec<FileId> {
        if let Some(parsed) = parsed {
            file.text = parsed.text.clone();
            file.errors = parsed.errors.clone();
            file.index = Arc::new(Index::new(parsed));
        }
        let mut unread = Vec::new();
        for span in &file.index.imports {
            let (path, identity) = files::imported(&file.path, unquoted(&file.text[span.range()]));
            let (id, is_new) = self.reserve(path, identity);
            file.imports.push(id);
            unread.extend(is_new.then_some(id));
        }
        file.imported = file.imports.iter().copied().collect();
        self.unlink(file.id);
        self.link(file);
        unread
    }

    fn link(&mut self, file: File) {
        self.note_change(&file);
        self.importers.extend(file.imported.iter().map(|&imported| (imported, file.id)));
        self.exports.extend(file.index.exports().map(|(key, reach)| (reach, key, file.id)));
        self.broken.extend(file.index.damage.as_ref().map(|_| file.id));
        self.files.insert(file.id, Arc::new(file));
    }

    fn unlink(&mut self, id: FileId) {
        let Some(file) = self.files.remove(&id) else { return };
        self.note_change(&file);
        file.imported.iter().for_each(|&imported| _ = self.importers.remove(&(imported, id)));
        file.index.exports().for_each(|(key, reach)| _ = self.exports.remove(&(reach, key, id)));
        self.broken.remove(&id);
    }

    fn note_change(&mut self, file: &File) {
        self.changes.0.insert(file.id);
        self.changes.1 |= self.description().has_workspace_names()
            && (file.index.damage.is_some()
                || file.index.exports().any(|(_, reach)| reach == Reach::Workspace));
    }

    /// Drops the files that are not among `roots`, and that those do not import.
    pub(crate) fn retain(&mut self, mut roots: Vec<FileId>) {
        let mut kept: BTreeSet<FileId> = roots.iter().copied().collect();
        while let Some(id) = roots.pop() {
            roots.extend(self.file(id).imported.iter().filter(|&&imported| kept.insert(imported)));
        }
        self.ids.retain(|_, id| kept.contains(id));
        let dropped: Vec<FileId> = self.files.keys().copied().filter(|id| !kept.contains(id)).collect();
        dropped.into_iter().for_each(|id| self.unlink(id));
    }

    /// The files whose errors may have changed since the last call, the nearest to the changes first.
    pub(crate) fn take_changes(&mut self) -> Vec<FileId> {
        let (mut seen, is_everywhere) = std::mem::take(&mut self.changes);
        let mut affected: Vec<FileId> = seen.iter().copied().collect();
        let mut next = 0;
        // Names come only from direct imports, but the user's checks can follow them further.
        while let Some(&id) = affected.get(next) {
            affected.extend(self.importers(id).filter(|&importer| seen.insert(importer)));
            next += 1;
        }
        if is_everywhere {
            affected.extend(self.files.keys().filter(|id| !seen.contains(id)));
        }
        affected
    }
}

impl std::fmt::Debug for Workspace {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.documents()).finish()
    }
}

pub fn unquoted(text: &str) -> &str {
    let pairs = [('"', '"'), ('\'', '\''), ('`', '`'), ('<', '>')];
    pairs.into_iter().find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close)).unwrap_or(text)
}
