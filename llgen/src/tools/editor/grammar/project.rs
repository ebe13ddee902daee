//! A grammar with all that it imports, and the search for the grammars that a file is part of.

use super::files::{Edit, File, Files};
use super::index::{Mention, Namespace};
use crate::front::grammar::{Grammar, Overrides};
use crate::front::syntax::Input;
use crate::pipeline::Session;
use crate::support::limits;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The most files of a folder that are searched for imports.
const NEIGHBOURS: usize = 1_000;
/// The file's own folder and those above it.
const FOLDERS: usize = 3;

/// One state of a grammar's files. The main file comes first.
#[derive(Clone, PartialEq)]
pub struct Project {
    /// Each file with a path that leads to it, as the loader will spell it. A file can have several.
    paths: Vec<(PathBuf, Arc<File>)>,
    files: Vec<Arc<File>>,
}

impl Project {
    pub fn load(main: &Path, files: &mut Files) -> Self {
        let mut project = Self { paths: Vec::new(), files: Vec::new() };
        let mut waiting = vec![main.to_owned()];
        while let Some(path) = waiting.pop().filter(|_| project.files.len() <= limits::FILES) {
            let file = files.get(&path);
            if !project.contains(&file.identity) {
                let folder = path.parent().unwrap_or(Path::new(""));
                waiting.extend(file.index().imports.iter().rev().map(|(name, _)| folder.join(name)));
                project.files.push(file.clone());
            }
            project.paths.push((path, file));
        }
        project
    }

    /// The grammar whose main file has this text, whatever is on the disk.
    pub fn of_text(path: &Path, text: &str) -> Self {
        Self::load(path, &mut Files::with_text(path, text))
    }

    /// The grammars that import `file` and that no other imports, or else the one whose main file it is. There is
    /// always one. Importers are looked for among the open files, which come first, in `FOLDERS` folders and in the workspace.
    pub fn around(file: &File, files: &mut Files) -> Vec<Self> {
        let mut projects: Vec<Self> = Vec::new();
        let mut folders = Vec::from_iter(file.path.ancestors().skip(1).take(FOLDERS));
        if file.path != file.identity {
            folders.extend(file.identity.ancestors().skip(1).take(FOLDERS));
        }
        let near = folders.into_iter().flat_map(grammars_in);
        for path in files.open_paths().into_iter().chain(near).chain(files.importers()) {
            if !files.get(&path).has_imports() {
                continue;
            }
            let project = Self::load(&path, files);
            let is_imported = projects.iter().any(|other| other.contains(&project.main().identity));
            if project.contains(&file.identity) && !is_imported {
                projects.retain(|other| !project.contains(&other.main().identity));
                projects.push(project);
            }
        }
        if projects.is_empty() {
            projects.push(Self::load(&file.path, files));
        }
        projects
    }

    /// The folder that the imports of `file` are relative to. A link to the file makes that depend on its importer.
    pub(super) fn folder_of(file: &File, files: &mut Files) -> PathBuf {
        let project = &Self::around(file, files)[0];
        let first = project.paths.iter().find(|(_, other)| other.identity == file.identity);
        first.and_then(|(path, _)| path.parent()).map(Path::to_owned).unwrap_or_default()
    }

    pub fn main(&self) -> &Arc<File> {
        &self.files[0]
    }

    pub fn files(&self) -> &[Arc<File>] {
        &self.files
    }

    pub fn contains(&self, identity: &Path) -> bool {
        self.files.iter().any(|file| file.identity.as_os_str() == identity.as_os_str())
    }

    /// The same grammar as its files are now.
    pub fn reload(&self, files: &mut Files) -> Self {
        Self::load(&self.paths[0].0, files)
    }

    /// The grammar as it would be after the edits.
    pub(super) fn edited(&self, edits: &[Edit]) -> Self {
        let mut files = Files::default();
        for file in &self.files {
            let mut own: Vec<&Edit> =
                edits.iter().filter(|edit| edit.place.file.identity == file.identity).collect();
            own.sort_by_key(|edit| edit.place.range.start);
            let mut text = file.text.clone();
            own.iter().rev().for_each(|edit| text.replace_range(edit.place.range.clone(), &edit.text));
            files.open(&file.path, &file.identity, text.into());
        }
        self.reload(&mut files)
    }

    /// Starts a run of the generator on these texts.
    pub fn read(&self) -> (Session, Option<Grammar>) {
        let mut session = Session::default();
        let overlay = self.paths.iter().map(|(path, file)| (path.clone(), file.content.clone()));
        session.sources.overlay = Some(overlay.collect());
        let grammar = session.read(Input::File(self.paths[0].0.clone()), &Overrides::default());
        (session, grammar)
    }

    /// The file that the generator's messages call `name`.
    pub(super) fn file_named(&self, name: &str) -> Option<&Arc<File>> {
        self.paths.iter().find(|(path, _)| path.to_string_lossy() == name).map(|(_, file)| file)
    }

    /// The names that exist without a definition.
    pub(super) fn built_in(&self, namespace: Namespace) -> &'static [&'static str] {
        let has_option = |name: &str| {
            self.mentions().any(|(_, mention)| mention.namespace == Namespace::Option && mention.name == name)
        };
        match namespace {
            Namespace::Mode => &["main"],
            Namespace::Element if has_option("indentation") => &["NEWLINE", "INDENT", "DEDENT"],
            Namespace::Element if has_option("lines") => &["NEWLINE"],
            _ => &[],
        }
    }

    pub(super) fn mentions(&self) -> impl Iterator<Item = (&Arc<File>, &Mention)> {
        self.files.iter().flat_map(|file| file.index().mentions.iter().map(move |mention| (file, mention)))
    }
}

/// The `.ll` files in the folder, in a fixed order.
fn grammars_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let paths = entries.map(|entry| entry.path());
    let mut grammars: Vec<PathBuf> = paths.filter(|path| path.extension() == Some("ll".as_ref())).collect();
    grammars.sort();
    grammars.truncate(NEIGHBOURS);
    grammars
}
