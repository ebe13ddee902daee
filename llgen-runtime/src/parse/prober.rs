//! Scans: reading ahead without actions, to see whether a choice fits.
//!
//! A *probe* is a rule in the table that has the text of one choice, and ends by testing the next token. The prober
//! runs it with its stack on the heap, and backtracks after each probe that it meets on the way.
//!
//! It is a packrat parser, and so takes linear time. It remembers the outcome of every probe. Most text is scanned once,
//! so it remembers an ordinary call only in text that an earlier scan has read.
//!
//! To save memory, it also leaves out the calls that only bounded work can repeat: one that starts at the same token as
//! the remembered call around it, one that reads fewer than `WORTH_A_MEMO` tokens, and all but one turn of a loop in
//! each `LOOP_STRIDE` tokens.

use crate::error::{Language, ScanNotes};
use crate::lex::INVALID;
use crate::parse::{Address, Closed, NONE, Table, Test, Then, impossible, pop};
use alloc::vec::Vec;
use core::ops::Range;

const WORTH_A_MEMO: usize = 3;
const LOOP_STRIDE: usize = 32;
/// A scan that is nested this many times as deep as `max_depth` stops, and counts as fitting. The parser then gives
/// `TooDeep` in that choice.
const TIMES_MAX_DEPTH: u32 = 32;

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

/// The outcome of one call at one position. A long scan has one for every few tokens, so it is kept small.
#[derive(Clone, Copy)]
struct Memo {
    callee: Address,
    fits: bool,
    /// How many tokens it has read, and how many it has got past at the furthest.
    length: u32,
    reach: u32,
    /// The index of the previous memo for the same position, plus one.
    previous: u32,
    /// The levels that are closed at its end.
    closed: u64,
}

impl Memo {
    fn outcome(&self, start: usize) -> Outcome {
        Outcome { fits: self.fits, reach: start + self.reach as usize }
    }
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
    /// Each with the levels of nesting up to it.
    returns: Vec<(Address, u32)>,
    open: Vec<Open>,
    memos: Vec<Memo>,
    /// For each position from `first` on, the index of its latest memo, plus one.
    latest: Vec<u32>,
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
            return Some(memo.outcome(start));
        }
        self.notes.prepare(language);
        self.returns.clear();
        self.open.clear();
        let run =
            &mut Run { at: probe, position: start, reach: start, closed: Closed::default(), open_probes: 0 };
        self.begin(run, probe, Some(Backtrack { if_fits: probe, otherwise: probe, closed: run.closed }));
        let deepest = language.max_depth.saturating_mul(TIMES_MAX_DEPTH);
        loop {
            let fits = match self.advance(table, run, far_enough, deepest, tokens)? {
                Halt::Returned => true,
                Halt::Failed => false,
                Halt::TooDeep => return Some(self.give_up(run)),
                Halt::FarEnough => {
                    self.unread = self.unread.max(run.position + 1);
                    return Some(Outcome { fits: true, reach: run.position });
                }
            };
            if let Some(outcome) = self.end_calls(run, fits) {
                return Some(outcome);
            }
        }
    }

    /// Takes steps until the scan fails, or an `Open` call returns.
    #[inline]
    fn advance<T: Tokens>(
        &mut self,
        table: &Table<'_>,
        run: &mut Run,
        far_enough: usize,
        deepest: u32,
        tokens: &mut T,
    ) -> Option<Halt> {
        // Local copies stay in registers.
        let table = &Table { ..*table };
        let mut at = run.at;
        let mut kind = tokens.kind(run.position);
        loop {
            let step = &table.steps[usize::from(at.step)];
            if T::IS_FOR_RECOVERY {
                self.work += 1;
                if kind == NONE {
                    return Some(Halt::FarEnough);
                }
            }
            if step.token != NONE {
                if step.token != kind {
                    self.notes.demand(step.token, run.position + 1, run.closed);
                    return Some(Halt::Failed);
                }
                run.position += 1;
                if run.position >= far_enough && run.open_probes == 1 {
                    return Some(Halt::FarEnough);
                }
                kind = tokens.kind(run.position);
            }
            let next = at.with_step(at.step.wrapping_add(1));
            match step.then {
                Then::Next => at = next,
                Then::Predict(row) => at.step = table.prediction(row, kind),
                Then::Peek(row, ahead, note) => {
                    self.notes.note(note.into(), run.position + 1 + usize::from(ahead));
                    let kind = tokens.kind(run.position + usize::from(ahead));
                    at.step = table.prediction(row, if kind == NONE { INVALID } else { kind });
                }
                Then::Note(note) => {
                    self.notes.note(note.into(), run.position + 1);
                    at = next;
                }
                Then::NoteLevel(note) => {
                    self.notes.note(usize::from(note) + usize::from(at.level), run.position + 1);
                    at = next;
                }
                Then::Fail(note) => {
                    self.notes.fail(note.into(), run.position + 1, run.closed);
                    return Some(Halt::Failed);
                }
                Then::Close(level) => {
                    run.closed.close(level, run.position + 1);
                    at = next;
                }
                Then::If(test, to, otherwise) => {
                    let holds = match test {
                        Test::Level(level) => level >= at.level,
                        Test::Open(level) => run.closed.is_open(level, run.position + 1),
                        Test::Predicate(predicate) | Test::Peeking(predicate) => {
                            tokens.holds(predicate, run.position)?
                        }
                        Test::Fallback(_) => true,
                        Test::Scan(probe) => {
                            let Some(memo) = self.recall(at.with_step(probe), run.position) else {
                                let closed = core::mem::take(&mut run.closed);
                                let test = Backtrack {
                                    if_fits: at.with_step(to),
                                    otherwise: at.with_step(otherwise),
                                    closed,
                                };
                                at.step = probe;
                                self.begin(run, at, Some(test));
                                continue;
                            };
                            run.reach = run.reach.max(memo.outcome(run.position).reach);
                            memo.fits
                        }
                    };
                    at.step = if holds { to } else { otherwise };
                }
                Then::Call(to, level) | Then::Nest(to, level) | Then::Jump(to, level) => {
                    let is_jump = matches!(step.then, Then::Jump(..)) || table.is_tail_call(next);
                    if !is_jump {
                        let outer = self.returns.last().map_or(0, |&(_, depth)| depth);
                        let depth = outer + u32::from(matches!(step.then, Then::Nest(..)));
                        if depth > deepest {
                            return Some(Halt::TooDeep);
                        }
                        self.returns.push((next, depth));
                    }
                    at = at.entering(to, level);
                    let is_again = run.position < self.unread
                        && self.open.last().is_some_and(|open| open.start < run.position)
                        && run.closed.are_all_open(run.position + 1);
                    if let Some(halt) = is_again.then(|| self.call_again(run, at, is_jump)).flatten() {
                        return Some(halt);
                    }
                    // Most rules start by predicting, and doing so here saves a trip round the loop.
                    match table.steps[usize::from(at.step)].then {
                        Then::Predict(row) if kind != NONE => at.step = table.prediction(row, kind),
                        _ => {}
                    }
                }
                Then::Return if self.open.last().is_some_and(|open| open.height == self.returns.len()) => {
                    return Some(Halt::Returned);
                }
                Then::Return => at = pop(&mut self.returns).0,
                Then::Accept => impossible(),
            }
        }
    }

    /// Ends a scan that is too deep. The probes within it are so too, and need not find that out again.
    #[cold]
    fn give_up(&mut self, run: &Run) -> Outcome {
        let outcome = Outcome { fits: true, reach: run.position };
        self.unread = self.unread.max(run.position + 1);
        while let Some(open) = self.open.pop() {
            if open.test.is_some() {
                self.remember(&open, outcome, run);
            }
        }
        outcome
    }

    /// A call in text that has been read before. It ends at once if its outcome is known.
    #[inline]
    fn call_again(&mut self, run: &mut Run, callee: Address, is_jump: bool) -> Option<Halt> {
        let Some(memo) = self.recall(callee, run.position) else {
            let is_near =
                |open: &Open| open.height == self.returns.len() && run.position < open.start + LOOP_STRIDE;
            if !(is_jump && self.open.last().is_some_and(is_near)) {
                self.begin(run, callee, None);
            }
            return None;
        };
        run.reach = run.reach.max(memo.outcome(run.position).reach);
        run.position += memo.length as usize;
        run.closed = Closed::new(memo.closed, run.position + 1);
        Some(if memo.fits { Halt::Returned } else { Halt::Failed })
    }

    fn begin(&mut self, run: &mut Run, callee: Address, test: Option<Backtrack>) {
        let outer_reach = core::mem::replace(&mut run.reach, run.position);
        let height = self.returns.len();
        run.open_probes += usize::from(test.is_some());
        self.open.push(Open { callee, start: run.position, height, outer_reach, test });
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
        run.at = pop(&mut self.returns).0;
        None
    }

    #[inline]
    fn recall(&self, callee: Address, position: usize) -> Option<Memo> {
        let mut memo = self.memos[self.latest.get(position - self.first)?.checked_sub(1)? as usize];
        while memo.callee != callee {
            memo = self.memos[memo.previous.checked_sub(1)? as usize];
        }
        Some(memo)
    }

    fn remember(&mut self, open: &Open, outcome: Outcome, run: &Run) {
        let index = open.start - self.first;
        if self.latest.len() <= index {
            self.latest.resize(index + 1, 0);
        }
        let count = u32::try_from(self.memos.len() + 1).expect("capacity overflow: more than 2^32 memos");
        self.memos.push(Memo {
            callee: open.callee,
            fits: outcome.fits,
            length: (run.position - open.start) as u32,
            reach: (outcome.reach - open.start) as u32,
            previous: core::mem::replace(&mut self.latest[index], count),
            closed: run.closed.at(run.position + 1),
        });
    }
}

enum Halt {
    Returned,
    Failed,
    FarEnough,
    TooDeep,
}
