//! `parse_*` with the table back end: the automaton runs each action at once, and stops at the first error.

use crate::lex::{Lexeme, Lexer};
use crate::parse::{Address, Cursor, Host, NONE, Step, Table, execute, impossible, pop};
use alloc::vec::Vec;

/// Parses from step `start` until the entry rule ends, or gives `None` at the first error.
///
/// `act` runs an action on the value stacks, given the token that its step matched. It returns `None` if the action
/// failed, and for a predicate its result.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run<'input, L: Lexer, N: AsMut<[usize]>>(
    table: &Table<'_>,
    start: u16,
    cursor: &mut Cursor<'input, L, N>,
    act: impl FnMut(&mut Cursor<'input, L, N>, u16, Lexeme<L::Value>) -> Option<bool>,
) -> Option<()> {
    run_with_scans(table, start, cursor, act, |_, _, _, _| impossible())
}

/// `scan` gets the cursor, `act`, a probe, and whether that is for `Test::Fallback`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn run_with_scans<'input, L: Lexer, N: AsMut<[usize]>, A>(
    table: &Table<'_>,
    start: u16,
    cursor: &mut Cursor<'input, L, N>,
    act: A,
    scan: impl FnMut(&mut Cursor<'input, L, N>, &mut A, Address, bool) -> Option<bool>,
) -> Option<()>
where
    A: FnMut(&mut Cursor<'input, L, N>, u16, Lexeme<L::Value>) -> Option<bool>,
{
    let mut host = Plain { cursor, act, scan, stack: Vec::new() };
    let Err(outcome) = execute(table, &mut host, &mut Address { step: start, level: 0 });
    outcome
}

struct Plain<'a, C, A, S> {
    cursor: &'a mut C,
    act: A,
    scan: S,
    stack: Vec<(Address, bool)>,
}

impl<'input, L, N, A, S> Host for Plain<'_, Cursor<'input, L, N>, A, S>
where
    L: Lexer,
    N: AsMut<[usize]>,
    A: FnMut(&mut Cursor<'input, L, N>, u16, Lexeme<L::Value>) -> Option<bool>,
    S: FnMut(&mut Cursor<'input, L, N>, &mut A, Address, bool) -> Option<bool>,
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
    fn predict(&mut self, table: &Table<'_>, _: Address, row: u16) -> Result<u16, Option<()>> {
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
    fn test(&mut self, predicate: u16, _: Address) -> Result<bool, Option<()>> {
        // `LOOKS_AHEAD` is true in every grammar with predicates. For the others this call is compiled out, which
        // avoids inlining all their actions a second time.
        if L::LOOKS_AHEAD {
            (self.act)(self.cursor, predicate, Lexeme::default()).ok_or(None)
        } else {
            impossible()
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan(&mut self, probe: Address, _: Address) -> Result<bool, Option<()>> {
        (self.scan)(self.cursor, &mut self.act, probe, false).ok_or(None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn may_fall_back(&mut self, probe: Address) -> Result<bool, Option<()>> {
        (self.scan)(self.cursor, &mut self.act, probe, true).ok_or(None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call(&mut self, back: Address, nests: bool) -> Result<(), Option<()>> {
        if nests {
            self.cursor.nest().ok_or(None)?;
        }
        self.stack.push((back, nests));
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn back(&mut self) -> Address {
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
