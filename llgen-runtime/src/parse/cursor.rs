//! A parser's place in the input: the current token, those looked at beyond it, and why it stopped.

use crate::error::{Cause, Error, Failure, Language, Mismatch, ScanNotes, Unexpected};
use crate::lex::{END, INVALID, Lexeme, Lexer, SKIPPED, next_apart};
use crate::parse::input::{SPARE_STACK, stack_budget};
use crate::parse::small::Queue;
use crate::parse::{Closed, Heights, Input};
use crate::text::{Span, text_start};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// The most copies of values that one frame of a generated function holds, without optimisation.
const COPIES_IN_A_FRAME: usize = 64;

/// The state of a plain parse. `N` is an array with a stamp for each note; `error/expected.rs` explains both terms.
pub struct Cursor<'input, L: Lexer, N> {
    input: &'input str,
    pub(crate) lexer: L,
    token: Lexeme<L::Value>,
    previous_end: usize,
    /// The number of the current token, from 1.
    pub(crate) stamp: usize,
    /// While a scan evaluates a predicate, how far it is beyond the current token.
    pub(crate) scanned: usize,
    ahead: Queue<Lexeme<L::Value>>,
    notes: N,
    closed: Closed,
    levels_left: u32,
    stack_base: usize,
    stack_budget: usize,
    heights: Heights,
    /// The token that `expect` required and did not find.
    demanded: Option<u16>,
    /// An error other than a syntax error.
    failure: Option<Error>,
    pub(crate) language: &'input Language<'input>,
    /// As `Vocabulary::static_names`.
    pub(crate) static_names: &'static [&'static str],
}

impl<'input, L: Lexer, N: AsMut<[usize]>> Cursor<'input, L, N> {
    #[inline]
    pub fn new(input: &'input str, lexer: L, notes: N, language: &'static Language<'static>) -> Self {
        let mut cursor = Self::borrowing(input, lexer, notes, language);
        cursor.static_names = language.names;
        cursor
    }

    /// For tables that were built at run time.
    pub fn borrowing(input: &'input str, mut lexer: L, notes: N, language: &'input Language<'input>) -> Self {
        let previous_end = text_start(input);
        Self {
            input,
            token: next_apart(&mut lexer, input, previous_end),
            lexer,
            previous_end,
            stamp: 1,
            scanned: 0,
            ahead: Queue::new(),
            notes,
            closed: Closed::default(),
            levels_left: language.max_depth,
            stack_base: stack_address(),
            stack_budget: stack_budget(language.max_depth),
            heights: Heights::default(),
            demanded: None,
            failure: None,
            language,
            static_names: &[],
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn kind(&self) -> u16 {
        self.token.kind
    }

    /// The kind of the token that is `ahead` after the current one. Records that the items of `note` are expected
    /// there.
    #[inline]
    pub fn peek_for(&mut self, note: usize, ahead: usize) -> u16 {
        self.note(note, ahead);
        self.peek(ahead)
    }

    #[inline]
    pub(super) fn peek(&mut self, ahead: usize) -> u16 {
        self.lexeme_ahead(ahead).kind
    }

    /// The token that is `ahead` after the current one, if it has been taken from the lexer.
    pub(crate) fn taken(&self, ahead: usize) -> Option<&Lexeme<L::Value>> {
        ahead.checked_sub(1).map_or(Some(&self.token), |index| self.ahead.get(index))
    }

    fn lexeme_ahead(&mut self, ahead: usize) -> &Lexeme<L::Value> {
        loop {
            let buffered = self.ahead.len();
            let last = buffered.checked_sub(1).and_then(|last| self.ahead.get(last)).unwrap_or(&self.token);
            if buffered >= ahead || last.kind == END {
                let wanted = ahead.min(buffered).checked_sub(1);
                return wanted.and_then(|index| self.ahead.get(index)).unwrap_or(&self.token);
            }
            let next = next_apart(&mut self.lexer, self.input, last.end);
            self.ahead.push(next);
        }
    }

    /// Consumes the current token and returns it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance(&mut self) -> Lexeme<L::Value> {
        let value = core::mem::take(&mut self.token.value);
        let taken = Lexeme { kind: self.token.kind, start: self.token.start, end: self.token.end, value };
        self.previous_end = taken.end;
        self.stamp += 1;
        // A fast path for one-byte punctuation, which is half of most inputs. It avoids calling the lexer, and since it
        // is inlined, the processor predicts its branch separately for each place in the grammar.
        let kind = self.input.as_bytes().get(taken.end).map_or(INVALID, |&byte| L::single(byte));
        let has_peeked = L::LOOKS_AHEAD && self.ahead.len() > 0;
        if kind != INVALID && !has_peeked && self.lexer.pass_single(kind, taken.end + 1) {
            self.token.kind = kind;
            self.token.start = taken.end;
            self.token.end = taken.end + 1;
        } else {
            self.read_next();
        }
        taken
    }

    #[inline]
    fn read_next(&mut self) {
        let buffered = if L::LOOKS_AHEAD { self.ahead.pop() } else { None };
        self.token = match buffered {
            Some(token) => token,
            None => self.lexer.next::<false>(self.input, self.token.end),
        };
        // Trivia is left to a separate function. With a loop here, the compiler would hoist the constants of all the
        // lexer's branches out of it, and load them on every call.
        if self.token.kind == SKIPPED {
            self.token = next_apart(&mut self.lexer, self.input, self.token.end);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn expect(&mut self, kind: u16) -> Option<Lexeme<L::Value>> {
        if self.token.kind == kind {
            return Some(self.advance());
        }
        self.demanded = Some(kind);
        None
    }

    /// Records that the items of `note` could have come `ahead` tokens from here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn note(&mut self, note: usize, ahead: usize) {
        self.notes.as_mut()[note] = self.stamp + ahead;
    }

    /// Stops the parse with a syntax error: one of the items of `note` was expected.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fail<T>(&mut self, note: usize) -> Option<T> {
        self.note(note, 0);
        None
    }

    /// Records that the right operand of a non-associative operator of this level has just ended.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&mut self, level: u8) {
        self.closed.close(level, self.stamp);
    }

    /// Whether an operator of this non-associative level may come next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_open(&self, level: u8) -> bool {
        self.closed.is_open(level, self.stamp)
    }

    /// Counts a level of nesting.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn nest(&mut self) -> Option<()> {
        if self.levels_left == 0 {
            return self.too_deep();
        }
        self.levels_left -= 1;
        Some(())
    }

    /// `guard` and `nest` in one, for parsers whose functions do not start with `guard`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(&mut self) -> Option<()> {
        self.guard()?;
        self.nest()
    }

    /// Keeps back enough stack for one more frame, given the sizes of the parser's values.
    #[inline]
    pub fn reserve_frame(&mut self, sizes: &[usize]) {
        let frame = sizes.iter().copied().max().unwrap_or(0).saturating_mul(COPIES_IN_A_FRAME);
        self.stack_budget -= frame.saturating_sub(SPARE_STACK / 2).min(self.stack_budget / 4 * 3);
    }

    /// Each function of the descent back end starts by measuring the stack. Counting levels is not enough, because the
    /// size of a frame depends on the user's types and on the compiler.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn guard(&mut self) -> Option<()> {
        if self.stack_in_use() > self.stack_budget {
            return self.out_of_stack();
        }
        Some(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leave(&mut self) {
        self.levels_left += 1;
    }

    #[cold]
    fn too_deep(&mut self) -> Option<()> {
        self.failure = Some(Error::too_deep(self.token.span(), self.language.max_depth));
        None
    }

    #[cold]
    fn out_of_stack(&mut self) -> Option<()> {
        self.failure =
            Some(Error::out_of_stack(self.token.span(), self.language.max_depth - self.levels_left));
        None
    }

    #[inline]
    pub(super) fn at_end<T>(&mut self, value: Option<T>) -> Option<T> {
        if value.is_some() && self.token.kind != END {
            self.demanded = Some(END);
            return None;
        }
        value
    }

    /// What stopped the parse.
    #[cold]
    pub(super) fn failure(&mut self, scans: &ScanNotes) -> Failure {
        Failure(Box::new(match self.failure.take() {
            Some(error) => Err(error),
            None => Ok(self.unexpected(scans)),
        }))
    }

    fn unexpected(&mut self, scans: &ScanNotes) -> Unexpected {
        let notes = self.notes.as_mut().to_vec();
        let mismatch = Mismatch {
            notes: &notes,
            scans,
            closed: self.closed,
            stamp: self.stamp,
            demanded: self.demanded,
        };
        let ahead = mismatch.blamed() - self.stamp;
        let previous_end = if ahead == 0 { self.previous_end } else { self.lexeme_ahead(ahead - 1).end };
        let token = self.lexeme_ahead(ahead);
        let (kind, span) = (token.kind, token.span());
        let found = self.lexer.found(self.input, kind, span);
        Unexpected { previous_end, ..mismatch.unexpected(self.language, found) }
    }
}

/// `value` if the entry rule gave one and the input has ended. Otherwise what `Vocabulary::explain` takes.
#[inline]
pub fn finish<L: Lexer, N: AsMut<[usize]>, T>(
    cursor: &mut Cursor<'_, L, N>,
    value: Option<T>,
) -> Result<T, Failure> {
    cursor.at_end(value).ok_or_else(|| cursor.failure(&ScanNotes::default()))
}

impl<'input, L: Lexer, N: AsMut<[usize]>> Input<'input> for Cursor<'input, L, N> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn source(&self) -> &'input str {
        self.input
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start(&self) -> usize {
        self.token.start
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(&self) -> usize {
        self.previous_end
    }

    fn span_ahead(&mut self, ahead: usize) -> Span {
        self.lexeme_ahead(ahead.saturating_add(self.scanned)).span()
    }

    #[inline]
    fn comments(&mut self, kinds: &[u16], at: usize) -> Vec<&'input str> {
        self.lexer.comments().map_or_else(Vec::new, |comments| comments.texts(self.input, kinds, at))
    }

    #[cold]
    fn action_failed(&mut self, span: Span, cause: Cause) {
        self.failure = Some(Error::from_action(span, cause, self.input));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stack_in_use(&self) -> usize {
        self.stack_base.abs_diff(stack_address())
    }

    #[inline]
    fn heights(&mut self) -> Option<&mut Heights> {
        Some(&mut self.heights)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn stack_address() -> usize {
    let marker = 0_u8;
    core::ptr::from_ref(&marker).addr()
}
