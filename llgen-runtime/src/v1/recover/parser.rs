//! The real parser, which follows the dry run. It runs actions, builds the tree, and gives each rule that contains an
//! error its `#[recover]` value.

use crate::v1::cursor::{Input, Lexeme};
use crate::v1::expected::Closed;
use crate::v1::machine::{Host, NONE, Place, Step, Table, execute, pop};
use crate::v1::prober::{Prober, Tokens};
use crate::v1::recover::Resilient;
use crate::v1::recover::dry_run::{Base, Config, Frame};
use crate::v1::recover::edited::AfterEdit;
use crate::v1::recover::feed::{Edit, Feed};
use crate::v1::recover::tree_builder::TreeBuilder;
use crate::v1::{END, span};
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

/// What the parser asks of the generated code, which owns the value stacks.
pub enum Request<'a, V> {
    /// Run an action with the token that its step matched. A `#[recover]` action gets the rule's span instead.
    Run(u16, Lexeme<V>),
    /// Append the height of each value stack.
    Measure(&'a mut Vec<usize>),
    /// Truncate each value stack to a height that `Measure` gave.
    Cut(&'a [usize]),
}

pub(crate) type Act<'a, 'input, V> = &'a mut dyn FnMut(&mut Feed<'input, V>, Request<'_, V>) -> Option<bool>;

/// Why the parser stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Halt {
    Done,
    Paused,
    /// It has evaluated a predicate and gone back to the start of that decision, so that a dry run can use the result.
    Answered,
    /// The token does not fit; it is back at the start of that decision.
    Stuck,
}

/// A rule with `#[recover]` that is being parsed. The outermost scope stands for the whole input.
struct Scope {
    action: u16,
    start: usize,
    /// The index in `Parser::heights` of the value stacks' heights when the rule began.
    heights: usize,
    /// It contains an error, so its actions no longer run.
    is_broken: bool,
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
    act: Act<'a, 'input, V>,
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
    scopes: Vec<Scope>,
    heights: Vec<usize>,
    /// After an edit that only deletes: how many scopes have stayed open since the deleted tokens. The next token that
    /// is read clears it.
    scopes_at_skipped: Option<usize>,
    /// Whether the skipped tokens of the edit are still ahead.
    skipped_ahead: bool,
    until: usize,
}

impl<'a, 'input, V: Default> Parser<'a, 'input, V> {
    pub(super) fn new(
        grammar: &'a Resilient,
        start: u16,
        feed: Feed<'input, V>,
        act: Act<'a, 'input, V>,
        builds_tree: bool,
    ) -> Self {
        let place = Place { step: start, level: 0 };
        Self {
            grammar,
            feed,
            notes: vec![0; grammar.language.notes.len()],
            predicate_failed: false,
            tree: builds_tree.then(TreeBuilder::default),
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
            scopes: vec![Scope { action: NONE, start: 0, heights: 0, is_broken: false }],
            heights: Vec::new(),
            scopes_at_skipped: None,
            skipped_ahead: false,
            until: 0,
        }
    }

    pub(super) fn has_value(&self) -> bool {
        !self.scopes[0].is_broken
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
            began: usize::MAX,
            ended: usize::MAX,
            after_edit: AfterEdit::default(),
        }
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
            self.scopes_at_skipped = (edit.end() == edit.at).then_some(self.scopes.len());
            if let Some(tree) = &mut self.tree {
                tree.skip(edit.at..edit.at + edit.skip);
            }
        }
        if self.feed.position >= self.until { Err((Halt::Paused, false)) } else { Ok(self.feed.kind(0)) }
    }

    fn read(&mut self, index: u16, token: u16) -> Lexeme<V> {
        let lexeme = self.feed.advance();
        if let Some(tree) = &mut self.tree {
            tree.count(lexeme.is_some());
        }
        // Deleted tokens are an error in the rule that spans them, but not in one that begins after them.
        let spans_skipped = self.scopes_at_skipped.take().is_some_and(|open| self.scopes.len() <= open);
        let lacks_value = lexeme.is_none() && token != END && !self.grammar.detail(index).is_omissible;
        if lacks_value || self.scopes.len() > 1 && (spans_skipped || lexeme.is_none()) {
            self.break_scope();
        }
        lexeme.unwrap_or_default()
    }

    fn break_scope(&mut self) {
        self.scopes.last_mut().into_iter().for_each(|scope| scope.is_broken = true);
    }

    fn run_action(&mut self, action: u16, lexeme: Lexeme<V>) {
        let runs = self.scopes.last().is_some_and(|scope| !scope.is_broken);
        if runs && (self.act)(&mut self.feed, Request::Run(action, lexeme)).is_none() {
            self.break_scope();
        }
    }

    fn end_scope(&mut self) {
        let scope = pop(&mut self.scopes);
        self.scopes_at_skipped = self.scopes_at_skipped.map(|open| open.min(self.scopes.len()));
        if scope.is_broken {
            (self.act)(&mut self.feed, Request::Cut(&self.heights[scope.heights..]));
            let span = span(scope.start, self.feed.end());
            self.run_action(scope.action, Lexeme { start: span.start, end: span.end, ..Lexeme::default() });
        }
        self.heights.truncate(scope.heights);
    }
}

impl<V: Default> Host for Parser<'_, '_, V> {
    /// The flag says whether to go back to the start of the decision.
    type Stop = (Halt, bool);

    fn perform(&mut self, index: u16, step: &Step) -> Result<(), Self::Stop> {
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
            self.run_action(step.action, lexeme);
        }
        if let Some(tree) = &mut self.tree {
            tree.apply(self.grammar.detail(index).tree, &self.feed);
        }
        Ok(())
    }

    fn predict(&mut self, table: &Table, at: Place, row: u16) -> Result<u16, Self::Stop> {
        self.decision = at;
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
        let answer = (self.act)(&mut self.feed, Request::Run(predicate, Lexeme::default()));
        self.answers.push((predicate, answer == Some(true)));
        self.predicate_failed |= answer != Some(true);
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
        if frame.recovers {
            let action = self.grammar.detail(back.step - 1).target;
            self.scopes.push(Scope {
                action,
                start: self.feed.start(),
                heights: self.heights.len(),
                is_broken: false,
            });
            (self.act)(&mut self.feed, Request::Measure(&mut self.heights));
        }
        Ok(())
    }

    fn back(&mut self) -> Place {
        let (frame, is_for_dry_runs) = pop(&mut self.stack);
        self.dry_run_frames.truncate(self.dry_run_frames.len() - usize::from(is_for_dry_runs));
        self.depth -= u32::from(frame.is_nested);
        if frame.recovers {
            self.end_scope();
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
