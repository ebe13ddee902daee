//! Writing a file so that no failure damages it.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Whether the file holds `text`. A checkout may have changed its line ends.
pub fn holds(path: &Path, text: &str) -> bool {
    path.is_file()
        && fs::read_to_string(path).is_ok_and(|stored| stored == text || stored.replace("\r\n", "\n") == text)
}

/// Replaces the file in one step, unless it holds `text` already. It may not be one of `inputs`.
pub fn write(path: &Path, text: &str, inputs: &[PathBuf]) -> io::Result<()> {
    // Through a link, the file that it points at is replaced.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == target)) {
        return Err(io::Error::other("it is the grammar itself"));
    } else if holds(&target, text) {
        return Ok(());
    }
    let existing = fs::metadata(&target).ok();
    match &existing {
        // A device or a pipe is written to, not replaced.
        Some(existing) if !existing.is_file() => return fs::write(&target, text),
        Some(existing) if existing.permissions().readonly() => {
            return Err(io::Error::other("it is read-only"));
        }
        _ => {}
    }
    let thread = format!("{:?}", std::thread::current().id()).replace(|c: char| !c.is_ascii_digit(), "");
    let temporary = target.with_file_name(format!(".llgen-{}-{thread}.tmp", std::process::id()));
    let outcome = fs::File::create(&temporary).and_then(|mut file| {
        file.write_all(text.as_bytes())?;
        existing.map_or(Ok(()), |existing| file.set_permissions(existing.permissions()))?;
        file.sync_all()?;
        drop(file);
        fs::rename(&temporary, &target)
    });
    if outcome.is_err() {
        let _ = fs::remove_file(&temporary);
    }
    outcome
}
