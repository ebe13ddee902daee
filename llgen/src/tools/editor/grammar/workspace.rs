//! The grammars that import others, anywhere in the folders that the editor has open.

use super::files::{Files, identity};
use llgen_language::__private::has_sources;
use std::collections::{BTreeSet, VecDeque};
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// A larger file is taken for LLVM's.
const LARGEST_KIB: u64 = 256;

#[derive(Default)]
pub struct Workspace {
    roots: Vec<PathBuf>,
    /// A search takes too long to repeat for every keystroke.
    found: Mutex<BTreeSet<PathBuf>>,
}

impl Workspace {
    /// The budget for a search that must not hold the user up.
    pub const QUICK: u64 = 20_000;

    pub fn new(roots: Vec<PathBuf>) -> Self {
        Self { roots, found: Mutex::default() }
    }

    /// All that any search has found, in a fixed order.
    pub fn importers(&self) -> Vec<PathBuf> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner).iter().cloned().collect()
    }

    /// The path under which the editor would open a file that `path` leads to.
    pub(super) fn spell(&self, path: &Path, real: &Path) -> PathBuf {
        let mut plain = PathBuf::new();
        for component in path.components() {
            match component {
                Component::ParentDir => _ = plain.pop(),
                other => plain.push(other),
            }
        }
        // After a link, `..` leads elsewhere than it seems to.
        if plain != real && identity(&plain) == real {
            return plain;
        }
        let within = |root: &PathBuf| Some(root.join(real.strip_prefix(identity(root)).ok()?));
        self.roots.iter().find_map(within).unwrap_or_else(|| real.to_owned())
    }

    /// Goes breadth first. Each entry of a folder, and each KiB that is read, takes one from `budget`.
    pub fn search(&self, mut budget: u64) {
        let mut folders = VecDeque::from(self.roots.clone());
        while let Some(folder) = folders.pop_front() {
            for entry in folder.read_dir().into_iter().flatten().flatten() {
                let path = entry.path();
                let is_grammar = path.extension() == Some("ll".as_ref());
                let kib = is_grammar.then(|| path.metadata().ok()).flatten().map(|file| file.len() / 1_024);
                let kib = kib.filter(|&kib| kib <= LARGEST_KIB);
                let Some(left) = budget.checked_sub(1 + kib.unwrap_or(0)) else { return };
                budget = left;
                // A link to a folder is not followed, so there is no cycle.
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    folders.extend(has_sources(&path).then_some(path));
                } else if kib.is_some() && Files::default().get(&path).has_imports() {
                    self.found.lock().unwrap_or_else(PoisonError::into_inner).insert(path);
                }
            }
        }
    }
}

#[cfg(test)]
#[test]
fn a_search_ends_with_its_budget() {
    let workspace = Workspace::new(vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/sql")]);
    workspace.search(1);
    assert!(workspace.importers().is_empty());
    workspace.search(Workspace::QUICK);
    assert!(matches!(&workspace.importers()[..], [only] if only.ends_with("src/select.ll")));
}
