//! The grammars that import others, anywhere in the folders that the editor has open.

use super::files::Files;
use std::collections::{BTreeMap, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// The most files and folders that one search looks at, the shallowest first.
const ENTRIES: usize = 20_000;

#[derive(Default)]
pub struct Workspace {
    roots: Vec<PathBuf>,
    /// A search takes too long to repeat for every keystroke.
    found: Mutex<Vec<PathBuf>>,
}

impl Workspace {
    pub fn new(roots: Vec<PathBuf>) -> Self {
        Self { roots, found: Mutex::default() }
    }

    /// As of the last search, in a fixed order.
    pub fn importers(&self) -> Vec<PathBuf> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn search(&self) {
        let (mut folders, mut found, mut left) = (VecDeque::from(self.roots.clone()), Vec::new(), ENTRIES);
        while let Some(folder) = folders.pop_front().filter(|_| left > 0) {
            for entry in folder.read_dir().into_iter().flatten().flatten().take(left) {
                let path = entry.path();
                left -= 1;
                // A link to a folder is not followed, so there is no cycle.
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    folders.extend(has_sources(&path).then_some(path));
                } else if path.extension() == Some("ll".as_ref())
                    && Files::new(BTreeMap::new()).get(&path).has_imports()
                {
                    found.push(path);
                }
            }
        }
        found.sort();
        *self.found.lock().unwrap_or_else(PoisonError::into_inner) = found;
    }
}

/// Cargo marks its target folder as a cache.
fn has_sources(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    !name.starts_with('.') && name != "node_modules" && !folder.join("CACHEDIR.TAG").exists()
}
