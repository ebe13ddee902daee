//! Alternates between sprints, dry runs, repairs and the real parser until the input ends.

use crate::error::Error;
use crate::follower::Follower;
use crate::v1::END;
use crate::v1::expected::{Mismatch, ScanNotes};
use crate::v1::recover::dry_run::{DryRun, Stop, Verdict};
use crate::v1::recover::feed::Edit;
use crate::v1::recover::landmarks::Landmarks;
use crate::v1::recover::leaps::Leaps;
use crate::v1::recover::parser::{Halt, Parser};
use crate::v1::recover::repair::Search;
use crate::v1::recover::reporter::{Report, Reporter};
use crate::v1::recover::trial::Heuristics;
use crate::v1::recover::{TokenShape, WINDOW, rehearsal, sprint};
use crate::v1::unexpected::Unexpected;
use alloc::vec::Vec;

/// After this many tokens without a mistake, the fast path takes over again.
const STRIDE: usize = 64;
/// The most times that lexing restarts at one offset. Without a limit, empty tokens such as `DEDENT` could loop.
const MOST_RELEXES: usize = 4;

/// What recovery remembers from one error to the next.
pub(super) struct Driver<'a> {
    pub(super) reporter: Reporter<'a>,
    /// Completion in an editor cannot wait: no error is reported, and the search for a repair looks only near it.
    pub(super) is_hasty: bool,
    /// Parsing stops once it has found this many.
    pub(super) most_errors: usize,
    /// For completion, the input is only a prefix, and its end is no error.
    pub(super) is_prefix: bool,
    /// For a prefix: the follower at its end, and how many tokens come before that.
    pub(super) at_end: Option<(Option<Follower<'static>>, usize)>,
    /// An error before this token index is a cascade from the previous error, and is not reported.
    quiet_before: usize,
    /// The steps that all dry runs have taken so far, which the repair search compares with its budget.
    work: usize,
    /// The expected tokens, as the last dry run recorded them.
    notes: Vec<usize>,
    landmarks: Landmarks,
    leaps: Leaps,
    last_edit: Edit,
    /// The offset at which the input was last lexed again, and how often it has been there.
    relexed: (usize, usize),
}

impl<'a> Driver<'a> {
    pub(super) fn new(reporter: Reporter<'a>) -> Self {
        Self {
            reporter,
            is_hasty: false,
            most_errors: usize::MAX,
            is_prefix: false,
            at_end: None,
            quiet_before: 0,
            work: 0,
            notes: Vec::new(),
            landmarks: Landmarks::default(),
            leaps: Leaps::default(),
            last_edit: Edit::NONE,
            relexed: (0, 0),
        }
    }

    /// Returns the errors in source order.
    pub(super) fn parse<V: Default>(&mut self, parser: &mut Parser<'_, '_, V>) -> Vec<Error> {
        self.parse_to(parser, usize::MAX);
        self.reach_end(parser);
        let mut errors = core::mem::take(&mut parser.feed.errors);
        errors.sort_by_key(|error| error.span().start);
        Error::locate_all(&mut errors, parser.feed.tokens.input);
        errors
    }

    /// Repairs the mistakes before `offset`, and stops near it or at the end.
    pub(super) fn parse_to<V: Default>(&mut self, parser: &mut Parser<'_, '_, V>, offset: usize) -> Halt {
        parser.feed.words = self.reporter.words();
        // A sprint copies the stack. To amortise that, the next one waits for as many tokens as there are frames.
        let (mut sprint_from, mut halt) = (0, Halt::Clear);
        while halt != Halt::Done && parser.feed.errors.len() < self.most_errors {
            if halt == Halt::Clear && parser.feed.position >= sprint_from {
                if sprint::run(parser, offset) {
                    return Halt::Done;
                }
                sprint_from = parser.feed.position + parser.height();
            }
            let Some(next) = self.advance(parser, offset) else { break };
            (halt, parser.error_in_scan) = (next, None);
        }
        halt
    }

    /// Does a dry run, and lets the real parser follow it. `None` if the dry run stops at `offset` or later.
    fn advance<V: Default>(&mut self, parser: &mut Parser<'_, '_, V>, offset: usize) -> Option<Halt> {
        let (position, (verdict, stop)) = (parser.feed.position, self.dry_run(parser));
        (parser.feed.span(stop.furthest).end < offset).then_some(())?;
        Some(match (verdict, stop) {
            (Verdict::Paused, stop) => match parser.run(stop.position - WINDOW) {
                Halt::Paused => Halt::Clear,
                halt => halt,
            },
            (Verdict::Accepted | Verdict::AtPredicate, _) => parser.run(usize::MAX),
            (Verdict::TooDeep(at), _) if at > position + WINDOW => parser.run(at - WINDOW),
            (Verdict::Failed { .. }, stop) if stop.furthest > position + WINDOW => {
                parser.error_in_scan = stop.error_in_scan();
                parser.run(stop.furthest - WINDOW)
            }
            (verdict, stop) => {
                let is_first = self.quiet_before == 0 && parser.feed.errors.is_empty();
                let (report, edit) = self.choose_repair(parser, verdict, stop);
                self.last_edit = edit;
                let error_in_scan = self.next_error_in_scan(parser, edit);
                if is_first && parser.runs_actions && stop.error_in_scan().is_none() {
                    rehearsal::run(parser, edit, &mut self.work);
                }
                self.relex(parser, edit);
                parser.error_in_scan = error_in_scan;
                let halt = parser.run_through(edit);
                if let Some(report) = report {
                    let error = self.reporter.finish(parser, report);
                    parser.feed.errors.push(error);
                }
                self.quiet_before = self.quiet_before.max(parser.feed.position + 1);
                halt
            }
        })
    }

    /// Does a dry run of the next `STRIDE + WINDOW` tokens, from the real parser's configuration.
    fn dry_run<V: Default>(&mut self, parser: &mut Parser<'_, '_, V>) -> (Verdict, Stop) {
        self.notes.clone_from(&parser.notes);
        let prober = parser.prober.take();
        let mut config = parser.config();
        let until = config.position + STRIDE + WINDOW;
        let mut dry_run = DryRun::new(parser.base(), Edit::NONE, &mut self.work);
        (dry_run.notes, dry_run.prober) = (Some(self.notes.as_mut_slice()), prober);
        let (verdict, stop) = (dry_run.run_past_scans(&mut config, until), config.stop());
        parser.prober = dry_run.prober;
        (verdict, stop)
    }

    /// For a prefix, records where its end is in the grammar.
    fn reach_end<V>(&mut self, parser: &Parser<'_, '_, V>) {
        if self.is_prefix && self.at_end.is_none() {
            let last = parser.feed.tokens.last();
            let follower = self.reporter.history_to(parser, last).and_then(|history| history.follower());
            self.at_end = Some((follower, parser.repairs.count_at(last)));
        }
    }

    /// The error that the dry run found, unless it is a cascade, and the edit that repairs it.
    fn choose_repair<V: Default>(
        &mut self,
        parser: &mut Parser<'_, '_, V>,
        verdict: Verdict,
        stop: Stop,
    ) -> (Option<Report>, Edit) {
        let (language, position, tokens) =
            (parser.grammar.language, parser.feed.position, &*parser.feed.tokens);
        tokens.forget_before(position);
        self.leaps.forget_before(position);
        self.landmarks.skip_to(position);
        let Verdict::Failed { demanded } = verdict else {
            if stop.position < self.quiet_before {
                return (None, Edit::give_up(position, tokens));
            }
            self.quiet_before = stop.position + 1;
            parser.feed.errors.push(Error::too_deep(tokens.span(stop.position), language.max_depth));
            return (None, Edit::give_up(stop.position, tokens));
        };
        let no_scans = ScanNotes::default();
        let scans = parser.prober.as_ref().map_or(&no_scans, |prober| &prober.notes);
        let mismatch =
            Mismatch { notes: &self.notes, scans, closed: stop.closed, stamp: stop.position + 1, demanded };
        let blamed = tokens.clamp(mismatch.blamed() - 1);
        let found = tokens.found(tokens.kind(blamed), tokens.span(blamed));
        // The notes leave out the first token of a closed operator, though another may start with it too.
        let is_exact =
            !stop.has_looked_ahead && !parser.has_predicates && stop.closed.are_all_open(blamed + 1);
        let unexpected = Unexpected { is_exact, ..mismatch.unexpected(language, found, (blamed, 0)) };
        if self.is_prefix && self.at_end.is_none() && tokens.kind(blamed) == END {
            self.reach_end(parser);
            return (None, Edit::complete_all(blamed));
        }
        // The previous repair did not get past its error, because it assumed a predicate to hold that did not. Skipping
        // a token guarantees progress.
        if blamed < self.quiet_before && tokens.kind(position) == END {
            return (None, Edit::give_up(position, tokens));
        } else if blamed < self.quiet_before {
            return (None, Edit { at: position, skip: 1, ..Edit::NONE });
        }
        // The search assumes that predicates hold. If one turned out false, and only a few names or numbers have been
        // read since the edit, then this error was caused by the edit and is not reported.
        let mut since_edit = self.quiet_before.saturating_sub(1)..blamed;
        let is_free =
            |index: usize| parser.grammar.shapes[usize::from(tokens.kind(index))] == TokenShape::Free;
        let is_wrong_guess = parser.predicate_failed
            && self.quiet_before > 0
            && since_edit.len() < 3
            && since_edit.all(is_free);
        self.quiet_before = blamed + 1;

        let expected: Vec<u16> = unexpected.expected().collect();
        let report = (!is_wrong_guess && !self.is_hasty).then(|| self.reporter.prepare(parser, unexpected));
        let heuristics = Heuristics {
            base: parser.base(),
            landmarks: &self.landmarks,
            blamed,
            is_prefix: self.is_prefix,
            is_hasty: self.is_hasty,
        };
        (
            report,
            Search::new(heuristics, parser.config(), stop.furthest, (&mut self.leaps, &mut self.work))
                .best_edit(&expected, self.last_edit),
        )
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

    /// Replaces the tokens after `edit`, if it changes them.
    fn relex<V: Default>(&mut self, parser: &mut Parser<'_, '_, V>, edit: Edit) {
        if !parser.feed.tokens.relexes || edit.completion == Edit::ENDLESS {
            return;
        }
        let (mut config, mut dry_run) = (parser.config(), DryRun::new(parser.base(), edit, &mut self.work));
        dry_run.forks = Some(Vec::new());
        dry_run.run(&mut config, edit.end());
        let Some(lexer) = dry_run.edited(&mut config).lexer() else { return };
        let (offset, times) = (lexer.offset(), self.relexed.1);
        self.relexed = if offset > self.relexed.0 { (offset, 1) } else { (self.relexed.0, times + 1) };
        if self.relexed.1 <= MOST_RELEXES {
            parser.feed.tokens.replace_from(edit.at + edit.skip, lexer);
            parser.prober = None;
            self.landmarks = Landmarks::starting_at(parser.feed.position);
            self.leaps = Leaps::default();
        }
    }
}
