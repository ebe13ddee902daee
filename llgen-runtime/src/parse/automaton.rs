//! The predictive pushdown automaton, which runs a table.

use crate::lex::INVALID;
use crate::parse::{Address, NONE, Step, Table, Test, Then};
use core::convert::Infallible;

/// The tokens and the stack of the automaton. `parse_*` has one host, and recovery's `Machine` another.
pub(crate) trait Host {
    type Stop;

    /// Matches the step's token, if any, and runs its action. If it stops at the token, the step can be run again
    /// later.
    fn perform(&mut self, index: u16, step: &Step) -> Result<(), Self::Stop>;
    fn predict(&mut self, table: &Table<'_>, at: Address, row: u16) -> Result<u16, Self::Stop>;
    fn peek(&mut self, ahead: usize) -> u16;
    fn note(&mut self, note: usize, ahead: usize);
    fn fail(&mut self) -> Self::Stop;
    fn is_open(&self, level: u8) -> bool;
    fn close(&mut self, level: u8);
    fn test(&mut self, predicate: u16, otherwise: Address) -> Result<bool, Self::Stop>;
    fn scan(&mut self, probe: Address, otherwise: Address) -> Result<bool, Self::Stop>;
    /// Only plain parsing needs this test: recovery finds errors before any action runs.
    fn may_fall_back(&mut self, _probe: Address) -> Result<bool, Self::Stop> {
        Ok(true)
    }
    /// Saves the caller's address, which is at the step after the call.
    fn call(&mut self, back: Address, nests: bool) -> Result<(), Self::Stop>;
    /// Pops the address that `call` saved.
    fn back(&mut self) -> Address;
    fn accept(&mut self) -> Self::Stop;
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn execute<H: Host>(
    table: &Table<'_>,
    host: &mut H,
    at: &mut Address,
) -> Result<Infallible, H::Stop> {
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
                    Test::Predicate(predicate) | Test::Peeking(predicate) => {
                        host.test(predicate, at.with_step(otherwise))?
                    }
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
fn predict_at_once<H: Host>(table: &Table<'_>, host: &mut H, at: &mut Address) -> Result<(), H::Stop> {
    if let Then::Predict(row) = table.steps[usize::from(at.step)].then {
        at.step = host.predict(table, *at, row)?;
    }
    Ok(())
}
