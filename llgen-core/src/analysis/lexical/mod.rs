//! Checks the lexer against the rules: warns where a token cannot be had at a place that needs it.
//!
//! `flow` tells in which mode each token is needed, and beside which others. For those places, `suspects` searches the
//! `automaton` for all texts that may be misread. Each suspect is put into `sentences`, written out and run through
//! the runtime's own lexer, and only if that really loses the input, in a way that is not `meant`, is there a warning.
//! So a token that is read as another one which fits just as well is no loss.
//!
//! A remedy is a `draft` of the grammar on which the input parses, and the whole check finds nothing new.

mod automaton;
mod candidates;
mod draft;
mod edits;
mod flow;
mod layout;
mod losses;
mod meant;
mod messages;
mod plain_text;
mod remedies;
mod search;
mod sentences;
mod suspects;
mod texts;
mod trial;
mod writing;

use crate::analysis::plan::{Plan, Viability};
use crate::front::grammar::Grammar;
use crate::front::lexer::Lexer;
use crate::support::diagnostic::Report;
use remedies::Mender;
use rustc_hash::FxHashSet;

pub use remedies::remedy_shadowed_tokens;

/// After this many, the rest would mostly have the same causes.
const MOST_WARNINGS: usize = 10;

pub fn check(grammar: &Grammar, lexer: &Lexer, plan: &Plan, report: &mut Report) {
    // Past a limit of the tables, the back end has its own error to give, if it needs them.
    let Ok(viability) = Viability::new(grammar, plan) else { return };
    let Some(findings) = search::find(grammar, lexer, &viability, report, None) else { return };
    let mut mender = Mender::new(grammar, Some(plan), &findings, report);
    // A loss that goes away with an earlier one's remedy has the same cause.
    let mut explained = FxHashSet::default();
    let mut warnings = 0;
    for loss in &findings.losses {
        if warnings < MOST_WARNINGS && !explained.contains(&loss.key()) {
            let (problem, mended) = mender.with_remedies(loss);
            explained.extend(mended);
            report.add(problem);
            warnings += 1;
        }
    }
}
