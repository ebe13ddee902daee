//! Makes a draft into a grammar that llgen accepts, as `llgen fix --first` would, and formats it.

use super::Settled;
use super::draft::{Draft, Lines, note};
use crate::diagnostic::Diagnostics;
use crate::front::grammar::Grammar;
use crate::front::syntax::ast::ItemKind;
use crate::front::syntax::load_alone;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::source::Span;
use crate::tools::editor::grammar::{Fixed, Project, Reports, Settling, fix_reporting};
use crate::tools::format::format;
use std::path::Path;

/// A draft with the attributes that it needs.
pub struct Attempt<'a> {
    draft: Draft,
    path: &'a Path,
    fixed: Fixed,
}

impl<'a> Attempt<'a> {
    /// `path` is what messages call the result.
    pub fn new(draft: Draft, path: &'a Path) -> Self {
        let mut text = Lines(draft.header.0.clone());
        text.blank_line();
        draft.options.iter().for_each(|option| text.line(option));
        if let Some(value) = &draft.lookahead {
            text.line(format_args!("#![lookahead = {value}]"));
        }
        // All that may come up are allowed for now, since a run reports only so many warnings.
        text.line(allow_line(&draft.expected_warnings));
        text.blank_line();
        text.0 += &draft.body.0;
        let fixed = fix_reporting(Project::of_text(path, &text.0), Settling::First, Reports::Losses);
        Self { draft, path, fixed }
    }

    pub fn is_accepted(&self) -> bool {
        self.fixed.is_accepted
    }

    /// The grammar that the spans of `losses` are in.
    pub fn grammar(&self) -> Option<Grammar> {
        self.fixed.project.read().1
    }

    /// The first label of each is the attribute, and any second one the choice that it wins against.
    pub fn losses(&self) -> impl Iterator<Item = &Problem> {
        self.fixed.diagnostics.iter().map(|each| &each.problem).filter(|each| each.code == Code::LostSentence)
    }

    pub fn finish(self, report: &mut Report) -> Settled {
        let mut text = self.with_notes(report);
        if self.draft.is_ready_for_ast {
            self.box_oversized_types(&mut text);
        }
        let allowance = allow_line(&self.draft.expected_warnings);
        let needed = self.needed_allowances(&text.replacen(&allowance, "", 1));
        let text = text.replacen(&allowance, &allow_line(&needed), 1);
        // A text past one of the limits stays as it is, and the analysis reports that.
        let text = format(&text).unwrap_or(text);
        if self.fixed.is_accepted {
            return Settled { text, errors: Diagnostics::default() };
        }
        let (mut session, grammar) = Project::of_text(self.path, &text).read();
        grammar.and_then(|grammar| session.verify(grammar));
        session.report.drop_warnings();
        Settled { text, errors: session.take_diagnostics() }
    }

    /// Adds `#[boxed]` where `#![ast]` would otherwise give a type past the limit.
    fn box_oversized_types(&self, text: &mut String) {
        const OPTION: &str = "#![ast]\n";
        let problems =
            Project::of_text(self.path, &format!("{OPTION}{text}")).read().0.report.into_problems();
        if problems.iter().any(|problem| problem.code == Code::Limit) {
            let large = problems.iter().filter(|problem| problem.code == Code::LargeType);
            for (span, attribute) in
                large.flat_map(|problem| &problem.remedies).flat_map(|each| &each.edits).rev()
            {
                text.insert_str(span.start as usize - OPTION.len(), attribute);
            }
        }
    }

    /// Those of the expected warnings that a text without any allowance gets.
    fn needed_allowances(&self, text: &str) -> Vec<Code> {
        let mut needed = Vec::new();
        // Past the most warnings that a run reports, the known ones have to be allowed to see the others.
        loop {
            let (mut session, grammar) =
                Project::of_text(self.path, &format!("{}\n{text}", allow_line(&needed))).read();
            grammar.inspect(|grammar| drop(session.check_as_written(grammar)));
            let known = needed.len();
            needed.extend(self.draft.expected_warnings.iter().filter(|&&code| session.report.has(code)));
            if needed.len() == known || session.report.has_errors() {
                needed.sort();
                return needed;
            }
        }
    }

    /// The fixed text, with one note at each rule where an attribute loses a sentence.
    fn with_notes(&self, report: &mut Report) -> String {
        let mut text = self.fixed.project.main().text.clone();
        let items = load_alone(&text).unwrap_or_default();
        let mut insertions: Vec<(usize, String)> = Vec::new();
        for loss in self.losses() {
            let span = loss.span().unwrap_or(Span::START);
            let Some(item) = items.iter().find(|item| item.extent().contains(span)) else { continue };
            let ItemKind::Rule(rule) = &item.kind else { continue };
            if insertions.iter().any(|&(offset, _)| offset == item.extent().start as usize) {
                continue;
            }
            let Some(&origin) = self.draft.origins.get(&rule.name.text) else { continue };
            let example = loss.notes.first().map(|note| format!(": {note}")).unwrap_or_default();
            let message = format!(
                "`{}` makes a choice earlier than {} would{example}",
                rule.name.text, self.draft.tool
            );
            insertions.push((item.extent().start as usize, note(report, origin, message).text));
        }
        for (offset, comment) in insertions.into_iter().rev() {
            text.insert_str(offset, &format!("{comment}\n"));
        }
        text
    }
}

fn allow_line(codes: &[Code]) -> String {
    let codes: Vec<&str> = codes.iter().map(|code| code.as_str()).collect();
    if codes.is_empty() { String::new() } else { format!("#![allow({})]", codes.join(", ")) }
}
