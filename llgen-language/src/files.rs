//! Files on the disk: reading and replacing them, telling whether they have changed, and finding them.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

/// The tree of a larger file takes gigabytes.
const LARGEST_MIB: u64 = 64;

/// The same for as long as a file is not changed. `None` if there is no such file.
pub type Stamp = Option<(Option<SystemTime>, u64)>;

pub fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().map(|file| (file.modified().ok(), file.len()))
}

/// The text without a byte order mark, which editors do not count.
pub fn read(path: &Path) -> io::Result<String> {
    let mut text = read_whole(path)?;
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    Ok(text)
}

pub fn read_whole(path: &Path) -> io::Result<String> {
    // Reading a pipe or a terminal could wait for ever, or take the editor's messages.
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    read_from(std::fs::File::open(path)?)
}

pub fn read_from(reader: impl Read) -> io::Result<String> {
    let mut bytes = Vec::new();
    reader.take((LARGEST_MIB << 20) + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > LARGEST_MIB << 20 {
        return Err(io::Error::other(format!("it is larger than {LARGEST_MIB} MiB")));
    }
    String::from_utf8(bytes)
        .map_err(|_| io::Error::new(io::ErrorKind::InvalidData, "it is not saved as UTF-8"))
}

/// Replaces the file, or the one that it links to, in one step. It keeps its permissions, and its owner if it may.
pub fn replace(path: &Path, text: &str) -> io::Result<()> {
    let target = path.canonicalize()?;
    let existing = target.metadata()?;
    if existing.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let temporary = target.with_file_name(format!(".llgen-{}.tmp", std::process::id()));
    let mut file = std::fs::File::create_new(&temporary)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(&file, Some(existing.uid()), Some(existing.gid()))
            .or_else(|_| fchown(&file, None, Some(existing.gid())));
    }
    let written = file
        .set_permissions(existing.permissions())
        .and_then(|()| file.write_all(text.as_bytes()))
        .and_then(|()| file.sync_all());
    drop(file);
    written
        .and_then(|()| std::fs::rename(&temporary, &target))
        .inspect_err(|_| _ = std::fs::remove_file(&temporary))
}

/// The same for every path to one file, even if the file has not been saved yet.
#[must_use]
pub fn identity(path: &Path) -> PathBuf {
    let unsaved = || {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(".".as_ref());
        Some(folder.canonicalize().ok()?.join(path.file_name()?))
    };
    path.canonicalize().ok().or_else(unsaved).unwrap_or_else(|| plain(path))
}

/// The path and the identity of the file that `importer` calls `written`.
pub fn imported(importer: &Path, written: &str) -> (PathBuf, PathBuf) {
    let path = importer.parent().unwrap_or(importer).join(written);
    let real = identity(&path);
    let plain = plain(&path);
    // After a link, `..` leads elsewhere than it seems to.
    (if plain == path || identity(&plain) == real { plain } else { path }, real)
}

/// Without `.`, and without `..` after a name.
fn plain(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => _ = plain.pop(),
            other => plain.push(other),
        }
    }
    plain
}

/// The files under `roots` that have one of the extensions, sorted. It looks at `budget` entries at most, breadth first.
pub fn search(roots: &[PathBuf], extensions: &[OsString], mut budget: usize) -> Vec<PathBuf> {
    let mut found = Vec::new();
    let mut folders = VecDeque::from(roots.to_vec());
    while let Some(folder) = folders.pop_front() {
        for entry in folder.read_dir().into_iter().flatten().flatten().take(budget) {
            budget -= 1;
            let path = entry.path();
            // A link to a folder is not followed, so there is no cycle.
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.extend(has_sources(&path).then_some(path));
            } else if path.extension().is_some_and(|own| extensions.iter().any(|each| each == own))
                && !is_hidden(&path)
            {
                found.push(path);
            }
        }
    }
    found.sort();
    found
}

/// Whether a search goes into the folder. Cargo marks its target folder as a cache.
#[must_use]
pub fn has_sources(folder: &Path) -> bool {
    !is_hidden(folder) && !folder.ends_with("node_modules") && !folder.join("CACHEDIR.TAG").exists()
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}
