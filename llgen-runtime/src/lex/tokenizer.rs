//! The lexer for tokens that depend on their place.
//!
//! At each offset it finds the longest ordinary token or skip, counting those with conditions. Skips are passed over.
//! If they broke the line, `NEWLINE`, `INDENT` and `DEDENT` come next. Only then do contextual tokens compete.
//!
//! Most tokens are only matched by the generated code and recorded. The rest of this is reached when one is not.
//!
//! It needs nothing from the parser, so peeks, scans and both back ends all see the same tokens. `NEWLINE` and `DEDENT`
//! are empty tokens at the end of the last text, which keeps comments and blank lines out of the spans of rules.

use crate::error::Found;
use crate::lex::blocks::{Blocks, Change};
use crate::lex::munch::Failures;
use crate::lex::shared_follower::SharedFollower;
use crate::lex::starts::{Starts, begins};
use crate::lex::{
    Chance, Compiled, END, INVALID, Lexeme, Lexer, Lexicon, Matcher, ModeChange, Modes, Rank, SKIPPED,
    TokenInfo, end_of_bad_string,
};
use crate::parse::{Follower, NONE};
use crate::text::{Span, ends_line, text_start};
use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use core::cell::RefCell;
use core::cmp::Reverse;
use core::ops::Range;

/// Invalid text that is longer than this is matched again with memos, since a shorter token may yet win there.
const LONG: usize = 64;

/// More bytes than a condition, or the search for the end of a bad string, reads beyond a match.
const MOST_BEYOND: usize = 1_100;

/// A kind, and where the token ends.
type Match = (u16, usize);

/// What the copies of a tokenizer share: facts about the input.
#[derive(Default)]
struct Shared {
    failures: Failures,
    starts: Starts,
    /// The message for each empty `INVALID` token, by its offset.
    faults: RefCell<BTreeMap<usize, &'static str>>,
}

pub struct Tokenizer<'a, M: ?Sized = dyn Matcher + 'a> {
    pub(crate) lexicon: &'a Lexicon<'a>,
    matcher: &'a M,
    shared: Rc<Shared>,
    pub(crate) state: LexerState,
}

impl<M: ?Sized> Clone for Tokenizer<'_, M> {
    fn clone(&self) -> Self {
        Self { shared: self.shared.clone(), state: self.state.clone(), ..*self }
    }
}

/// All that a `Tokenizer` needs to go on from between two tokens.
#[derive(Clone, Default)]
pub(crate) struct LexerState {
    /// Where the next token or skip starts.
    pub(crate) offset: usize,
    /// Where the last token with text ended.
    last_end: usize,
    /// The ordinary token at `offset`, while the layout tokens before it are given out; or the rest of a bad string.
    waiting: Option<Match>,
    /// A token has just been read, and nothing is waiting to be given out: no layout token, and no bad string.
    is_after_token: bool,
    /// The kind of the last token, or `END` before the first.
    previous: u16,
    modes: Modes,
    open_brackets: usize,
    blocks: Blocks,
    follower: Option<SharedFollower>,
    /// The input is only a prefix, so its end is not that of a line.
    pub(crate) is_prefix: bool,
}

impl LexerState {
    /// How many entries a copy has.
    pub(crate) fn size(&self) -> usize {
        self.modes.depth() + self.blocks.size() + self.follower.as_ref().map_or(0, SharedFollower::size)
    }
}

impl<'a> Tokenizer<'a> {
    /// `start` is the first step of the entry that is parsed.
    pub fn new(lexicon: &'a Lexicon<'a>, matcher: &'a dyn Matcher, start: u16, input: &str) -> Self {
        Self::compiled(lexicon, matcher, start, input)
    }
}

impl<'a, M: Compiled> Tokenizer<'a, M> {
    /// For code that is not compiled again for each grammar.
    pub fn erased(self) -> Tokenizer<'a> {
        Tokenizer { lexicon: self.lexicon, matcher: self.matcher, shared: self.shared, state: self.state }
    }
}

impl<'a, M: Compiled + ?Sized> Tokenizer<'a, M> {
    /// As `new`, with the type of its matcher.
    pub fn compiled(lexicon: &'a Lexicon<'a>, matcher: &'a M, start: u16, input: &str) -> Self {
        let offset = text_start(input);
        let follower = lexicon.follower_table().map(|_| SharedFollower::new(Follower::new(start)));
        let state = LexerState { offset, last_end: offset, follower, ..LexerState::default() };
        Self { lexicon, matcher, shared: Rc::default(), state }
    }

    /// A tokenizer that goes on from `state`. It has no memos, so its input may be another.
    pub(crate) fn resumed(&self, state: LexerState) -> Self {
        Self { lexicon: self.lexicon, matcher: self.matcher, shared: Rc::default(), state }
    }

    /// Neither it nor a copy that shares its memos has read anything from this offset on. Only the tables keep track of
    /// that, so the matcher must have no direct code.
    pub(crate) fn extent(&self) -> usize {
        self.state.offset.max(self.shared.failures.furthest()) + MOST_BEYOND
    }

    /// The next token. The skips before it are given to `skipped`, each with its own kind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_token(&mut self, input: &str, mut skipped: impl FnMut(u16, Span)) -> Lexeme<()> {
        let mut direct = None;
        if self.state.is_after_token {
            let mut start = self.state.offset;
            if M::BLANK != NONE && matches!(input.as_bytes().get(start..start + 2), Some([b' ', b'!'..=b'~']))
            {
                skipped(M::BLANK, Span { start, end: start + 1 });
                start += 1;
            }
            let (kind, end) = self.direct(input, start);
            let is_final = |info: &TokenInfo| kind > SKIPPED && !info.is_skip && !info.is_extended;
            if self.lexicon.tokens.get(usize::from(kind)).is_some_and(is_final)
                && !self.may_begin_variant(input, start)
            {
                return Lexeme { kind: self.take_text(kind, end), start, end, value: () };
            }
            self.state.offset = start;
            direct = Some((kind, end));
        }
        // Taken apart, the token stays in registers on the other way out too.
        let Lexeme { kind, start, end, .. } = self.next_in_context(input, direct, &mut skipped);
        Lexeme { kind, start, end, value: () }
    }

    /// `direct` is what `Self::direct` has given at `offset`, if it has been asked.
    #[inline(never)]
    fn next_in_context(
        &mut self,
        input: &str,
        direct: Option<Match>,
        skipped: &mut impl FnMut(u16, Span),
    ) -> Lexeme<()> {
        self.state.is_after_token = false;
        let ordinary = match self.state.waiting.take() {
            Some(ordinary) => ordinary,
            None => {
                let (ordinary, line_start) = self.pass_skips(input, direct, skipped);
                if let Some(newline) = self.end_line(input, ordinary, line_start) {
                    return self.layout_token(newline, self.state.last_end, ordinary);
                }
                ordinary
            }
        };
        if let Some(change) = M::HAS_LINES.then(|| self.state.blocks.next_change()).flatten() {
            return self.block_token(change, ordinary);
        }
        let start = self.state.offset;
        let winner = self.with_contextual(ordinary, input);
        let (kind, end) = self.extended(winner, input);
        if kind == END {
            self.state.last_end = end;
            return Lexeme { kind, start, end, value: () };
        }
        if kind == INVALID {
            self.state.waiting = end_of_bad_string(input, Span { start, end }).map(|end| (INVALID, end));
        }
        self.state.is_after_token = self.state.waiting.is_none();
        Lexeme { kind: self.take_text(kind, end), start, end, value: () }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn info(&self, kind: u16) -> &'a TokenInfo {
        &self.lexicon.tokens[usize::from(kind)]
    }

    /// Gives the ordinary token after the skips, and the start of its line if a break that counts was among them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_skips(
        &mut self,
        input: &str,
        mut direct: Option<Match>,
        skipped: &mut impl FnMut(u16, Span),
    ) -> (Match, Option<usize>) {
        let bytes = input.as_bytes();
        let has_lines = M::HAS_LINES && self.lexicon.layout.is_some();
        let mut line_start = (self.state.previous == END && self.state.offset == text_start(input))
            .then_some(self.state.offset);
        loop {
            let start = self.state.offset;
            let found = direct.take().unwrap_or_else(|| self.direct(input, start));
            let is_final =
                found.0 != NONE && found.1 <= start + LONG && !self.may_begin_variant(input, start);
            let ordinary = if is_final { found } else { self.ordinary(input, found) };
            let (kind, end) = match ordinary.0 {
                kind if self.info(kind).is_skip => self.extended(ordinary, input),
                // With `#![lines]`, a line break that no token or skip matches is skipped.
                INVALID
                    if has_lines
                        && self.state.modes.current == 0
                        && matches!(bytes[start], b'\r' | b'\n') =>
                {
                    (SKIPPED, start + 1 + usize::from(!ends_line(bytes, start)))
                }
                _ => return (ordinary, line_start),
            };
            if kind == INVALID {
                return ((kind, end), line_start);
            }
            // As in Python, a line that is joined in its first column has the indentation of the next.
            if has_lines && (!self.info(kind).joins || line_start == Some(start)) {
                line_start = last_line_start(bytes, start..end).or(line_start);
            }
            skipped(kind, Span { start, end });
            self.state.offset = end;
        }
    }

    /// The longest match of the generated code, with the kind `NONE` if the table has to be used.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn direct(&self, input: &str, start: usize) -> Match {
        if start < self.shared.failures.read_to.get() {
            return (NONE, start);
        }
        self.matcher.token(if M::HAS_MODES { self.state.modes.current } else { 0 }, input, start)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn may_begin_variant(&self, input: &str, start: usize) -> bool {
        let byte = |at: usize| input.as_bytes().get(at).copied().unwrap_or(u8::MAX);
        M::may_begin_variant(byte(start), byte(start + 1)) && !self.lexicon.variants.is_empty()
    }

    /// The longest token or skip at `offset` that is not contextual, given what `direct` has found there.
    #[inline(never)]
    fn ordinary(&self, input: &str, mut found: Match) -> Match {
        let start = self.state.offset;
        let mode = self.state.modes.current;
        let failures = &self.shared.failures;
        if start >= input.len() {
            return (END, start);
        }
        if found.0 == NONE || found.0 == INVALID && found.1 > start + LONG {
            let (kind, end) = failures.ordinary(
                &self.lexicon.automaton,
                self.lexicon.mode_starts[usize::from(mode)],
                input,
                start,
            );
            found = (self.matcher.keyword(kind, input, start, end), end);
        }
        for (index, kind) in self.variants(false, input) {
            let end = failures.variant(self.lexicon, index, input, start);
            found = end.map_or(found, |end| self.better(found, (kind, end)));
        }
        found
    }

    /// The number and the kind of each variant, contextual or not, that can begin at `offset`.
    #[inline]
    fn variants<'i>(
        &self,
        is_contextual: bool,
        input: &'i str,
    ) -> impl Iterator<Item = (u16, u16)> + use<'a, 'i, M> {
        let lexicon = self.lexicon;
        let mode = self.state.modes.current;
        let start = self.state.offset;
        let may_begin = self.may_begin_variant(input, start);
        let candidates = if may_begin { self.shared.starts.candidates(lexicon, input, start) } else { 0..0 };
        candidates.filter_map(move |index| {
            let variant = &lexicon.variants[usize::from(index)];
            let is_wanted = variant.mode == mode && variant.is_contextual == is_contextual;
            (is_wanted && begins(lexicon, variant, input, start)).then_some((index, variant.kind))
        })
    }

    /// The longer match; on a tie the higher rank, and then the earlier token.
    fn better(&self, a: Match, b: Match) -> Match {
        let rank = |(kind, end): Match| (kind != INVALID, end, self.info(kind).rank, Reverse(kind));
        if rank(b) > rank(a) { b } else { a }
    }

    #[inline]
    fn with_contextual(&mut self, ordinary: Match, input: &str) -> Match {
        if !M::HAS_CONTEXT || self.lexicon.context.is_none() {
            return ordinary;
        }
        let start = self.state.offset;
        let mut best = (INVALID, start);
        for (index, kind) in self.variants(true, input) {
            // A regex may read far, so it is matched only where it is allowed. For a literal, matching costs less than
            // asking.
            let is_literal = self.info(kind).rank > Rank::Regex;
            if !is_literal && !self.allows(kind) {
                continue;
            }
            let Some(end) = self.shared.failures.variant(self.lexicon, index, input, start) else { continue };
            if (ordinary.0 == INVALID || end >= ordinary.1) && (!is_literal || self.allows(kind)) {
                best = self.better(best, (kind, end));
            }
        }
        let wins = best.0 != INVALID && (self.better(ordinary, best) == best || !self.allows(ordinary.0));
        if wins { best } else { ordinary }
    }

    /// Whether the parser could take this token next. If the follower cannot say, the previous token alone decides.
    fn allows(&mut self, kind: u16) -> bool {
        let Some(context) = &self.lexicon.context else { return true };
        let row = usize::from(context.rows[usize::from(self.state.previous)]);
        match context.chances[row * context.rows.len() + usize::from(kind)] {
            Chance::Maybe => {
                let follower = self.state.follower.as_mut().zip(self.lexicon.follower_table());
                follower.and_then(|(follower, table)| follower.allows(&table, kind)).unwrap_or(true)
            }
            chance => chance == Chance::Always,
        }
    }

    #[inline]
    fn extended(&self, (kind, end): Match, input: &str) -> Match {
        if self.info(kind).is_extended {
            self.matcher.extend(kind, input, self.state.offset, end)
        } else {
            (kind, end)
        }
    }

    /// As `take`, for a token of the input that ends at `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_text(&mut self, kind: u16, end: usize) -> u16 {
        self.state.offset = end;
        if M::HAS_LINES {
            self.state.last_end = end;
        }
        self.take(kind)
    }

    /// Records a token's effects. Gives its kind, or `INVALID` if it has no mode to return to.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, mut kind: u16) -> u16 {
        if M::HAS_BRACKETS {
            let brackets = self.info(kind).brackets.into();
            self.state.open_brackets = self.state.open_brackets.saturating_add_signed(brackets);
        }
        match M::HAS_MODES.then(|| self.info(kind).mode_change).flatten() {
            None => {}
            Some(ModeChange::Push(mode)) => self.state.modes.push(mode),
            Some(ModeChange::Switch(mode)) => self.state.modes.switch(mode),
            Some(ModeChange::Pop) => kind = self.state.modes.pop(kind),
        }
        if let Some(follower) = self.state.follower.as_mut().filter(|_| M::HAS_FOLLOWER) {
            follower.take(kind);
        }
        self.state.previous = kind;
        kind
    }

    fn is_within_line(&self) -> bool {
        self.state.previous != END
            && self.lexicon.layout.is_some_and(|layout| !layout.declares(self.state.previous))
    }

    /// Measures the line that `ordinary` starts, if it does. Gives the kind of `NEWLINE` if one has to come first.
    #[inline]
    fn end_line(&mut self, input: &str, ordinary: Match, line_start: Option<usize>) -> Option<u16> {
        let layout = self.lexicon.layout.filter(|_| M::HAS_LINES && self.state.open_brackets == 0)?;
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
        let mut again = Self { shared: self.shared.clone(), state, ..*self };
        again.pass_skips(input, None, &mut |kind, span| {
            if !self.info(kind).joins || line_start == Some(span.start) {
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

    fn layout_token(&mut self, kind: u16, at: usize, waiting: Match) -> Lexeme<()> {
        self.state.waiting = Some(waiting);
        Lexeme { kind: self.take(kind), start: at, end: at, value: () }
    }

    fn block_token(&mut self, change: Change, waiting: Match) -> Lexeme<()> {
        let (indent, dedent) = self.block_kinds();
        match change {
            Change::Indent => self.layout_token(indent, self.state.offset, waiting),
            Change::Dedent => self.layout_token(dedent, self.state.last_end, waiting),
            Change::Fault(message) => {
                self.shared.faults.borrow_mut().insert(self.state.offset, message);
                // Tokens have to stay in order, so a later `DEDENT` of this line stands here too.
                (self.state.waiting, self.state.last_end) = (Some(waiting), self.state.offset);
                Lexeme { kind: INVALID, start: self.state.offset, end: self.state.offset, value: () }
            }
        }
    }

    /// Whether the input from `offset` on is skipped text that joins its line to a next one, or the start of that.
    fn ends_in_join(&self, input: &str, offset: usize) -> bool {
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

    fn block_kinds(&self) -> (u16, u16) {
        self.lexicon.layout.and_then(|layout| layout.blocks).unwrap_or((NONE, NONE))
    }

    /// Applies an edit, which deletes the tokens between `self` and `resumed` and puts `made_up` there. With `cut`,
    /// the deleted text ends at that offset instead.
    pub(crate) fn repair(&mut self, input: &str, resumed: &Self, cut: Option<usize>, made_up: &[u16]) {
        let depth = self.state.blocks.depth();
        self.state.offset = cut.unwrap_or(resumed.state.offset);
        self.state.last_end = cut.unwrap_or(resumed.state.last_end);
        self.state.waiting = None;
        self.state.is_after_token = false;
        self.state.blocks.clone_from(&resumed.state.blocks);
        // A token that is put before the first belongs on that one's line.
        if resumed.state.previous == END {
            self.pass_skips(input, None, &mut pass_over);
        }
        made_up.iter().for_each(|&kind| _ = self.take(kind));
        let count = |wanted: u16| made_up.iter().filter(|&&kind| kind == wanted).count();
        let (indent, dedent) = self.block_kinds();
        self.state.blocks.set_depth((depth + count(indent)).saturating_sub(count(dedent)));
        if self.is_within_line() {
            self.state.blocks.forget_line();
        }
    }

    /// Whether the two give the same tokens from one offset, contextual ones apart.
    pub(crate) fn nests_as(&self, other: &Self) -> bool {
        self.state.modes == other.state.modes
            && self.state.open_brackets == other.state.open_brackets
            && self.state.blocks == other.state.blocks
            && self.is_within_line() == other.is_within_line()
    }

    /// Makes copies cheap.
    pub(crate) fn settle(&mut self) {
        if let Some((follower, table)) = self.state.follower.as_mut().zip(self.lexicon.follower_table()) {
            follower.settle(&table);
        }
    }
}

/// It keeps its own offset, and never returns trivia.
impl<M: Compiled + ?Sized> Lexer for Tokenizer<'_, M> {
    type Value = ();
    const LOOKS_AHEAD: bool = M::LOOKS_AHEAD;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<const ALL: bool>(&mut self, input: &str, _: usize) -> Lexeme<()> {
        self.next_token(input, pass_over)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn single(byte: u8) -> u16 {
        M::single(byte)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_single(&mut self, kind: u16, end: usize) -> bool {
        if self.state.is_after_token {
            self.take_text(kind, end);
        }
        self.state.is_after_token
    }

    fn found(&self, input: &str, kind: u16, span: Span) -> Found {
        let (indent, dedent) = self.block_kinds();
        let mut found = Found::new(kind, span);
        found.is_joined = self.lexicon.layout.is_some_and(|layout| {
            (kind == INVALID || kind == layout.newline) && self.ends_in_join(input, span.start)
        });
        if kind == indent {
            found.message = Some("unexpected indent");
        } else if kind == INVALID && span.start == span.end {
            found.message = self.shared.faults.borrow().get(&span.start).copied();
        } else if kind == dedent {
            // The mistake is on the line that ends the block, not on the one before.
            let mut rest = self.resumed(LexerState { offset: span.end, ..LexerState::default() });
            let is_at_end = rest.pass_skips(input, None, &mut pass_over).0.0 == END;
            found.span = Span { start: rest.state.offset, end: rest.state.offset };
            found.kind = if is_at_end { END } else { kind };
        }
        found
    }
}

/// The offset after the last line break within `text`.
#[inline]
fn last_line_start(bytes: &[u8], text: Range<usize>) -> Option<usize> {
    let mut backwards = bytes[text.clone()].iter().zip(text).rev();
    backwards.find(|&(&byte, at)| byte <= b'\r' && ends_line(bytes, at)).map(|(_, at)| at + 1)
}

fn pass_over(_: u16, _: Span) {}
