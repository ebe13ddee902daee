//! The real parser, which follows the dry run. It runs actions, builds the tree, and gives each rule that contains an
//! error its `#[recover]` value.

use crate::v1::END;
use crate::v1::cursor::{Input, Lexeme};
use crate::v1::expected::Closed;
use crate::v1::machine::{Host, NONE, Place, Step, Table, Test, Then, execute, pop};
use crate::v1::prober::{Prober, Tokens};
use crate::v1::recover::Resilient;
use crate::v1::recover::dry_run::{Base, Config, Frame};
use crate::v1::recover::edit_log::EditLog;
use crate::v1::recover::edited::AfterEdit;
use crate::v1::recover::feed::{Edit, Feed};
use crate::v1::recover::rehearsal::Rehearsed;
use crate::v1::recover::scopes::{Act, Request, Scopes};
use crate::v1::recover::sprint::State;
use crate::v1::recover::tree_builder::TreeBuilder;
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

/// Why the parser stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Halt {
    Done,
    /// It has paused, with text ahead that is known to be right.
    Clear,
    Paused,
    /// It has evaluated a predicate and gone back to the start of that decision, so that a dry run can use the result.
    Answered,
    /// The token does not fit; it is back at the start of that decision.
    Stuck,
}

/// What the parser builds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Output {
    Values,
    Tree,
    Nothing,
}

pub(super) struct Parser<'a, 'input, V> {
    pub(super) grammar: &'a Resilient,
    pub(super) feed: Feed<'input, V>,
    pub(super) notes: Vec<usize>,
    /// Whether a predicate has been false since the last edit began.
    pub(super) predicate_failed: bool,
    pub(super) tree: Option<TreeBuilder>,
    /// Runs the scans, and shares its memos with the dry runs. While an edit is parsed, a fresh one takes its place.
    pub(super) prober: Option<Box<Prober>>,
    /// The position of an error that lies within a scan. A choice whose scan gets that far is taken.
    pub(super) error_in_scan: Option<usize>,
    pub(super) act: Act<'a, 'input, V>,
    /// A tree needs no actions, unless predicates may depend on them.
    pub(super) runs_actions: bool,
    pub(super) has_predicates: bool,
    pub(super) scopes: Scopes,
    pub(super) repairs: EditLog,
    pub(super) rehearsed: Rehearsed,
    /// How many tokens it has read, made-up ones too.
    count: usize,
    place: Place,
    /// The start of the last decision.
    decision: Place,
    /// Every frame, and whether dry runs need it. Those that they need are also in `dry_run_frames`.
    stack: Vec<(Frame, bool)>,
    dry_run_frames: Vec<Frame>,
    depth: u32,
    closed: Closed,
    /// The results of the predicates that have been evaluated for the current decision.
    answers: Vec<(u16, bool)>,
    /// After an edit that only deletes: how many scopes have stayed open since the deleted tokens. The next token that
    /// is read clears it.
    scopes_at_skipped: Option<usize>,
    /// Whether the skipped tokens of the edit are still ahead.
    skipped_ahead: bool,
    until: usize,
    steps_left: usize,
}

impl<'a, 'input, V: Default> Parser<'a, 'input, V> {
    pub(super) fn new(
        grammar: &'a Resilient,
        start: u16,
        feed: Feed<'input, V>,
        act: Act<'a, 'input, V>,
        output: Output,
    ) -> Self {
        let place = Place { step: start, level: 0 };
        let is_predicate = |step: &Step| matches!(step.then, Then::If(Test::Predicate(_), ..));
        let has_predicates = grammar.table.steps.iter().any(is_predicate);
        let tree = (output == Output::Tree)
            .then(|| TreeBuilder::with_capacity(feed.tokens.lexed.borrow().tokens.len()));
        Self {
            grammar,
            feed,
            notes: vec![0; grammar.language.notes.len()],
            predicate_failed: false,
            tree,
            prober: None,
            error_in_scan: None,
            act,
            place,
            decision: place,
            stack: Vec::new(),
            dry_run_frames: Vec::new(),
            depth: 0,
            closed: Closed::default(),
            answers: Vec::new(),
            runs_actions: output == Output::Values || output == Output::Tree && has_predicates,
            has_predicates,
            scopes: Scopes::new(),
            repairs: EditLog::default(),
            rehearsed: Rehearsed::default(),
            count: 0,
            scopes_at_skipped: None,
            skipped_ahead: false,
            until: 0,
            steps_left: usize::MAX,
        }
    }

    pub(super) fn has_value(&self) -> bool {
        !self.scopes.open[0].is_broken
    }

    /// From `v3` on, a table numbers its predicates first among its actions.
    pub(super) fn holds(&mut self, predicate: u16) -> bool {
        (self.act)(&mut self.feed, Request::Run(predicate, Lexeme::default())) == Some(true)
    }

    pub(super) fn base(&self) -> Base<'_> {
        Base {
            grammar: self.grammar,
            tokens: &self.feed.tokens,
            frames: &self.dry_run_frames,
            answers: &self.answers,
        }
    }

    pub(super) fn config(&self) -> Config<'input> {
        Config {
            place: self.place,
            position: self.feed.position,
            shared: self.dry_run_frames.len(),
            own: Vec::new(),
            depth: self.depth,
            closed: self.closed,
            has_moved: false,
            scanned_to: 0,
            peeked_to: 0,
            began: usize::MAX,
            ended: usize::MAX,
            after_edit: AfterEdit::default(),
        }
    }

    /// The whole stack, including the frames of tail calls, which dry runs usually leave out.
    pub(super) fn all_frames(&self) -> Vec<Frame> {
        self.stack.iter().map(|&(frame, _)| frame).collect()
    }

    pub(super) fn height(&self) -> usize {
        self.stack.len()
    }

    /// For a sprint.
    pub(super) fn state(&self) -> State {
        let stack = self.stack.iter().map(|(frame, _)| (frame.back, frame.is_nested)).collect();
        State {
            place: self.place,
            position: self.feed.position,
            stack,
            depth: self.depth,
            closed: self.closed,
        }
    }

    /// Takes over from a sprint.
    pub(super) fn resume_at(&mut self, State { place, position, stack, depth, closed }: State) {
        self.stack = stack.into_iter().map(|(back, nests)| Frame::new(self.grammar, back, nests)).collect();
        self.dry_run_frames = self.stack.iter().filter(|each| each.1).map(|each| each.0).collect();
        (self.place, self.depth, self.closed, self.prober) = (place, depth, closed, None);
        self.count = self.repairs.count_at(position);
        self.feed.move_to(position);
    }

    /// Takes this many steps, as a dry run counts them.
    pub(super) fn run_steps(&mut self, steps: usize) {
        self.steps_left = steps;
        self.run(usize::MAX);
        self.steps_left = usize::MAX;
    }

    /// Goes on until the token at position `until` is needed.
    pub(super) fn run(&mut self, until: usize) -> Halt {
        self.until = until;
        let mut place = self.place;
        let Err((halt, rewinds)) = execute(self.grammar.table, self, &mut place);
        self.place = if rewinds { self.decision } else { place };
        halt
    }

    /// Parses up to the end of `edit` and then drops the edit, so that positions equal indices again.
    pub(super) fn run_through(&mut self, edit: Edit) -> Halt {
        (self.feed.edit, self.skipped_ahead, self.predicate_failed) = (edit, edit.skip > 0, false);
        let (mut halt, unedited) = (Halt::Answered, self.prober.take());
        while halt == Halt::Answered {
            halt = self.run(edit.end());
        }
        (self.feed.position, self.feed.edit) = (self.feed.index(), Edit::NONE);
        (self.closed, self.skipped_ahead) = (Closed::default(), false);
        self.prober = unedited;
        self.answers.clear();
        self.notes.fill(0);
        halt
    }

    fn current(&mut self) -> Result<u16, (Halt, bool)> {
        let edit = self.feed.edit;
        if self.skipped_ahead && self.feed.position == edit.at {
            self.skipped_ahead = false;
            self.scopes_at_skipped = (edit.end() == edit.at).then_some(self.scopes.open.len());
            self.repairs.delete(edit.at..edit.at + edit.skip);
        }
        if self.feed.position >= self.until { Err((Halt::Paused, false)) } else { Ok(self.feed.kind(0)) }
    }

    fn read(&mut self, index: u16, token: u16) -> Lexeme<V> {
        let (at, lexeme) = (self.feed.edit.at, self.feed.advance());
        if lexeme.is_none() {
            self.repairs.delete(at..at + self.feed.edit.skip).made_up.push(token);
        }
        // Deleted tokens are an error in the rule that spans them, but not in one that begins after them.
        let open = self.scopes.open.len();
        let spans_skipped = self.scopes_at_skipped.take().is_some_and(|at_skipped| open <= at_skipped);
        let lacks_value = match lexeme {
            Some(_) => {
                self.feed.read_to <= self.rehearsed.until
                    && self.rehearsed.tokens.contains(&(self.feed.read_to - 1))
            }
            None => token != END && !self.grammar.detail(index).is_omissible,
        };
        if lacks_value || open > 1 && (spans_skipped || lexeme.is_none()) {
            self.scopes.break_innermost();
        }
        self.count += 1;
        lexeme.unwrap_or_default()
    }
}

impl<V: Default> Host for Parser<'_, '_, V> {
    /// The flag says whether to go back to the start of the decision.
    type Stop = (Halt, bool);

    fn perform(&mut self, index: u16, step: &Step) -> Result<(), Self::Stop> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or((Halt::Paused, false))?;
        let mut lexeme = Lexeme::default();
        if step.token != NONE {
            if ![step.token, NONE].contains(&self.current()?) {
                return Err((Halt::Stuck, false));
            }
            lexeme = self.read(index, step.token);
            self.answers.clear();
        }
        if step.action != NONE {
            self.answers.clear();
            if self.runs_actions {
                self.scopes.run(step.action, lexeme, &mut self.feed, self.act);
            }
        }
        if let Some(tree) = &mut self.tree {
            tree.apply(&self.grammar.details[usize::from(index)].tree, self.count);
        }
        Ok(())
    }

    fn predict(&mut self, table: &Table, at: Place, row: u16) -> Result<u16, Self::Stop> {
        self.decision = at;
        // The next step may be one that only an edit leads to.
        if self.steps_left == 0 {
            return Err((Halt::Paused, false));
        }
        Ok(match self.current()? {
            NONE => self.grammar.detail(at.step).target,
            kind => table.prediction(row, kind),
        })
    }

    fn peek(&mut self, ahead: usize) -> u16 {
        self.feed.kind(ahead)
    }

    fn note(&mut self, note: usize, ahead: usize) {
        self.notes[note] = self.feed.position + ahead + 1;
    }

    fn fail(&mut self) -> Self::Stop {
        (Halt::Stuck, true)
    }

    fn is_open(&self, level: u8) -> bool {
        self.closed.is_open(level, self.feed.position + 1)
    }

    fn close(&mut self, level: u8) {
        self.closed.close(level, self.feed.position + 1);
    }

    fn test(&mut self, predicate: u16, _: Place) -> Result<bool, Self::Stop> {
        if let Some(&(_, answer)) = self.answers.iter().find(|answered| answered.0 == predicate) {
            return Ok(answer);
        }
        let answer = self.holds(predicate);
        self.answers.push((predicate, answer));
        self.predicate_failed |= !answer;
        Err((Halt::Answered, true))
    }

    fn scan(&mut self, probe: Place, _: Place) -> Result<bool, Self::Stop> {
        let (grammar, position) = ((self.grammar.table, self.grammar.language), self.feed.position);
        let prober = self.prober.get_or_insert_with(|| Prober::starting_at(position));
        let tokens = &mut Evaluating { feed: &mut self.feed, act: &mut *self.act, has_evaluated: false };
        let outcome = prober.scan(grammar, probe, (position, usize::MAX), tokens);
        // This scan met a predicate, so the dry run stopped at it. Hand back to the dry run, which will now find the
        // scan's outcome in the memos.
        if tokens.has_evaluated && self.feed.edit.is_none() {
            return Err((Halt::Answered, true));
        }
        Ok(outcome
            .is_some_and(|outcome| outcome.fits || self.error_in_scan.is_some_and(|at| outcome.reach >= at)))
    }

    fn call(&mut self, back: Place, nests: bool) -> Result<(), Self::Stop> {
        let (frame, is_for_dry_runs) = Frame::new(self.grammar, back, nests);
        self.stack.push((frame, is_for_dry_runs));
        self.dry_run_frames.extend(is_for_dry_runs.then_some(frame));
        self.depth += u32::from(frame.is_nested);
        if frame.recovers && self.runs_actions {
            let (action, start) = (self.grammar.detail(back.step - 1).target, self.feed.start());
            self.scopes.begin(action, start, &mut self.feed, self.act);
            if self.feed.index() < self.rehearsed.until && self.scopes.open.len() > self.rehearsed.depth {
                self.scopes.break_innermost();
            }
        }
        Ok(())
    }

    fn back(&mut self) -> Place {
        let (frame, is_for_dry_runs) = pop(&mut self.stack);
        self.dry_run_frames.truncate(self.dry_run_frames.len() - usize::from(is_for_dry_runs));
        self.depth -= u32::from(frame.is_nested);
        if frame.recovers && self.runs_actions {
            self.scopes.end(&mut self.feed, self.act);
            self.scopes_at_skipped = self.scopes_at_skipped.map(|open| open.min(self.scopes.open.len()));
        }
        frame.back
    }

    fn accept(&mut self) -> Self::Stop {
        (Halt::Done, false)
    }
}

/// The edited tokens, for the scans of the real parser, which can evaluate predicates.
struct Evaluating<'a, 'input, V> {
    feed: &'a mut Feed<'input, V>,
    act: Act<'a, 'input, V>,
    has_evaluated: bool,
}

impl<V: Default> Tokens for Evaluating<'_, '_, V> {
    const IS_FOR_RECOVERY: bool = true;

    fn kind(&mut self, position: usize) -> u16 {
        self.feed.edit.kind(&self.feed.tokens, position)
    }

    fn holds(&mut self, predicate: u16, position: usize) -> Option<bool> {
        let own = core::mem::replace(&mut self.feed.position, position);
        let answer = (self.act)(self.feed, Request::Run(predicate, Lexeme::default()));
        (self.feed.position, self.has_evaluated) = (own, true);
        Some(answer == Some(true))
    }
}
