//! `llgen fix`: applies the remedies that reports would show, and says what it changed and what remains.

use super::{Console, Failure, GrammarFile};
use crate::api::output;
use crate::support::diagnostic::Code;
use crate::support::source;
use crate::tools::editor::grammar::{Edit, File, Files, Project, Settling, fix};
use clap::Args;
use similar::{DiffableStr, TextDiff};
use std::fmt::Display;
use std::fs;
use std::ops::Range;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    file: GrammarFile,
    /// Also settle each ambiguity, for the choice that is written first or for the longer repetition
    #[arg(long)]
    first: bool,
    /// Print the difference, and write nothing
    #[arg(long)]
    dry_run: bool,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let original = Project::load(&arguments.file.grammar, &mut Files::default());
    let fixed = fix(original.clone(), if arguments.first { Settling::First } else { Settling::Nothing });
    if arguments.dry_run {
        for (file, text) in fixed.changed_files(&original) {
            let name = file.path.display().to_string();
            let difference = TextDiff::from_lines(file.text.as_str(), text);
            console.verbatim(difference.unified_diff().header(&name, &name).to_string().as_bytes());
        }
    } else {
        let edits = fixed.edits(&original);
        let files: Vec<&File> = fixed.changed_files(&original).map(|(file, _)| &**file).collect();
        write_all(&files, &edits)?;
    }
    for change in &fixed.changes {
        console.say(format_args!("{}: applied: {}", change.place, change.message));
    }
    if !fixed.changes.is_empty() && !fixed.diagnostics.is_empty() {
        console.say("");
    }
    console.show(&fixed.diagnostics);
    let changes = match (fixed.changes.len(), arguments.dry_run) {
        (0, _) => "nothing changed".to_owned(),
        (1, false) => "made 1 change".to_owned(),
        (1, true) => "would make 1 change".to_owned(),
        (count, false) => format!("made {count} changes"),
        (count, true) => format!("would make {count} changes"),
    };
    console.say(format_args!(
        "{changes}; the grammar is {}",
        if fixed.is_accepted { "accepted" } else { "refused" }
    ));
    if fixed.is_accepted {
        return Ok(());
    }
    if !arguments.first && fixed.diagnostics.iter().any(|each| each.problem.code == Code::Conflict) {
        console.say("`--first` settles each conflict for the choice that is written first");
    }
    Err(Failure::of(&fixed.diagnostics))
}

/// Writes no file unless all are as they were read, and none is read-only.
fn write_all(files: &[&File], edits: &[Edit]) -> Result<(), Failure> {
    let unable = |file: &File, reason: &dyn Display| {
        Failure::unable(format!("cannot write `{}`: {reason}", file.path.display()))
    };
    for file in files {
        let metadata = fs::metadata(&file.path).map_err(|error| unable(file, &error))?;
        if !metadata.is_file() {
            return Err(unable(file, &"it is no ordinary file; use `--dry-run`"));
        } else if metadata.permissions().readonly() {
            return Err(unable(file, &"it is read-only"));
        } else if source::read(&file.path) != file.content {
            return Err(unable(file, &"it has changed since llgen read it"));
        }
    }
    for file in files {
        let own = edits.iter().filter(|edit| edit.place.file.identity == file.identity);
        output::replace(&file.path, &edited_bytes(file, own)).map_err(|error| unable(file, &error))?;
    }
    Ok(())
}

/// The file after these edits of whole lines, in order. It keeps its encoding, and other lines keep their ends.
fn edited_bytes<'a>(file: &File, edits: impl Iterator<Item = &'a Edit>) -> Vec<u8> {
    let bytes = file.content.as_deref().unwrap_or_default();
    let stored = source::decode(bytes).unwrap_or_default();
    let lines = stored.strip_prefix('\u{feff}').unwrap_or(&stored);
    let mut edited = stored[..stored.len() - lines.len()].to_owned();
    let mut lines = lines.tokenize_lines().into_iter();
    let mut offset = 0;
    for Edit { place, text } in edits {
        let count = |range: Range<usize>| file.text[range].split_inclusive('\n').count();
        edited.extend(lines.by_ref().take(count(offset..place.range.start)));
        lines.by_ref().take(count(place.range.clone())).for_each(drop);
        edited += &text.replace('\n', file.line_end);
        offset = place.range.end;
    }
    edited.extend(lines);
    source::encode_like(bytes, &edited)
}
