//! Scans in `parse_*`: the tokens that they have read ahead, and the tests that start the `Prober`.

use crate::error::{Failure, Found};
use crate::lex::{Comments, END, Lexeme, Lexer, SKIPPED, next_apart, next_or_trivia};
use crate::parse::plain::run_with_scans;
use crate::parse::{Address, Cursor, Input, Prober, Table, Tokens, impossible};
use crate::text::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// A lexer that keeps the tokens which scans have read, until the parser gets to them.
pub struct Buffered<L: Lexer> {
    lexer: L,
    tokens: Vec<Lexeme<L::Value>>,
    /// The position of the first of `tokens` in the input.
    first: usize,
    /// How many of them the cursor has taken.
    taken: usize,
    /// Boxed, since it is moved out for each scan.
    prober: Option<Box<Prober>>,
    /// The furthest position at which a scan has failed.
    failed_at: usize,
    /// The furthest such position that a fallback has been tested against. Once is enough, and keeps it linear.
    tested_to: usize,
}

impl<L: Lexer> Buffered<L> {
    pub fn new(lexer: L) -> Self {
        Self { lexer, tokens: Vec::new(), first: 0, taken: 0, prober: None, failed_at: 0, tested_to: 0 }
    }

    /// Reads on to the token at `index`, or to the end of input.
    #[inline]
    fn read_to(&mut self, input: &str, index: usize) -> u16 {
        loop {
            let Some(last) = self.tokens.last() else { impossible() };
            if self.tokens.len() > index || last.kind == END {
                return last.kind;
            }
            let token = match next_or_trivia(&mut self.lexer, input, last.end) {
                skipped if skipped.kind == SKIPPED => next_apart(&mut self.lexer, input, skipped.end),
                token => token,
            };
            self.tokens.push(token);
        }
    }
}

/// It has no `single`, since that would let the cursor pass a token without taking it from the buffer.
impl<L: Lexer> Lexer for Buffered<L> {
    type Value = L::Value;
    const LOOKS_AHEAD: bool = L::LOOKS_AHEAD;

    #[inline]
    fn next<const ALL: bool>(&mut self, input: &str, at: usize) -> Lexeme<L::Value> {
        let Some(token) = self.tokens.get_mut(self.taken) else {
            return next_or_trivia(&mut self.lexer, input, at);
        };
        self.taken += 1;
        Lexeme { value: core::mem::take(&mut token.value), ..*token }
    }

    fn found(&self, input: &str, kind: u16, span: Span) -> Found {
        self.lexer.found(input, kind, span)
    }

    #[inline]
    fn comments(&mut self) -> Option<&mut Comments> {
        self.lexer.comments()
    }
}

/// The input as a scan sees it.
struct Ahead<'a, 'input, L: Lexer, N, P> {
    cursor: &'a mut Cursor<'input, Buffered<L>, N>,
    predicate: P,
}

impl<L: Lexer, N: AsMut<[usize]>, P> Ahead<'_, '_, L, N, P> {
    /// Copies into the buffer the tokens that the cursor has taken straight from the lexer.
    fn catch_up(&mut self) {
        let cursor = &mut *self.cursor;
        let position = cursor.stamp - 1;
        while let Some(token) = cursor.taken(cursor.lexer.first + cursor.lexer.tokens.len() - position) {
            let copy = Lexeme { value: L::Value::default(), ..*token };
            cursor.lexer.tokens.push(copy);
            cursor.lexer.taken += 1;
        }
    }
}

impl<'input, L: Lexer, N: AsMut<[usize]>, P> Tokens for Ahead<'_, 'input, L, N, P>
where
    P: FnMut(&mut Cursor<'input, Buffered<L>, N>, u16) -> Option<bool>,
{
    const IS_FOR_RECOVERY: bool = false;

    #[inline]
    fn kind(&mut self, position: usize) -> u16 {
        let input = self.cursor.source();
        let buffer = &mut self.cursor.lexer;
        let index = position - buffer.first;
        match buffer.tokens.get(index) {
            Some(token) => token.kind,
            None => buffer.read_to(input, index),
        }
    }

    fn holds(&mut self, predicate: u16, position: usize) -> Option<bool> {
        self.cursor.scanned = position + 1 - self.cursor.stamp;
        let holds = (self.predicate)(self.cursor, predicate);
        self.cursor.scanned = 0;
        self.catch_up();
        holds
    }
}

/// Answers `Test::Scan`, or with `is_fallback` `Test::Fallback`, for the probe that starts at `step`.
///
/// `None` only if `predicate`, which evaluates those that the scan meets, gives it.
pub fn scan<'input, L: Lexer, N: AsMut<[usize]>>(
    table: &Table<'_>,
    cursor: &mut Cursor<'input, Buffered<L>, N>,
    (step, level, is_fallback): (u16, u8, bool),
    predicate: impl FnMut(&mut Cursor<'input, Buffered<L>, N>, u16) -> Option<bool>,
) -> Option<bool> {
    let position = cursor.stamp - 1;
    let language = cursor.language;
    let buffer = &mut cursor.lexer;
    let mut far_enough = usize::MAX;
    if is_fallback {
        // Every choice that is left can read the current token.
        if buffer.failed_at <= buffer.tested_to.max(position + 1) {
            return Some(true);
        }
        far_enough = buffer.failed_at;
        buffer.tested_to = buffer.failed_at;
    }

    let mut prober = buffer.prober.take().unwrap_or_default();
    // Drop the passed tokens only once they are half the buffer. That amortises moving the rest and losing its memos.
    let passed = (position - buffer.first).min(buffer.tokens.len());
    if 2 * passed >= buffer.tokens.len() {
        buffer.tokens.drain(..passed);
        buffer.first = position;
        buffer.taken -= passed;
        prober.restart_at(position);
    }
    let mut ahead = Ahead { cursor, predicate };
    ahead.catch_up();
    let outcome = prober.scan(table, language, Address { step, level }, position..far_enough, &mut ahead);

    let buffer = &mut cursor.lexer;
    buffer.prober = Some(prober);
    let outcome = outcome?;
    if !outcome.fits {
        buffer.failed_at = buffer.failed_at.max(outcome.reach);
    }
    Some(outcome.fits || outcome.reach >= far_enough)
}

/// As `run`, for a table with scans.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_scanning<'input, L: Lexer, N: AsMut<[usize]>>(
    table: &Table<'_>,
    start: u16,
    cursor: &mut Cursor<'input, Buffered<L>, N>,
    act: impl FnMut(&mut Cursor<'input, Buffered<L>, N>, u16, Lexeme<L::Value>) -> Option<bool>,
) -> Option<()> {
    run_with_scans(table, start, cursor, act, |cursor, act, probe, is_fallback| {
        let test = (probe.step, probe.level, is_fallback);
        scan(table, cursor, test, |cursor, predicate| act(cursor, predicate, Lexeme::default()))
    })
}

/// As `finish`, but an error is blamed where the furthest scan failed, if that is further.
pub fn finish_scanning<L: Lexer, N: AsMut<[usize]>, T>(
    cursor: &mut Cursor<'_, Buffered<L>, N>,
    value: Option<T>,
) -> Result<T, Failure> {
    cursor.at_end(value).ok_or_else(|| {
        let prober = cursor.lexer.prober.take().unwrap_or_default();
        cursor.failure(&prober.notes)
    })
}
