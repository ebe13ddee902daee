//! Applies remedies to a grammar, round after round, until none is left.

use super::files::{Edit, File};
use super::project::Project;
use crate::analysis::explain::{self, Policy};
use crate::diagnostic::Diagnostics;
use crate::pipeline::explain_fully;
use crate::support::diagnostic::{Code, Remedy};
use crate::support::source::{Sources, Span};
use similar::{DiffTag, TextDiff};
use std::sync::Arc;

/// Each round settles all the conflicts that it sees, so real grammars take a few.
const ROUNDS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Settling {
    /// Ambiguities stay.
    Nothing,
    /// For the choice that is written first, or for the longer repetition.
    First,
}

/// What is said about the result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reports {
    All,
    /// Only the lost sentences, which takes far less time.
    Losses,
}

pub struct Fixed {
    pub project: Project,
    pub changes: Vec<Change>,
    pub is_accepted: bool,
    /// What there is to say about the result.
    pub diagnostics: Diagnostics,
}

/// A remedy that was applied.
pub struct Change {
    /// Its first edit. Edits may have added lines before it since.
    pub place: String,
    pub message: String,
}

/// One analysis of the grammar.
struct Round {
    sources: Sources,
    remedies: Vec<Remedy>,
    /// The errors that are no conflicts.
    errors: usize,
    is_accepted: bool,
    diagnostics: Diagnostics,
}

pub fn fix(project: Project, settling: Settling) -> Fixed {
    fix_reporting(project, settling, Reports::All)
}

pub fn fix_reporting(mut project: Project, settling: Settling, reports: Reports) -> Fixed {
    let mut changes = Vec::new();
    let mut tries = Vec::new();
    let mut seen = Vec::new();
    let mut round = analyse(&project, Some(settling), &tries, reports);
    while !round.remedies.is_empty() && seen.len() < ROUNDS {
        let remedies = without_overlaps(&round.remedies);
        let edits: Vec<&(Span, String)> = remedies.iter().flat_map(|remedy| &remedy.edits).collect();
        let edited = project.edited(&in_files(&edits, &project, &round.sources));
        tries = tries_after(&tries, &edits);
        let next = analyse(&edited, Some(settling), &tries, reports);
        // Remedies are tried one at a time, so together they could still do harm, or undo one another.
        if next.errors > round.errors || round.is_accepted && !next.is_accepted || seen.contains(&edited) {
            break;
        }
        changes.extend(remedies.iter().map(|remedy| Change::of(remedy, &round.sources)));
        seen.push(std::mem::replace(&mut project, edited));
        round = next;
    }
    if !round.remedies.is_empty() {
        round = analyse(&project, None, &[], reports);
    }
    Fixed { project, changes, is_accepted: round.is_accepted, diagnostics: round.diagnostics }
}

/// Conflicts are reported only if none can be fixed, since reports are most of the work. Without `settling` it only checks.
fn analyse(project: &Project, settling: Option<Settling>, tries: &[Span], reports: Reports) -> Round {
    let (mut session, grammar) = project.read();
    // A misspelt name leaves out a part of the grammar, and with it perhaps the reason for an attribute.
    let settling = settling.filter(|_| !session.report.has_errors());
    let mut remedies = Vec::new();
    let compiled = grammar.and_then(|grammar| {
        session.verify_with(grammar, |grammar, lexer, rewritten, report| {
            if let Some(settling) = settling {
                let policy = match settling {
                    Settling::Nothing => Policy::Neutral,
                    Settling::First => Policy::First(tries),
                };
                remedies = explain::fixes(grammar, rewritten, policy, report);
            }
            match reports {
                _ if !remedies.is_empty() => {}
                Reports::All => explain_fully(grammar, lexer, rewritten, report),
                Reports::Losses if rewritten.undecided.is_empty() => {
                    explain::losses(grammar, lexer, rewritten, report)
                }
                Reports::Losses => {}
            }
        })
    });
    if let Some(compiled) = compiled.as_ref().filter(|_| remedies.is_empty() && reports == Reports::All) {
        session.check_lexer(compiled);
    }
    remedies.iter_mut().for_each(|remedy| remedy.take_leftover_space(&session.sources));
    let diagnostics = session.take_diagnostics();
    if remedies.is_empty() && settling.is_some() {
        let neutral = diagnostics
            .iter()
            .filter_map(|each| each.problem.remedies.iter().find(|remedy| remedy.is_neutral));
        remedies = neutral.cloned().collect();
    }
    remedies.retain(|remedy| !remedy.edits.is_empty());
    let errors =
        diagnostics.iter().filter(|each| each.is_error() && each.problem.code != Code::Conflict).count();
    Round { sources: session.sources, remedies, errors, is_accepted: compiled.is_some(), diagnostics }
}

/// A remedy that touches the place of an earlier one waits for the next round.
fn without_overlaps(remedies: &[Remedy]) -> Vec<&Remedy> {
    let touch = |a: Span, b: Span| a.file == b.file && a.start <= b.end && b.start <= a.end;
    let mut kept: Vec<&Remedy> = Vec::new();
    for remedy in remedies {
        let mut taken = kept.iter().flat_map(|kept| &kept.edits);
        if !taken.any(|&(taken, _)| remedy.edits.iter().any(|&(span, _)| touch(taken, span))) {
            kept.push(remedy);
        }
    }
    kept
}

fn in_files(edits: &[&(Span, String)], project: &Project, sources: &Sources) -> Vec<Edit> {
    let in_file = |(span, text): &(Span, String)| {
        let file = project.file_named(&sources.text(span.file)?.name)?;
        Some(Edit { place: file.place(&span.range()), text: text.clone() })
    };
    edits.iter().copied().filter_map(in_file).collect()
}

/// Where the `#[try]`s that have been written stand after the edits, with those that the edits write.
fn tries_after(tries: &[Span], edits: &[&(Span, String)]) -> Vec<Span> {
    const TRY: &str = "#[try]";
    let moved = |span: Span| {
        let before = edits
            .iter()
            .filter(|(edited, _)| edited.file == span.file && edited.end <= span.start && *edited != span);
        let start = before.fold(span.start as usize, |start, (edited, text)| {
            start + text.len() - (edited.end - edited.start) as usize
        });
        Span::new(span.file, start, start + TRY.len())
    };
    let written = edits.iter().filter(|(_, text)| text.starts_with(TRY)).map(|(span, _)| span);
    tries.iter().chain(written).copied().map(moved).collect()
}

impl Change {
    fn of(remedy: &Remedy, sources: &Sources) -> Self {
        let (span, _) = remedy.edits[0];
        let place = sources.text(span.file).map(|text| format!("{}:{}", text.name, text.line(span.start)));
        Self { place: place.unwrap_or_default(), message: remedy.message.clone() }
    }
}

impl Fixed {
    /// Each file of `original` that has changed, with its new text.
    pub fn changed_files<'a>(
        &'a self,
        original: &'a Project,
    ) -> impl Iterator<Item = (&'a Arc<File>, &'a str)> {
        let pairs = original.files().iter().zip(self.project.files());
        pairs.filter(|(old, new)| old.text != new.text).map(|(old, new)| (old, new.text.as_str()))
    }

    /// The edits of whole lines that make `original` into the result.
    pub fn edits(&self, original: &Project) -> Vec<Edit> {
        let mut edits = Vec::new();
        for (file, text) in self.changed_files(original) {
            let difference = TextDiff::from_lines(file.text.as_str(), text);
            let mut start = 0;
            for op in difference.ops() {
                let length: usize =
                    difference.old_slices()[op.old_range()].iter().map(|line| line.len()).sum();
                if op.tag() != DiffTag::Equal {
                    let text = difference.new_slices()[op.new_range()].concat();
                    edits.push(Edit { place: file.place(&(start..start + length)), text });
                }
                start += length;
            }
        }
        edits
    }
}
