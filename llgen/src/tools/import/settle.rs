//! Makes a draft into a grammar that llgen accepts, as `llgen fix --first` would, and formats it.

use super::Settled;
use super::draft::{Draft, Lines, note};
use crate::diagnostic::Diagnostics;
use crate::front::syntax::ast::ItemKind;
use crate::front::syntax::load_alone;
use crate::support::diagnostic::{Code, Report};
use crate::support::source::Span;
use crate::tools::editor::grammar::{Files, Fixed, Project, Settling, fix, identity};
use crate::tools::format::format;
use std::path::Path;

pub fn settle(draft: &Draft, path: &Path, report: &mut Report) -> Settled {
    let mut text = Lines(draft.header.0.clone());
    text.blank_line();
    draft.options.iter().for_each(|option| text.line(option));
    // All that may come up are allowed while it is fixed, since a run reports only so many warnings.
    let allowance = allow_line(&draft.expected_warnings);
    text.line(&allowance);
    text.blank_line();
    text.0 += &draft.body.0;

    let mut fixed = fix(project(path, &formatted(&text.0)), Settling::First);
    let mut text = with_notes(&fixed, draft, report);
    let needed = needed_allowances(path, &text.replacen(&allowance, "", 1), &draft.expected_warnings);
    text = formatted(&text.replacen(&allowance, &allow_line(&needed), 1));
    if !fixed.is_accepted {
        // Its errors have to point into the final text.
        fixed = fix(project(path, &text), Settling::Nothing);
        text = fixed.project.main().text.clone();
    }
    let warning_count = fixed.diagnostics.iter().filter(|each| !each.is_error()).count();
    let errors = if fixed.is_accepted { Diagnostics::default() } else { fixed.diagnostics.only_errors() };
    Settled { text, errors, warning_count }
}

fn project(path: &Path, text: &str) -> Project {
    let mut files = Files::default();
    files.open(path, &identity(path), text.into());
    Project::load(path, &mut files)
}

/// A text past one of the limits stays as it is, and the analysis reports that.
fn formatted(text: &str) -> String {
    format(text).unwrap_or_else(|_| text.to_owned())
}

fn allow_line(codes: &[Code]) -> String {
    let codes: Vec<&str> = codes.iter().map(|code| code.as_str()).collect();
    if codes.is_empty() { String::new() } else { format!("#![allow({})]", codes.join(", ")) }
}

/// Those of `codes` that a grammar without any allowance gets.
fn needed_allowances(path: &Path, text: &str, codes: &[Code]) -> Vec<Code> {
    let mut needed = Vec::new();
    // Past the most warnings that a run reports, the known ones have to be allowed to see the others.
    loop {
        let (mut session, grammar) = project(path, &format!("{}\n{text}", allow_line(&needed))).read();
        grammar.inspect(|grammar| drop(session.check_as_written(grammar)));
        let known = needed.len();
        needed.extend(codes.iter().filter(|&&code| session.report.has(code)));
        if needed.len() == known || session.report.has_errors() {
            needed.sort();
            return needed;
        }
    }
}

/// The fixed text, with a note at each rule where an attribute loses a sentence.
fn with_notes(fixed: &Fixed, draft: &Draft, report: &mut Report) -> String {
    let mut text = fixed.project.main().text.clone();
    let items = load_alone(&text).unwrap_or_default();
    let losses = fixed.diagnostics.iter().map(|each| &each.problem).filter(|each| each.code == Code::LostSentence);
    let mut insertions = Vec::new();
    for loss in losses {
        let span = loss.span().unwrap_or(Span::START);
        let Some(item) = items.iter().find(|item| item.extent().contains(span)) else { continue };
        let ItemKind::Rule(rule) = &item.kind else { continue };
        let Some(&origin) = draft.origins.get(&rule.name.text) else { continue };
        let example = loss.notes.first().map(|note| format!(": {note}")).unwrap_or_default();
        let message = format!("`{}` makes a choice earlier than {} would{example}", rule.name.text, draft.tool);
        insertions.push((item.extent().start as usize, note(report, origin, message).text));
    }
    insertions.dedup();
    for (offset, comment) in insertions.into_iter().rev() {
        text.insert_str(offset, &format!("{comment}\n"));
    }
    text
}
