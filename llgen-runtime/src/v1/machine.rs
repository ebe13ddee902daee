//! The predictive pushdown automaton.
//!
//! A table holds every alternative as a sequence of steps. Where the textbook automaton pushes the symbols of a
//! right-hand side, this one pushes a return address: the step at which the caller continues.

use crate::v1::cursor::{Cursor, Lexeme, Lexer};
use crate::v1::{INVALID, impossible};
use alloc::vec::Vec;
use core::convert::Infallible;

/// For a step without a token or an action.
pub const NONE: u16 = u16::MAX;
/// For a call that passes on its caller's precedence level.
pub const SAME_LEVEL: u8 = u8::MAX;

pub struct Table {
    pub steps: &'static [Step],
    /// For each decision a row, with the step to go to for each token.
    pub predictions: &'static [u16],
    pub token_count: usize,
}

/// Match `token`, run `action`, and `then` go somewhere. A step that predicts or tests does nothing else.
#[derive(Clone, Copy)]
pub struct Step {
    pub token: u16,
    pub action: u16,
    pub then: Then,
}

pub const fn step(token: u16, action: u16, then: Then) -> Step {
    Step { token, action, then }
}

/// The fields have no names, so that a generated step fits on a line. `to` is a step.
#[derive(Clone, Copy, Debug)]
// A tag of its own is quicker to dispatch on than one that is packed into `Test`.
#[repr(u8)]
pub enum Then {
    Next,
    /// `(row)`: choose an alternative by the current token.
    Predict(u16),
    /// `(row, ahead, note)`: go on choosing by a later token.
    Peek(u16, u8, u16),
    /// `(test, to, otherwise)`
    If(Test, u16, u16),
    /// `(note)`: a nullable branch is being taken; record that the note's tokens could have come here.
    Note(u16),
    /// `(note)`: the same in an operator loop, where the note is `note` plus the current precedence level.
    NoteLevel(u16),
    /// `(note)`: a syntax error, where the note's tokens were expected.
    Fail(u16),
    /// `(level)`: end the right operand of a non-associative operator.
    Close(u8),
    /// `(to, level)`
    Call(u16, u8),
    /// `(to, level)`: a call that counts towards `max_depth`.
    Nest(u16, u8),
    /// `(to, level)`: a tail call.
    Jump(u16, u8),
    Return,
    Accept,
}

#[derive(Clone, Copy, Debug)]
pub enum Test {
    /// An operator of this precedence level may come here.
    Level(u8),
    /// This non-associative level has not just been closed.
    Open(u8),
    /// The user's predicate, which runs as this action.
    Predicate(u16),
    /// A scan succeeds. It runs the *probe* that starts at this step: the symbols of a branch, without actions. Only
    /// tables for `v2` and later have this and `Fallback`.
    Scan(u16),
    /// For the branch that remains when the scans of the others have failed: its own probe gets at least as far as they
    /// did. If not, the syntax error is inside one of those branches, and this branch's actions must not run.
    Fallback(u16),
}

/// The automaton's program counter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) step: u16,
    /// The lowest precedence level that may come.
    pub(crate) level: u8,
}

impl Place {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn with_step(self, step: u16) -> Self {
        Self { step, ..self }
    }

    /// The start of a rule that is called from here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn entering(self, step: u16, level: u8) -> Self {
        Self { step, level: if level == SAME_LEVEL { self.level } else { level } }
    }
}

/// What the automaton runs on: plain parsing, parsing with recovery, a dry run, or a sprint.
pub(super) trait Host {
    type Stop;

    /// Matches the step's token, if any, and runs its action. If it stops at the token, the step can be run again
    /// later.
    fn perform(&mut self, index: u16, step: &Step) -> Result<(), Self::Stop>;
    fn predict(&mut self, table: &Table, at: Place, row: u16) -> Result<u16, Self::Stop>;
    fn peek(&mut self, ahead: usize) -> u16;
    fn note(&mut self, note: usize, ahead: usize);
    fn fail(&mut self) -> Self::Stop;
    fn is_open(&self, level: u8) -> bool;
    fn close(&mut self, level: u8);
    fn test(&mut self, predicate: u16, otherwise: Place) -> Result<bool, Self::Stop>;
    fn scan(&mut self, probe: Place, otherwise: Place) -> Result<bool, Self::Stop>;
    /// Only plain parsing needs this test: recovery finds errors by a dry run, before any action runs.
    fn may_fall_back(&mut self, _probe: Place) -> Result<bool, Self::Stop> {
        Ok(true)
    }
    /// Saves the caller's place, which is at the step after the call.
    fn call(&mut self, back: Place, nests: bool) -> Result<(), Self::Stop>;
    /// Pops the place that `call` saved.
    fn back(&mut self) -> Place;
    fn accept(&mut self) -> Self::Stop;
}

impl Table {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn prediction(&self, row: u16, kind: u16) -> u16 {
        self.predictions[usize::from(row) * self.token_count + usize::from(kind)]
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn execute<H: Host>(table: &Table, host: &mut H, at: &mut Place) -> Result<Infallible, H::Stop> {
    // The host's stores cannot alias a local copy, so it stays in registers.
    let table = &Table { ..*table };
    loop {
        let step = &table.steps[usize::from(at.step)];
        host.perform(at.step, step)?;
        let next = at.step.wrapping_add(1);
        match step.then {
            Then::Next => at.step = next,
            Then::Predict(row) => at.step = host.predict(table, *at, row)?,
            Then::Peek(row, ahead, note) => {
                host.note(note.into(), ahead.into());
                let kind = host.peek(ahead.into());
                at.step = table.prediction(row, if kind == NONE { INVALID } else { kind });
            }
            Then::If(test, to, otherwise) => {
                let holds = match test {
                    Test::Level(level) => level >= at.level,
                    Test::Open(level) => host.is_open(level),
                    Test::Predicate(predicate) => host.test(predicate, at.with_step(otherwise))?,
                    Test::Scan(probe) => host.scan(at.with_step(probe), at.with_step(otherwise))?,
                    Test::Fallback(probe) => host.may_fall_back(at.with_step(probe))?,
                };
                at.step = if holds { to } else { otherwise };
            }
            Then::Note(note) => {
                host.note(note.into(), 0);
                at.step = next;
            }
            Then::NoteLevel(note) => {
                host.note(usize::from(note) + usize::from(at.level), 0);
                at.step = next;
            }
            Then::Fail(note) => {
                host.note(note.into(), 0);
                return Err(host.fail());
            }
            Then::Close(level) => {
                host.close(level);
                at.step = next;
            }
            Then::Call(to, level) => {
                host.call(at.with_step(next), false)?;
                *at = at.entering(to, level);
                predict_at_once(table, host, at)?;
            }
            Then::Nest(to, level) => {
                host.call(at.with_step(next), true)?;
                *at = at.entering(to, level);
                predict_at_once(table, host, at)?;
            }
            Then::Jump(to, level) => {
                *at = at.entering(to, level);
                predict_at_once(table, host, at)?;
            }
            Then::Return => *at = host.back(),
            Then::Accept => return Err(host.accept()),
        }
    }
}

/// Most rules start by predicting, and doing so here saves a trip round the loop.
#[cfg_attr(not(debug_assertions), inline(always))]
fn predict_at_once<H: Host>(table: &Table, host: &mut H, at: &mut Place) -> Result<(), H::Stop> {
    if let Then::Predict(row) = table.steps[usize::from(at.step)].then {
        at.step = host.predict(table, *at, row)?;
    }
    Ok(())
}

/// Parses from step `start` until the entry rule ends, or gives `None` at the first error.
///
/// `act` runs an action on the value stacks, given the token that its step matched. It returns `None` if the action
/// failed, and for a predicate its result.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run<'input, L: Lexer, N: AsMut<[usize]>>(
    table: &Table,
    start: u16,
    cursor: &mut Cursor<'input, L, N>,
    act: impl FnMut(&mut Cursor<'input, L, N>, u16, Lexeme<L::Value>) -> Option<bool>,
) -> Option<()> {
    run_with_scans(table, start, cursor, act, |_, _, _, _| impossible())
}

/// `scan` gets the cursor, `act`, a probe, and whether that is for `Test::Fallback`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn run_with_scans<'input, L: Lexer, N: AsMut<[usize]>, A>(
    table: &Table,
    start: u16,
    cursor: &mut Cursor<'input, L, N>,
    act: A,
    scan: impl FnMut(&mut Cursor<'input, L, N>, &mut A, Place, bool) -> Option<bool>,
) -> Option<()>
where
    A: FnMut(&mut Cursor<'input, L, N>, u16, Lexeme<L::Value>) -> Option<bool>,
{
    let mut host = Plain { cursor, act, scan, stack: Vec::new() };
    let Err(outcome) = execute(table, &mut host, &mut Place { step: start, level: 0 });
    outcome
}

struct Plain<'a, C, A, S> {
    cursor: &'a mut C,
    act: A,
    scan: S,
    stack: Vec<(Place, bool)>,
}

impl<'input, L, N, A, S> Host for Plain<'_, Cursor<'input, L, N>, A, S>
where
    L: Lexer,
    N: AsMut<[usize]>,
    A: FnMut(&mut Cursor<'input, L, N>, u16, Lexeme<L::Value>) -> Option<bool>,
    S: FnMut(&mut Cursor<'input, L, N>, &mut A, Place, bool) -> Option<bool>,
{
    type Stop = Option<()>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn perform(&mut self, _: u16, step: &Step) -> Result<(), Option<()>> {
        let lexeme = if step.token == NONE {
            Lexeme::default()
        } else {
            self.cursor.expect(step.token).ok_or(None)?
        };
        if step.action != NONE {
            (self.act)(self.cursor, step.action, lexeme).ok_or(None)?;
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn predict(&mut self, table: &Table, _: Place, row: u16) -> Result<u16, Option<()>> {
        Ok(table.prediction(row, self.cursor.kind()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn peek(&mut self, ahead: usize) -> u16 {
        if L::LOOKS_AHEAD { self.cursor.peek(ahead) } else { impossible() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn note(&mut self, note: usize, ahead: usize) {
        self.cursor.note(note, ahead);
    }

    fn fail(&mut self) -> Option<()> {
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_open(&self, level: u8) -> bool {
        self.cursor.is_open(level)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, level: u8) {
        self.cursor.close(level);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test(&mut self, predicate: u16, _: Place) -> Result<bool, Option<()>> {
        // `LOOKS_AHEAD` is true in every grammar with predicates. For the others this call is compiled out, which
        // avoids inlining all their actions a second time.
        if L::LOOKS_AHEAD {
            (self.act)(self.cursor, predicate, Lexeme::default()).ok_or(None)
        } else {
            impossible()
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan(&mut self, probe: Place, _: Place) -> Result<bool, Option<()>> {
        (self.scan)(self.cursor, &mut self.act, probe, false).ok_or(None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn may_fall_back(&mut self, probe: Place) -> Result<bool, Option<()>> {
        (self.scan)(self.cursor, &mut self.act, probe, true).ok_or(None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call(&mut self, back: Place, nests: bool) -> Result<(), Option<()>> {
        if nests {
            self.cursor.nest().ok_or(None)?;
        }
        self.stack.push((back, nests));
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn back(&mut self) -> Place {
        let (back, nests) = pop(&mut self.stack);
        if nests {
            self.cursor.leave();
        }
        back
    }

    fn accept(&mut self) -> Option<()> {
        Some(())
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().unwrap_or_else(|| impossible())
}

/// The value that has `above` others on top of it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn top<T>(stack: &mut [T], above: usize) -> &mut T {
    stack.iter_mut().nth_back(above).unwrap_or_else(|| impossible())
}
