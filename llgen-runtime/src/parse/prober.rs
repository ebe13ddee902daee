//! Scans: reading ahead without actions, to see whether a choice fits.
//!
//! A *probe* is a rule in the table that has the text of one choice, and ends by testing the next token. The prober
//! runs it with its stack on the heap, and backtracks after each probe that it meets on the way.
//!
//! It is a packrat parser, and so takes linear time. It remembers the outcome of every probe. Most text is scanned once,
//! so it remembers an ordinary call only in text that an earlier scan has read.
//!
//! To save memory, it also leaves out two kinds of call, which only bounded work can repeat: one that starts at the
//! same token as the remembered call around it, and one that reads fewer than `WORTH_A_MEMO` tokens.

use crate::error::{Language, ScanNotes};
use crate::lex::INVALID;
use crate::parse::{Address, Closed, NONE, Table, Test, Then, impossible};
use alloc::vec::Vec;
use core::ops::Range;

const WORTH_A_MEMO: usize = 2;

/// The input of a scan. A position is the number of a token, from 0.
pub(crate) trait Tokens {
    /// If set, steps are counted in `Prober::work`, and a scan succeeds once it reaches a wildcard (the kind `NONE`).
    const IS_FOR_RECOVERY: bool;

    fn kind(&mut self, position: usize) -> u16;
    /// `None` if the predicate cannot be evaluated, which ends the scan without an outcome.
    fn holds(&mut self, predicate: u16, position: usize) -> Option<bool>;
}

#[derive(Clone, Copy)]
pub(crate) struct Outcome {
    pub(crate) fits: bool,
    /// The furthest position that the scan got to.
    pub(crate) reach: usize,
}

/// The outcome of one call at one position.
#[derive(Clone, Copy)]
struct Memo {
    callee: Address,
    outcome: Outcome,
    end: usize,
    closed: Closed,
    /// The index of the previous memo for the same position, plus one.
    previous: usize,
}

/// A call whose outcome is to be remembered.
struct Open {
    callee: Address,
    start: usize,
    /// How many returns are below it.
    height: usize,
    outer_reach: usize,
    test: Option<Backtrack>,
}

/// Where to go on after a probe, back at its start.
#[derive(Clone, Copy)]
struct Backtrack {
    if_fits: Address,
    otherwise: Address,
    closed: Closed,
}

#[derive(Default)]
pub(crate) struct Prober {
    pub(crate) notes: ScanNotes,
    /// The steps taken, for callers that keep a budget.
    pub(crate) work: usize,
    returns: Vec<Address>,
    open: Vec<Open>,
    memos: Vec<Memo>,
    /// For each position from `first` on, the index of its latest memo, plus one.
    latest: Vec<usize>,
    first: usize,
    /// No finished scan has got to this position.
    pub(crate) unread: usize,
}

/// The registers of one scan.
struct Run {
    at: Address,
    position: usize,
    /// The furthest position since the innermost `Open` began, not counting `position`.
    reach: usize,
    closed: Closed,
    open_probes: usize,
}

impl Prober {
    /// No scan will start before `position`. The memos are dropped once half of them lie before it.
    pub(crate) fn forget_before(&mut self, position: usize) {
        if 2 * position.saturating_sub(self.first) >= self.latest.len() {
            self.restart_at(position);
        }
    }

    /// Forgets all that it knows, since the tokens have changed.
    pub(crate) fn reset(&mut self, position: usize) {
        self.restart_at(position);
        self.unread = 0;
        self.notes.clear();
    }

    /// Drops the memos, and keeps new ones from `position` on.
    pub(crate) fn restart_at(&mut self, position: usize) {
        self.memos.clear();
        self.latest.clear();
        self.first = position;
    }

    /// Runs `probe` from position `start`. It also succeeds once it has got to position `far_enough`.
    pub(crate) fn scan<T: Tokens>(
        &mut self,
        table: &Table<'_>,
        language: &Language<'_>,
        probe: Address,
        Range { start, end: far_enough }: Range<usize>,
        tokens: &mut T,
    ) -> Option<Outcome> {
        if start < self.first {
            self.restart_at(start);
        } else if let Some(memo) = self.recall(probe, start) {
            return Some(memo.outcome);
        }
        self.notes.prepare(language);
        self.returns.clear();
        self.open.clear();
        let run =
            &mut Run { at: probe, position: start, reach: start, closed: Closed::default(), open_probes: 0 };
        self.begin(run, Some(Backtrack { if_fits: probe, otherwise: probe, closed: run.closed }));
        let mut kind = tokens.kind(start);
        loop {
            let fits = match self.advance(table, run, &mut kind, far_enough, tokens)? {
                Halt::Returned => true,
                Halt::Failed => false,
                Halt::FarEnough => {
                    self.unread = self.unread.max(run.position + 1);
                    return Some(Outcome { fits: true, reach: run.position });
                }
            };
            if let Some(outcome) = self.end_calls(run, fits) {
                return Some(outcome);
            }
            kind = tokens.kind(run.position);
        }
    }

    /// Takes steps until the scan fails, or an `Open` call returns. `kind` is that of the current token.
    #[inline]
    fn advance<T: Tokens>(
        &mut self,
        table: &Table<'_>,
        run: &mut Run,
        kind: &mut u16,
        far_enough: usize,
        tokens: &mut T,
    ) -> Option<Halt> {
        loop {
            let step = &table.steps[usize::from(run.at.step)];
            if T::IS_FOR_RECOVERY {
                self.work += 1;
                if *kind == NONE {
                    return Some(Halt::FarEnough);
                }
            }
            if step.token != NONE {
                if step.token != *kind {
                    self.notes.demand(step.token, run.position + 1, run.closed);
                    return Some(Halt::Failed);
                }
                run.position += 1;
                if run.position >= far_enough && run.open_probes == 1 {
                    return Some(Halt::FarEnough);
                }
                *kind = tokens.kind(run.position);
            }
            let next = run.at.with_step(run.at.step.wrapping_add(1));
            let stamp = run.position + 1;
            run.at = match step.then {
                Then::Next => next,
                Then::Predict(row) => run.at.with_step(table.prediction(row, *kind)),
                Then::Peek(row, ahead, note) => {
                    self.notes.note(note.into(), stamp + usize::from(ahead));
                    let kind = tokens.kind(run.position + usize::from(ahead));
                    run.at.with_step(table.prediction(row, if kind == NONE { INVALID } else { kind }))
                }
                Then::Note(note) => {
                    self.notes.note(note.into(), stamp);
                    next
                }
                Then::NoteLevel(note) => {
                    self.notes.note(usize::from(note) + usize::from(run.at.level), stamp);
                    next
                }
                Then::Fail(note) => {
                    self.notes.fail(note.into(), stamp, run.closed);
                    return Some(Halt::Failed);
                }
                Then::Close(level) => {
                    run.closed.close(level, stamp);
                    next
                }
                Then::If(test, to, otherwise) => {
                    let (if_fits, otherwise) = (run.at.with_step(to), run.at.with_step(otherwise));
                    let holds = match test {
                        Test::Level(level) => level >= run.at.level,
                        Test::Open(level) => run.closed.is_open(level, stamp),
                        Test::Predicate(predicate) | Test::Peeking(predicate) => {
                            tokens.holds(predicate, run.position)?
                        }
                        Test::Fallback(_) => true,
                        Test::Scan(probe) => {
                            run.at.step = probe;
                            let Some(memo) = self.recall(run.at, run.position) else {
                                let closed = core::mem::take(&mut run.closed);
                                self.begin(run, Some(Backtrack { if_fits, otherwise, closed }));
                                continue;
                            };
                            run.reach = run.reach.max(memo.outcome.reach);
                            memo.outcome.fits
                        }
                    };
                    if holds { if_fits } else { otherwise }
                }
                Then::Call(to, level) | Then::Nest(to, level) | Then::Jump(to, level) => {
                    if !matches!(step.then, Then::Jump(..)) && !table.is_tail_call(next) {
                        self.returns.push(next);
                    }
                    run.at = run.at.entering(to, level);
                    let is_again = run.position < self.unread
                        && run.closed.are_all_open(stamp)
                        && self.open.last().is_some_and(|open| open.start < run.position);
                    if let Some(halt) = is_again.then(|| self.call_again(run)).flatten() {
                        return Some(halt);
                    }
                    continue;
                }
                Then::Return if self.open.last().is_some_and(|open| open.height == self.returns.len()) => {
                    return Some(Halt::Returned);
                }
                Then::Return => self.returns.pop().unwrap_or_else(|| impossible()),
                Then::Accept => impossible(),
            };
        }
    }

    /// A call in text that has been read before. It ends at once if its outcome is known.
    fn call_again(&mut self, run: &mut Run) -> Option<Halt> {
        let Some(memo) = self.recall(run.at, run.position) else {
            self.begin(run, None);
            return None;
        };
        run.position = memo.end;
        run.closed = memo.closed;
        run.reach = run.reach.max(memo.outcome.reach);
        Some(if memo.outcome.fits { Halt::Returned } else { Halt::Failed })
    }

    fn begin(&mut self, run: &mut Run, test: Option<Backtrack>) {
        let outer_reach = core::mem::replace(&mut run.reach, run.position);
        let height = self.returns.len();
        run.open_probes += usize::from(test.is_some());
        self.open.push(Open { callee: run.at, start: run.position, height, outer_reach, test });
    }

    /// Ends the calls that a return or a failure ends, and finds where to go on. Gives the outcome of the whole scan
    /// if that is among them.
    fn end_calls(&mut self, run: &mut Run, fits: bool) -> Option<Outcome> {
        while let Some(open) = self.open.pop_if(|open| !fits || open.height == self.returns.len()) {
            let outcome = Outcome { fits, reach: run.reach.max(run.position) };
            if open.test.is_some() || outcome.reach - open.start >= WORTH_A_MEMO {
                self.remember(&open, outcome, run);
            }
            run.reach = outcome.reach.max(open.outer_reach);
            let Some(test) = open.test else { continue };
            self.unread = self.unread.max(outcome.reach + 1);
            self.returns.truncate(open.height);
            run.at = if fits { test.if_fits } else { test.otherwise };
            if fits {
                self.notes.fit(run.position + 1);
            }
            run.position = open.start;
            run.closed = test.closed;
            run.open_probes -= 1;
            return (run.open_probes == 0).then_some(outcome);
        }
        run.at = self.returns.pop().unwrap_or_else(|| impossible());
        None
    }

    #[inline]
    fn recall(&self, callee: Address, position: usize) -> Option<Memo> {
        let mut memo = self.memos[self.latest.get(position - self.first)?.checked_sub(1)?];
        while memo.callee != callee {
            memo = self.memos[memo.previous.checked_sub(1)?];
        }
        Some(memo)
    }

    fn remember(&mut self, open: &Open, outcome: Outcome, run: &Run) {
        let index = open.start - self.first;
        if self.latest.len() <= index {
            self.latest.resize(index + 1, 0);
        }
        let previous = core::mem::replace(&mut self.latest[index], self.memos.len() + 1);
        self.memos.push(Memo {
            callee: open.callee,
            outcome,
            end: run.position,
            closed: run.closed,
            previous,
        });
    }
}

enum Halt {
    Returned,
    Failed,
    FarEnough,
}
