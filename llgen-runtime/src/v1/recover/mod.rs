//! Parsing that goes on after errors, for `recover_*` and `tree_*` on both back ends.
//!
//! A *scout*, a dry run without actions, goes ahead of the *runner*. When the scout fails, the runner is still
//! some tokens back, and a search finds the *edit* of the tokens that lets parsing get furthest. The runner
//! parses the edited tokens, and a rule that an edit touches takes its `#[recover]` value.

mod feed;
mod landmarks;
mod repair;
mod runner;
mod scout;
mod tree_builder;
mod trial;

pub use self::feed::Feed;
pub use self::runner::Request;
pub use self::tree_builder::{Label, TreeOp};

use self::feed::Edit;
use self::landmarks::Landmarks;
use self::repair::Search;
use self::runner::{Halt, Runner};
use self::scout::{Scout, Trail, Verdict};
use self::trial::Judge;
use crate::error::Error;
use crate::span::Locator;
use crate::tree::Tree;
use crate::v1::cursor::Lexer;
use crate::v1::expected::{Language, Mismatch, ScanNotes};
use crate::v1::machine::Table;
use alloc::vec::Vec;

/// How far before an error the search may put an edit.
const WINDOW: usize = 48;
/// How far the runner goes at a time.
const STRIDE: usize = 512;

pub struct Resilient {
    pub table: &'static Table,
    pub language: &'static Language,
    /// One for each step.
    pub details: &'static [Detail],
    /// One for each token.
    pub shapes: &'static [TokenShape],
    /// The most tokens that a decision looks at.
    pub lookahead: usize,
}

/// What a step means for recovery, and what it does for the tree.
#[derive(Clone, Copy)]
pub struct Detail {
    /// For a prediction, the step of the shortest alternative; for a call, the callee's `#[recover]` action.
    target: u16,
    /// For a call: the caller parses nothing more after it.
    ends: bool,
    /// For a token: it is punctuation, which can be left out without leaving a value in doubt.
    is_spare: bool,
    tree: &'static [TreeOp],
}

pub const fn detail(target: u16, ends: bool, is_spare: bool, tree: &'static [TreeOp]) -> Detail {
    Detail { target, ends, is_spare, tree }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenShape {
    /// Its text varies.
    Free,
    Fixed,
    /// A bracket, with a number for its kind.
    Open(u8),
    Close(u8),
}

impl Resilient {
    /// Parses from step `start`, with `act` keeping the values. If this gives `true`, the entry's value is there.
    pub fn recover<'input, L: Lexer>(
        &self,
        start: u16,
        input: &'input str,
        lexer: L,
        mut act: impl FnMut(&mut Feed<'input, L::Value>, Request<'_, L::Value>) -> Option<bool>,
    ) -> (bool, Vec<Error>) {
        let mut runner = Runner::new(self, start, Feed::new(input, lexer), &mut act, false);
        let errors = parse(&mut runner);
        (runner.has_value(), errors)
    }

    /// Parses from step `start` into a tree. `act` matters only where predicates depend on actions.
    pub fn tree<'input, L: Lexer, K>(
        &self,
        start: u16,
        input: &'input str,
        lexer: L,
        mut act: impl FnMut(&mut Feed<'input, L::Value>, Request<'_, L::Value>) -> Option<bool>,
        kind: impl Fn(Label) -> K,
    ) -> (Tree<'input, K>, Vec<Error>) {
        let mut runner = Runner::new(self, start, Feed::new(input, lexer), &mut act, true);
        let errors = parse(&mut runner);
        (runner.tree.unwrap_or_default().finish(&runner.feed, kind), errors)
    }

    fn detail(&self, step: u16) -> Detail {
        self.details[usize::from(step)]
    }
}

fn parse<V: Default>(runner: &mut Runner<'_, '_, V>) -> Vec<Error> {
    let mut progress = Progress::default();
    loop {
        let position = runner.feed.position;
        let (verdict, trail) = progress.scout(runner, None);
        let halt = match verdict {
            Verdict::Paused => runner.run(trail.position - WINDOW),
            Verdict::Accepted | Verdict::AtPredicate => runner.run(usize::MAX),
            Verdict::TooDeep(at) if at > position + WINDOW => runner.run(at - WINDOW),
            Verdict::Failed { .. } if trail.furthest() > position + WINDOW => {
                runner.error_in_scan = trail.error_in_scan();
                runner.run(trail.furthest() - WINDOW)
            }
            Verdict::Failed { .. } | Verdict::TooDeep(_) => {
                let edit = progress.report_and_repair(runner);
                runner.error_in_scan = progress.next_error_in_scan(runner, edit);
                let halt = runner.run_through(edit);
                progress.quiet_before = progress.quiet_before.max(runner.feed.position + 1);
                halt
            }
        };
        runner.error_in_scan = None;
        if halt == Halt::Done {
            break;
        }
    }
    let mut errors = core::mem::take(&mut runner.feed.errors);
    errors.sort_by_key(|error| error.span().start);
    let mut locator = Locator::new(runner.feed.input);
    errors.into_iter().map(|error| error.located(&mut locator)).collect()
}

#[derive(Default)]
struct Progress {
    /// An error before this token is a consequence of the last one.
    quiet_before: usize,
    /// Steps that scouts have taken.
    work: usize,
    /// Found at the first error.
    landmarks: Option<Landmarks>,
}

impl Progress {
    fn scout<V: Default>(
        &mut self,
        runner: &mut Runner<'_, '_, V>,
        notes: Option<&mut [usize]>,
    ) -> (Verdict, Trail) {
        let (mut trail, prober) = (runner.trail(), runner.prober.take());
        let until = trail.position + STRIDE + WINDOW;
        let mut scout = Scout::new(runner.ground(), Edit::NONE, &mut self.work);
        (scout.notes, scout.prober) = (notes, prober);
        let verdict = scout.run_past_scans(&mut trail, until);
        runner.prober = scout.prober;
        (verdict, trail)
    }

    /// A scan across the edit can fail on a second mistake, and the runner has to take its choice all the same.
    fn next_error_in_scan<V: Default>(&mut self, runner: &Runner<'_, '_, V>, edit: Edit) -> Option<usize> {
        runner.prober.as_ref()?;
        let mut trail = runner.trail();
        let verdict =
            Scout::new(runner.ground(), edit, &mut self.work).run_past_scans(&mut trail, edit.end());
        trail.error_in_scan().filter(|_| matches!(verdict, Verdict::Failed { .. }))
    }

    fn report_and_repair<V: Default>(&mut self, runner: &mut Runner<'_, '_, V>) -> Edit {
        let (language, position) = (runner.grammar.language, runner.feed.position);
        let last = runner.feed.kinds.len() - 1;
        let mut notes = runner.notes.clone();
        let (verdict, trail) = self.scout(runner, Some(&mut notes));
        let no_scans = ScanNotes::default();
        let scans = runner.prober.as_ref().map_or(&no_scans, |prober| &prober.notes);
        let (stop, mismatch) = match verdict {
            Verdict::Failed { demanded } => {
                let (closed, stamp) = (trail.closed, trail.position + 1);
                (trail.furthest(), Some(Mismatch { notes: &notes, scans, closed, stamp, demanded }))
            }
            Verdict::TooDeep(at) => (at, None),
            _ => (position, None),
        };
        let blamed = mismatch.as_ref().map_or(stop, |mismatch| mismatch.blamed() - 1).min(last);
        // A repair that rested on a wrong guess about a predicate: skipping a token makes sure of progress.
        if blamed < self.quiet_before && (position == last || mismatch.is_none()) {
            return Edit::give_up(position, last);
        } else if blamed < self.quiet_before {
            return Edit { at: position, skip: 1, ..Edit::NONE };
        }
        // The search takes predicates to hold. If one did not, an error in the names right after the edit is its doing.
        let since_edit = &runner.feed.kinds[self.quiet_before.saturating_sub(1)..blamed];
        let is_free = |&kind: &u16| runner.grammar.shapes[usize::from(kind)] == TokenShape::Free;
        let is_wrong_guess = runner.was_refused
            && self.quiet_before > 0
            && since_edit.len() < 3
            && since_edit.iter().all(is_free);
        self.quiet_before = blamed + 1;

        let (found, span) = (runner.feed.kinds[blamed], runner.feed.span(blamed));
        let Some(mismatch) = mismatch else {
            runner.feed.errors.push(Error::too_deep(span, language.max_depth));
            return Edit::give_up(stop, last);
        };
        if !is_wrong_guess {
            runner.feed.errors.push(mismatch.error(language, runner.feed.input, found, span));
        }
        let landmarks =
            self.landmarks.get_or_insert_with(|| Landmarks::new(&runner.feed, runner.grammar.shapes));
        let expected: Vec<u16> = (0..)
            .zip(mismatch.expected(language, found).1)
            .filter(|each| each.1)
            .map(|each| each.0)
            .collect();
        let judge = Judge { ground: runner.ground(), landmarks, blamed };
        Search::new(judge, runner.trail(), stop, &mut self.work).best_edit(&expected)
    }
}
