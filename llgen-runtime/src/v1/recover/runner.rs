//! The real run: it runs actions, builds the tree, and gives broken rules their `#[recover]` values.

use crate::v1::cursor::{Input, Lexeme};
use crate::v1::expected::Closed;
use crate::v1::machine::{Host, NONE, Place, Step, Table, execute, pop};
use crate::v1::prober::{Prober, Tokens};
use crate::v1::recover::Resilient;
use crate::v1::recover::feed::{Edit, Feed};
use crate::v1::recover::scout::{Frame, Ground, Trail};
use crate::v1::recover::tree_builder::TreeBuilder;
use crate::v1::{END, span};
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

/// What the runner asks of the generated code that keeps the values.
pub enum Request<'a, V> {
    /// Run an action with the token that its step matched. A `#[recover]` action gets the rule's span instead.
    Run(u16, Lexeme<V>),
    /// Append the height of each value stack.
    Measure(&'a mut Vec<usize>),
    /// Cut each value stack back to its height.
    Cut(&'a [usize]),
}

type Act<'a, 'input, V> = &'a mut dyn FnMut(&mut Feed<'input, V>, Request<'_, V>) -> Option<bool>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Halt {
    Done,
    Paused,
    /// It has evaluated a predicate, and is back at the start of that decision.
    Answered,
    /// The token does not fit; it is back at the start of that decision.
    Stuck,
}

/// A rule with `#[recover]` that is being parsed. The outermost scope stands for the whole input.
struct Scope {
    action: u16,
    start: usize,
    /// Where the heights of the value stacks at its start are kept.
    heights: usize,
    /// Its actions no longer run.
    is_broken: bool,
}

pub(super) struct Runner<'a, 'input, V> {
    pub(super) grammar: &'a Resilient,
    pub(super) feed: Feed<'input, V>,
    pub(super) notes: Vec<usize>,
    /// Whether a predicate has been false since the last edit began.
    pub(super) was_refused: bool,
    pub(super) tree: Option<TreeBuilder>,
    /// Shared with the scouts that go ahead of it. During an edit, it has one for the edited tokens.
    pub(super) prober: Option<Box<Prober>>,
    /// The position of an error that lies within a scan. A choice whose scan gets that far is taken.
    pub(super) error_in_scan: Option<usize>,
    act: Act<'a, 'input, V>,
    place: Place,
    /// The start of the last decision.
    decision: Place,
    /// Every frame, and whether scouts need it.
    stack: Vec<(Frame, bool)>,
    scouted_frames: Vec<Frame>,
    depth: u32,
    closed: Closed,
    answers: Vec<(u16, bool)>,
    scopes: Vec<Scope>,
    heights: Vec<usize>,
    /// How many scopes were open when the skipped tokens came, until the next token is read.
    scopes_at_junk: Option<usize>,
    /// Whether the skipped tokens of the edit are still ahead.
    junk_ahead: bool,
    until: usize,
}

impl<'a, 'input, V: Default> Runner<'a, 'input, V> {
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
            was_refused: false,
            tree: builds_tree.then(TreeBuilder::default),
            prober: None,
            error_in_scan: None,
            act,
            place,
            decision: place,
            stack: Vec::new(),
            scouted_frames: Vec::new(),
            depth: 0,
            closed: Closed::default(),
            answers: Vec::new(),
            scopes: vec![Scope { action: NONE, start: 0, heights: 0, is_broken: false }],
            heights: Vec::new(),
            scopes_at_junk: None,
            junk_ahead: false,
            until: 0,
        }
    }

    pub(super) fn has_value(&self) -> bool {
        !self.scopes[0].is_broken
    }

    pub(super) fn ground(&self) -> Ground<'_> {
        Ground {
            grammar: self.grammar,
            kinds: &self.feed.kinds,
            frames: &self.scouted_frames,
            answers: &self.answers,
        }
    }

    pub(super) fn trail(&self) -> Trail {
        Trail {
            place: self.place,
            position: self.feed.position,
            shared: self.scouted_frames.len(),
            own: Vec::new(),
            depth: self.depth,
            closed: self.closed,
            has_moved: false,
            scanned_to: 0,
            began: usize::MAX,
            ended: usize::MAX,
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

    /// Parses the edited tokens, after which positions are indices again.
    pub(super) fn run_through(&mut self, edit: Edit) -> Halt {
        (self.feed.edit, self.junk_ahead, self.was_refused) = (edit, edit.skip > 0, false);
        let (mut halt, unedited) = (Halt::Answered, self.prober.take());
        while halt == Halt::Answered {
            halt = self.run(edit.end());
        }
        (self.feed.position, self.feed.edit) = (self.feed.index(), Edit::NONE);
        (self.closed, self.junk_ahead) = (Closed::default(), false);
        self.prober = unedited;
        self.answers.clear();
        self.notes.fill(0);
        halt
    }

    fn current(&mut self) -> Result<u16, (Halt, bool)> {
        let edit = self.feed.edit;
        if self.junk_ahead && self.feed.position == edit.at {
            self.junk_ahead = false;
            self.scopes_at_junk = (edit.end() == edit.at).then_some(self.scopes.len());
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
        // Skipped tokens break the rule that goes on across them, but not one that begins after them.
        let spans_junk = self.scopes_at_junk.take().is_some_and(|open| self.scopes.len() <= open);
        let is_in_doubt = lexeme.is_none() && token != END && !self.grammar.detail(index).is_spare;
        if is_in_doubt || self.scopes.len() > 1 && (spans_junk || lexeme.is_none()) {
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
        self.scopes_at_junk = self.scopes_at_junk.map(|open| open.min(self.scopes.len()));
        if scope.is_broken {
            (self.act)(&mut self.feed, Request::Cut(&self.heights[scope.heights..]));
            let span = span(scope.start, self.feed.end());
            self.run_action(scope.action, Lexeme { start: span.start, end: span.end, ..Lexeme::default() });
        }
        self.heights.truncate(scope.heights);
    }
}

impl<V: Default> Host for Runner<'_, '_, V> {
    /// The second part says whether to go back to the start of the decision.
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
        self.was_refused |= answer != Some(true);
        Err((Halt::Answered, true))
    }

    fn scan(&mut self, probe: Place, _: Place) -> Result<bool, Self::Stop> {
        let (grammar, position) = ((self.grammar.table, self.grammar.language), self.feed.position);
        let prober = self.prober.get_or_insert_with(|| Prober::starting_at(position));
        let tokens = &mut Evaluating { feed: &mut self.feed, act: &mut *self.act, has_evaluated: false };
        let outcome = prober.scan(grammar, probe, (position, usize::MAX), tokens);
        // The scout could not go past this scan. Now it finds the outcome among the memos.
        if tokens.has_evaluated && self.feed.edit.is_none() {
            return Err((Halt::Answered, true));
        }
        Ok(outcome
            .is_some_and(|outcome| outcome.fits || self.error_in_scan.is_some_and(|at| outcome.reach >= at)))
    }

    fn call(&mut self, back: Place, nests: bool) -> Result<(), Self::Stop> {
        let (frame, is_scouted) = Frame::new(self.grammar, back, nests);
        self.stack.push((frame, is_scouted));
        self.scouted_frames.extend(is_scouted.then_some(frame));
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
        let (frame, is_scouted) = pop(&mut self.stack);
        self.scouted_frames.truncate(self.scouted_frames.len() - usize::from(is_scouted));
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

/// The tokens as the runner's scans see them.
struct Evaluating<'a, 'input, V> {
    feed: &'a mut Feed<'input, V>,
    act: Act<'a, 'input, V>,
    has_evaluated: bool,
}

impl<V: Default> Tokens for Evaluating<'_, '_, V> {
    const IS_FOR_RECOVERY: bool = true;

    fn kind(&mut self, position: usize) -> u16 {
        self.feed.edit.kind(&self.feed.kinds, position)
    }

    fn holds(&mut self, predicate: u16, position: usize) -> Option<bool> {
        let own = core::mem::replace(&mut self.feed.position, position);
        let answer = (self.act)(self.feed, Request::Run(predicate, Lexeme::default()));
        (self.feed.position, self.has_evaluated) = (own, true);
        Some(answer == Some(true))
    }
}
