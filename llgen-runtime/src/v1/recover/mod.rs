//! Error recovery by repairing the tokens, for `recover_*` and `tree_*` on both back ends.
//!
//! Actions cannot be undone, so the pushdown automaton is run twice over the tokens. A *dry run* (`dry_run.rs`) goes
//! first, without actions. The real parser (`parser.rs`) follows it, and stays `WINDOW` tokens behind.
//!
//! When the dry run finds a syntax error, the real parser has therefore not yet read the tokens before it, and they can
//! still be changed. `repair.rs` searches for the *edit* of the tokens that lets parsing get furthest, and has a worked
//! example. The real parser then parses the edited tokens, and the innermost rule with `#[recover]` around the edit
//! gives that alternative's value.

mod dry_run;
mod edited;
mod feed;
mod landmarks;
mod parser;
mod repair;
mod stream;
mod tree_builder;
mod trial;

pub use self::feed::Feed;
pub use self::parser::Request;
pub(crate) use self::stream::{Relex, Trivia};
pub use self::tree_builder::{Label, TreeOp};

use self::dry_run::{DryRun, Stop, Verdict};
use self::feed::Edit;
use self::landmarks::Landmarks;
use self::parser::{Act, Halt, Parser};
use self::repair::Search;
use self::trial::Heuristics;
use crate::error::Error;
use crate::span::Locator;
use crate::tree::Tree;
use crate::v1::END;
use crate::v1::cursor::Lexer;
use crate::v1::expected::{Language, Mismatch, ScanNotes};
use crate::v1::machine::Table;
use alloc::vec::Vec;

/// How many tokens before an error the search may put an edit.
const WINDOW: usize = 48;
/// How many tokens the real parser reads between two dry runs.
const STRIDE: usize = 512;
/// How often the input is lexed again from one offset. Empty tokens such as `DEDENT` could else come up for ever.
const MOST_RELEXES: usize = 4;

/// A grammar's tables for parsing with recovery.
pub struct Resilient {
    pub table: &'static Table,
    pub language: &'static Language,
    /// Indexed like `table.steps`.
    pub details: &'static [Detail],
    /// Indexed by token kind.
    pub shapes: &'static [TokenShape],
    /// The most tokens that a decision looks at.
    pub lookahead: usize,
}

/// What a step means for recovery, and what it does for the tree.
#[derive(Clone, Copy)]
pub struct Detail {
    /// For a prediction, the first step of the rule's shortest alternative. For a call, the callee's `#[recover]`
    /// action, or `NONE`.
    target: u16,
    /// For a call: the caller parses nothing more after it.
    ends: bool,
    /// For a token: it is a closing bracket, terminator or separator. If it is missing, the rule's value can still be
    /// built.
    is_omissible: bool,
    tree: &'static [TreeOp],
}

pub const fn detail(target: u16, ends: bool, is_omissible: bool, tree: &'static [TreeOp]) -> Detail {
    Detail { target, ends, is_omissible, tree }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenShape {
    /// Its text varies, as that of a name or a number does.
    Free,
    /// It always has the same text: a keyword or punctuation.
    Fixed,
    /// An opening bracket. The `Close` that matches it has the same number.
    Open(u8),
    Close(u8),
}

impl Resilient {
    /// Parses from step `start`. `act` runs the actions and owns the value stacks. If this returns `true`, the entry
    /// rule's value is on its stack.
    pub fn recover<'input, L: Lexer>(
        &self,
        start: u16,
        input: &'input str,
        lexer: L,
        mut act: impl FnMut(&mut Feed<'input, L::Value>, Request<'_, L::Value>) -> Option<bool>,
    ) -> (bool, Vec<Error>) {
        self.recover_from(start, Feed::new(input, lexer), &mut act)
    }

    pub(crate) fn recover_from<'input, V: Default>(
        &self,
        start: u16,
        feed: Feed<'input, V>,
        act: Act<'_, 'input, V>,
    ) -> (bool, Vec<Error>) {
        let mut parser = Parser::new(self, start, feed, act, false);
        let errors = parse(&mut parser);
        (parser.has_value(), errors)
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
        self.tree_from(start, Feed::new(input, lexer), &mut act, kind)
    }

    pub(crate) fn tree_from<'input, V: Default, K>(
        &self,
        start: u16,
        feed: Feed<'input, V>,
        act: Act<'_, 'input, V>,
        kind: impl Fn(Label) -> K,
    ) -> (Tree<'input, K>, Vec<Error>) {
        let mut parser = Parser::new(self, start, feed, act, true);
        let errors = parse(&mut parser);
        (parser.tree.unwrap_or_default().finish(&parser.feed, kind), errors)
    }

    fn detail(&self, step: u16) -> Detail {
        self.details[usize::from(step)]
    }
}

/// Alternates between a dry run and the real parser until the input ends. Returns the errors in source order.
fn parse<V: Default>(parser: &mut Parser<'_, '_, V>) -> Vec<Error> {
    let mut progress = Progress::default();
    loop {
        let position = parser.feed.position;
        let (verdict, stopped) = progress.dry_run(parser, None);
        let halt = match verdict {
            Verdict::Paused => parser.run(stopped.position - WINDOW),
            Verdict::Accepted | Verdict::AtPredicate => parser.run(usize::MAX),
            Verdict::TooDeep(at) if at > position + WINDOW => parser.run(at - WINDOW),
            Verdict::Failed { .. } if stopped.furthest > position + WINDOW => {
                parser.error_in_scan = stopped.error_in_scan();
                parser.run(stopped.furthest - WINDOW)
            }
            Verdict::Failed { .. } | Verdict::TooDeep(_) => {
                let edit = progress.report_and_repair(parser);
                parser.error_in_scan = progress.next_error_in_scan(parser, edit);
                progress.relex(parser, edit);
                let halt = parser.run_through(edit);
                progress.quiet_before = progress.quiet_before.max(parser.feed.position + 1);
                halt
            }
        };
        parser.error_in_scan = None;
        if halt == Halt::Done {
            break;
        }
    }
    let mut errors = core::mem::take(&mut parser.feed.errors);
    errors.sort_by_key(|error| error.span().start);
    let mut locator = Locator::new(parser.feed.tokens.input);
    errors.into_iter().map(|error| error.located(&mut locator)).collect()
}

/// What recovery remembers from one error to the next.
#[derive(Default)]
struct Progress {
    /// An error before this token index is a cascade from the previous error, and is not reported.
    quiet_before: usize,
    /// The steps that all dry runs have taken so far, which the repair search compares with its budget.
    work: usize,
    landmarks: Landmarks,
    /// The offset at which the input was last lexed again, and how often it has been there.
    relexed: (usize, usize),
}

impl Progress {
    /// Does a dry run of the next `STRIDE + WINDOW` tokens, from the real parser's configuration.
    fn dry_run<V: Default>(
        &mut self,
        parser: &mut Parser<'_, '_, V>,
        notes: Option<&mut [usize]>,
    ) -> (Verdict, Stop) {
        let (mut config, prober) = (parser.config(), parser.prober.take());
        let until = config.position + STRIDE + WINDOW;
        let mut dry_run = DryRun::new(parser.base(), Edit::NONE, &mut self.work);
        (dry_run.notes, dry_run.prober) = (notes, prober);
        let verdict = dry_run.run_past_scans(&mut config, until);
        let stop = config.stop();
        parser.prober = dry_run.prober;
        (verdict, stop)
    }

    /// Replaces the tokens after `edit`, if it changes them.
    fn relex<V: Default>(&mut self, parser: &mut Parser<'_, '_, V>, edit: Edit) {
        if !parser.feed.tokens.relexes || edit.completion == Edit::ENDLESS {
            return;
        }
        let (mut config, mut dry_run) = (parser.config(), DryRun::new(parser.base(), edit, &mut self.work));
        dry_run.forks = Some(Vec::new());
        dry_run.run(&mut config, edit.end());
        let Some(rest) = dry_run.edited(&mut config).relexed() else { return };
        let (offset, times) = (rest.extent().start, self.relexed.1);
        self.relexed = if offset > self.relexed.0 { (offset, 1) } else { (self.relexed.0, times + 1) };
        if self.relexed.1 <= MOST_RELEXES {
            parser.feed.tokens.replace_from(edit.at + edit.skip, &rest);
            parser.prober = None;
            self.landmarks = Landmarks::starting_at(parser.feed.position);
        }
    }

    /// The position of the next error, if a scan that starts before the end of `edit` runs into it. The real parser has
    /// to take that scan's branch even though the scan fails.
    fn next_error_in_scan<V: Default>(&mut self, parser: &Parser<'_, '_, V>, edit: Edit) -> Option<usize> {
        parser.prober.as_ref()?;
        let mut config = parser.config();
        let verdict =
            DryRun::new(parser.base(), edit, &mut self.work).run_past_scans(&mut config, edit.end());
        config.stop().error_in_scan().filter(|_| matches!(verdict, Verdict::Failed { .. }))
    }

    /// Records the error that the dry run found, unless it is a cascade, and chooses the edit that repairs it.
    fn report_and_repair<V: Default>(&mut self, parser: &mut Parser<'_, '_, V>) -> Edit {
        let (language, position) = (parser.grammar.language, parser.feed.position);
        let mut notes = parser.notes.clone();
        let (verdict, stopped) = self.dry_run(parser, Some(&mut notes));
        let tokens = &parser.feed.tokens;
        tokens.forget_before(position);
        let no_scans = ScanNotes::default();
        let scans = parser.prober.as_ref().map_or(&no_scans, |prober| &prober.notes);
        let (stop, mismatch) = match verdict {
            Verdict::Failed { demanded } => {
                let (closed, stamp) = (stopped.closed, stopped.position + 1);
                (stopped.furthest, Some(Mismatch { notes: &notes, scans, closed, stamp, demanded }))
            }
            Verdict::TooDeep(at) => (at, None),
            _ => (position, None),
        };
        let blamed = tokens.clamp(mismatch.as_ref().map_or(stop, |mismatch| mismatch.blamed() - 1));
        // The previous repair did not get past its error, because it assumed a predicate to hold that did not. Skipping
        // a token guarantees progress.
        if blamed < self.quiet_before && (tokens.kind(position) == END || mismatch.is_none()) {
            return Edit::give_up(position, tokens);
        } else if blamed < self.quiet_before {
            return Edit { at: position, skip: 1, ..Edit::NONE };
        }
        // The search assumes that predicates hold. If one turned out false, and only a few names or numbers have been
        // read since the edit, then this error was caused by the edit and is not reported.
        let since_edit = self.quiet_before.saturating_sub(1)..blamed;
        let is_free =
            |index: usize| parser.grammar.shapes[usize::from(tokens.kind(index))] == TokenShape::Free;
        let is_wrong_guess = parser.predicate_failed
            && self.quiet_before > 0
            && since_edit.len() < 3
            && since_edit.clone().all(is_free);
        self.quiet_before = blamed + 1;

        let found = tokens.found(blamed);
        let Some(mismatch) = mismatch else {
            parser.feed.errors.push(Error::too_deep(found.span, language.max_depth));
            return Edit::give_up(stop, tokens);
        };
        if !is_wrong_guess {
            parser.feed.errors.push(mismatch.error(language, tokens.input, found));
        }
        let expected: Vec<u16> = (0..)
            .zip(mismatch.expected(language, tokens.kind(blamed)).1)
            .filter(|each| each.1)
            .map(|each| each.0)
            .collect();
        let heuristics = Heuristics { base: parser.base(), landmarks: &self.landmarks, blamed };
        Search::new(heuristics, parser.config(), stop, &mut self.work).best_edit(&expected)
    }
}
