//! Writing a file so that no failure damages it.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Whether the file holds `text`. A checkout may have changed its line ends.
pub fn holds(path: &Path, text: &str) -> bool {
    path.is_file()
        && fs::read_to_string(path).is_ok_and(|stored| stored == text || stored.replace("\r\n", "\n") == text)
}

/// Replaces the file in one step, unless it holds `text` already. It may not be one of `inputs`.
pub fn write(path: &Path, text: &str, inputs: &[PathBuf]) -> io::Result<()> {
    let target = follow_links(path)?;
    if inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == target)) {
        return Err(io::Error::other("it is the grammar itself"));
    } else if holds(&target, text) {
        return Ok(());
    }
    replace(&target, text.as_bytes())
}

/// Replaces the file, or the one that it links to, in one step. It keeps its permissions, and its owner if it may.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = follow_links(path)?;
    let existing = fs::metadata(&target).ok();
    match &existing {
        // A device or a pipe is written to, not replaced.
        Some(existing) if !existing.is_file() => return fs::write(&target, bytes),
        Some(existing) if existing.permissions().readonly() => {
            return Err(io::Error::other("it is read-only"));
        }
        _ => {}
    }
    let thread = format!("{:?}", std::thread::current().id()).replace(|c: char| !c.is_ascii_digit(), "");
    let temporary = target.with_file_name(format!(".llgen-{}-{thread}.tmp", std::process::id()));
    let outcome = fs::File::create(&temporary).and_then(|mut file| {
        file.write_all(bytes)?;
        existing.map_or(Ok(()), |existing| take_over(&file, &existing))?;
        file.sync_all()?;
        drop(file);
        fs::rename(&temporary, &target)
    });
    if outcome.is_err() {
        let _ = fs::remove_file(&temporary);
    }
    outcome
}

fn take_over(file: &fs::File, existing: &fs::Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only a privileged user can give a file away, but any member of its group can keep that.
        let _ = fchown(file, Some(existing.uid()), Some(existing.gid()))
            .or_else(|_| fchown(file, None, Some(existing.gid())));
    }
    file.set_permissions(existing.permissions())
}

/// The file that writing to `path` should replace or create. Renaming onto a symbolic link would replace the link.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    if let Ok(existing) = path.canonicalize() {
        return Ok(existing);
    }
    // A pipe behind `/dev/stdout` exists, but has no path of its own.
    if path.exists() {
        return Ok(path.to_owned());
    }
    let mut target = path.to_owned();
    for _ in 0..=MOST_LINKS {
        let Ok(next) = fs::read_link(&target) else { return Ok(target) };
        // A relative target starts from the directory of its link.
        target = target.parent().unwrap_or(Path::new("")).join(next);
    }
    Err(io::Error::other("its symbolic links form a loop, or too long a chain"))
}
