//! The part of the `Tokenizer` that gives `NEWLINE`, `INDENT` and `DEDENT`.
//!
//! `NEWLINE` and `DEDENT` are empty tokens at the end of the last text, which keeps comments and blank lines out of the
//! spans of rules.

use crate::lex::blocks::Change;
use crate::lex::tokenizer::{Fault, LONG};
use crate::lex::{Compiled, END, INVALID, Lexeme, LexerState, Match, Tokenizer};
use crate::parse::NONE;
use crate::text::{Span, ends_line};
use core::ops::Range;

impl<M: Compiled + ?Sized> Tokenizer<'_, M> {
    /// Follows the brackets and the pairs of `blocks` that a token opens and closes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn count_brackets(&mut self, kind: u16) {
        let info = self.info(kind);
        if M::HAS_BLOCKS && info.blocks < 0 {
            self.close_pairs(info.blocks.unsigned_abs());
        }
        self.state.open_brackets = self.state.open_brackets.saturating_add_signed(info.brackets.into());
        if M::HAS_BLOCKS && info.blocks > 0 {
            self.open_pairs(info.blocks.unsigned_abs());
        }
    }

    #[inline(never)]
    fn open_pairs(&mut self, count: u8) {
        let has_indentation = self.block_kinds().0 != NONE;
        let LexerState { open_brackets, open_pairs, blocks, .. } = &mut self.state;
        for _ in 0..count {
            open_pairs.push((*open_brackets, blocks.size()));
            if core::mem::take(open_brackets) > 0 && has_indentation {
                blocks.add_base();
            }
        }
    }

    #[inline(never)]
    fn close_pairs(&mut self, count: u8) {
        for _ in 0..count {
            let Some((open_brackets, size)) = self.state.open_pairs.pop() else { return };
            self.state.open_brackets = open_brackets;
            self.state.blocks.remove_base(size);
        }
    }

    pub(super) fn is_within_line(&self) -> bool {
        self.state.previous != END
            && self.lexicon.layout.is_some_and(|layout| !layout.declares(self.state.previous))
    }

    /// Measures the line that `ordinary` starts, if it does. Gives the kind of `NEWLINE` if one has to come first.
    #[inline]
    pub(super) fn end_line(
        &mut self,
        input: &str,
        ordinary: Match,
        line_start: Option<usize>,
    ) -> Option<u16> {
        let layout = self.lexicon.layout.filter(|_| M::HAS_LINES)?;
        if self.state.open_brackets > 0 {
            let line_start = line_start.filter(|_| M::HAS_BLOCKS && layout.blocks.is_some())?;
            self.state.blocks.continue_line(&input.as_bytes()[line_start..self.state.offset]);
            return None;
        }
        let line_start =
            if ordinary.0 == END && !self.state.is_prefix { self.state.offset } else { line_start? };
        let before_token = line_start..self.state.offset;
        if layout.blocks.is_some() && !self.state.blocks.start_line(&input.as_bytes()[before_token]) {
            self.measure_outside_comments(input);
        }
        self.is_within_line().then_some(layout.newline)
    }

    /// A comment stands before the line's first token, and may have begun on an earlier line. What is within it is no
    /// indentation, so the line on which it began counts.
    #[cold]
    fn measure_outside_comments(&mut self, input: &str) {
        let offset = self.state.last_end;
        let mut line_start = (self.state.previous == END).then_some(offset);
        let mut state = LexerState { offset, ..LexerState::default() };
        state.modes.switch(self.state.modes.current);
        let mut modes = state.modes.clone();
        let mut again = self.with_state(state);
        again.pass_skips(input, None, &mut |kind, span| {
            let info = self.info(kind);
            info.mode_change.into_iter().for_each(|change| _ = modes.change(change, kind));
            let is_in_comment = self.matcher.delimiters().comment_closer(modes.current).is_some();
            if !is_in_comment && (!info.joins || line_start == Some(span.start)) {
                line_start = self.last_line_start_between_skips(input, span).or(line_start);
            }
        });
        match line_start.and_then(|start| input.as_bytes().get(start..self.state.offset)) {
            Some(before_token) => _ = self.state.blocks.start_line(before_token),
            None => self.state.blocks.forget_line(),
        }
    }

    /// The offset after the last line break in a skip at which that could have ended. One regex may take white space and
    /// comments together, so the skip's kind does not tell.
    fn last_line_start_between_skips(&self, input: &str, skip: Span) -> Option<usize> {
        let automaton = &self.lexicon.automaton;
        let mut state = self.lexicon.mode_starts[usize::from(self.state.modes.current)];
        let mut is_blank = true;
        let mut line_start = None;
        let mut at = skip.start;
        while let Some((class, len)) = automaton.read(input, at).filter(|_| at < skip.end) {
            state = automaton.step(state, class);
            is_blank &= input.as_bytes()[at].is_ascii_whitespace();
            let could_end = is_blank || at + len == skip.end || automaton.is_accepting(state);
            if could_end && ends_line(input.as_bytes(), at) {
                line_start = Some(at + len);
            }
            at += len;
        }
        line_start
    }

    pub(super) fn layout_token(&mut self, kind: u16, at: usize, waiting: Match) -> Lexeme<()> {
        self.state.waiting = Some(waiting);
        Lexeme { kind: self.take_kind(kind), start: at, end: at, value: () }
    }

    pub(super) fn block_token(&mut self, change: Change, waiting: Match) -> Lexeme<()> {
        let (indent, dedent) = self.block_kinds();
        match change {
            Change::Indent => self.layout_token(indent, self.state.offset, waiting),
            Change::Dedent => self.layout_token(dedent, self.state.last_end, waiting),
            Change::Fault(message) => {
                self.shared.faults.borrow_mut().insert(self.state.offset, Fault::Indentation(message));
                // Tokens have to stay in order, so a later `DEDENT` of this line stands here too.
                (self.state.waiting, self.state.last_end) = (Some(waiting), self.state.offset);
                Lexeme { kind: INVALID, start: self.state.offset, end: self.state.offset, value: () }
            }
        }
    }

    /// Whether the input from `offset` on is skipped text that joins its line to a next one, or the start of that.
    pub(super) fn ends_in_join(&self, input: &str, offset: usize) -> bool {
        let rest = &input[offset..];
        rest.len() <= LONG
            && ["x", "\nx"].into_iter().any(|more| {
                let text = [" ", rest, more].concat();
                let modes = self.state.modes.clone();
                let mut tokenizer = self.resumed(LexerState { offset: 1, modes, ..LexerState::default() });
                let mut joins = false;
                let (_, line_start) =
                    tokenizer.pass_skips(&text, None, &mut |kind, _| joins |= self.info(kind).joins);
                joins && line_start.is_none() && tokenizer.state.offset + 1 == text.len()
            })
    }

    pub(super) fn block_kinds(&self) -> (u16, u16) {
        self.lexicon.layout.and_then(|layout| layout.blocks).unwrap_or((NONE, NONE))
    }
}

/// The offset after the last line break within `text`.
#[inline]
pub(super) fn last_line_start(bytes: &[u8], text: Range<usize>) -> Option<usize> {
    let mut backwards = bytes[text.clone()].iter().zip(text).rev();
    backwards.find(|&(&byte, at)| byte <= b'\r' && ends_line(bytes, at)).map(|(_, at)| at + 1)
}
