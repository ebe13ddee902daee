//! The lexer for tokens that depend on their place.
//!
//! At each offset it finds the longest ordinary token or skip, counting those with conditions. Skips are passed over.
//! If they broke the line, `NEWLINE`, `INDENT` and `DEDENT` come next. Only then do contextual tokens compete.
//!
//! Most tokens are only matched by the generated code and recorded. The rest of this is reached when one is not.
//!
//! It needs nothing from the parser, so peeks, scans and both back ends all see the same tokens.

use crate::error::Found;
use crate::lex::blocks::Blocks;
use crate::lex::comments::Comment;
use crate::lex::lines::last_line_start;
use crate::lex::modes::Tags;
use crate::lex::munch::Failures;
use crate::lex::shared_follower::SharedFollower;
use crate::lex::starts::{Starts, begins};
use crate::lex::{
    Chance, Closer, Comments, Compiled, END, INVALID, LONGEST_TAG, Lexeme, Lexer, Lexicon, Match, Matcher,
    ModeChange, Modes, Rank, SKIPPED, TokenInfo, end_of_bad_string,
};
use crate::parse::{Follower, NONE};
use crate::text::{Span, ends_line, text_start};
use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::cmp::Reverse;

/// Invalid text that is longer than this is matched again with memos, since a shorter token may yet win there.
pub(super) const LONG: usize = 64;

/// More bytes than a condition, with its tags, or the search for the end of a bad string, reads beyond a match.
const MOST_BEYOND: usize = 2_200;

/// Why a token is `INVALID`, where its text does not tell.
#[derive(Clone, Copy)]
pub(super) enum Fault {
    Indentation(&'static str),
    LongTag,
    /// The input ends in a mode that has only skips. This skip has entered it.
    OpenComment(Span, u8),
}

/// What the copies of a tokenizer share: facts about the input.
#[derive(Default)]
pub(super) struct Shared {
    failures: Failures,
    starts: Starts,
    /// By the offset of their token.
    pub(super) faults: RefCell<BTreeMap<usize, Fault>>,
}

pub struct Tokenizer<'a, M: ?Sized = dyn Matcher + 'a> {
    pub(crate) lexicon: &'a Lexicon<'a>,
    pub(super) matcher: &'a M,
    pub(super) shared: Rc<Shared>,
    pub(crate) state: LexerState,
    /// A copy starts without them.
    pub(crate) comments: Comments,
}

impl<M: ?Sized> Clone for Tokenizer<'_, M> {
    fn clone(&self) -> Self {
        self.with_state(self.state.clone())
    }
}

impl<M: ?Sized> Tokenizer<'_, M> {
    /// A tokenizer of the same input.
    pub(super) fn with_state(&self, state: LexerState) -> Self {
        Self { shared: self.shared.clone(), state, comments: Comments::default(), ..*self }
    }
}

/// All that a `Tokenizer` needs to go on from between two tokens.
#[derive(Clone, Default)]
pub(crate) struct LexerState {
    /// Where the next token or skip starts.
    pub(crate) offset: usize,
    /// Where the last token with text ended.
    pub(super) last_end: usize,
    /// The ordinary token at `offset`, while the layout tokens before it are given out; or the rest of a bad string.
    pub(super) waiting: Option<Match>,
    /// A token has just been read, and nothing is waiting to be given out: no layout token, and no bad string.
    pub(super) is_after_token: bool,
    /// The kind of the last token, or `END` before the first.
    pub(super) previous: u16,
    pub(super) modes: Modes,
    pub(super) tags: Tags,
    /// Those within the innermost pair of `blocks`.
    pub(super) open_brackets: usize,
    /// For each open pair of `blocks`, the brackets and the indented blocks that were open before it.
    pub(super) open_pairs: Vec<(usize, usize)>,
    pub(super) blocks: Blocks,
    pub(super) follower: Option<SharedFollower>,
    /// The input is only a prefix, so its end is not that of a line.
    pub(crate) is_prefix: bool,
}

impl LexerState {
    /// How many entries a copy has.
    pub(crate) fn size(&self) -> usize {
        self.modes.depth()
            + self.tags.size()
            + self.open_pairs.len()
            + self.blocks.size()
            + self.follower.as_ref().map_or(0, SharedFollower::size)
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
        let Self { lexicon, matcher, shared, state, comments } = self;
        Tokenizer { lexicon, matcher, shared, state, comments }
    }
}

impl<'a, M: Compiled + ?Sized> Tokenizer<'a, M> {
    /// As `new`, with the type of its matcher.
    pub fn compiled(lexicon: &'a Lexicon<'a>, matcher: &'a M, start: u16, input: &str) -> Self {
        let offset = text_start(input);
        let follower = lexicon.follower_table().map(|_| SharedFollower::new(Follower::new(start)));
        let mut state = LexerState { offset, last_end: offset, follower, ..LexerState::default() };
        state.modes.switch(matcher.start_mode(start));
        Self { lexicon, matcher, shared: Rc::default(), state, comments: Comments::default() }
    }

    /// A tokenizer that goes on from `state`. It has no memos, so its input may be another.
    pub(crate) fn resumed(&self, state: LexerState) -> Self {
        Self { shared: Rc::default(), state, comments: Comments::default(), ..*self }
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
            let is_final = |info: &TokenInfo| {
                let may_go_on = info.is_extended || M::HAS_DELIMITED && info.may_open;
                kind > SKIPPED && !info.is_skip && !may_go_on
            };
            if self.lexicon.tokens.get(usize::from(kind)).is_some_and(is_final)
                && !self.may_begin_variant(input, start)
            {
                return Lexeme {
                    kind: self.take_text(kind, input, Span { start, end }),
                    start,
                    end,
                    value: (),
                };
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
                let known = self.comments.0.len();
                let (ordinary, line_start) = self.pass_skips(input, direct, skipped);
                let newline = self.end_line(input, ordinary, line_start);
                if M::HAS_COMMENTS && self.comments.0.len() > known {
                    self.place_comments(input, known, newline.is_some());
                }
                if let Some(newline) = newline {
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
        Lexeme { kind: self.take_text(kind, input, Span { start, end }), start, end, value: () }
    }

    /// Tells the comments from number `first` on which token they stand before. Those that start on a line which has
    /// just ended stand before its `NEWLINE`.
    fn place_comments(&mut self, input: &str, first: usize, has_newline: bool) {
        let LexerState { last_end, offset, .. } = self.state;
        let line_end = has_newline
            .then(|| (last_end..offset).find(|&at| ends_line(input.as_bytes(), at)).unwrap_or(offset));
        for comment in &mut self.comments.0[first..] {
            comment.before =
                if line_end.is_some_and(|end| comment.span.start < end) { last_end } else { offset };
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn info(&self, kind: u16) -> &'a TokenInfo {
        &self.lexicon.tokens[usize::from(kind)]
    }

    /// Gives the ordinary token after the skips, and the start of its line if a break that counts was among them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pass_skips(
        &mut self,
        input: &str,
        mut direct: Option<Match>,
        skipped: &mut impl FnMut(u16, Span),
    ) -> (Match, Option<usize>) {
        let bytes = input.as_bytes();
        let has_lines = M::HAS_LINES && self.lexicon.layout.is_some();
        let mut line_start = (self.state.previous == END && self.state.offset == text_start(input))
            .then_some(self.state.offset);
        let mut open_comment = None;
        loop {
            let start = self.state.offset;
            let found = direct.take().unwrap_or_else(|| self.direct(input, start));
            let is_final = found.0 != NONE
                && found.1 <= start + LONG
                && !self.may_begin_variant(input, start)
                && !self.may_open(found.0);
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
                END if M::HAS_SKIPS_THAT_CHANGE_MODES => {
                    return (self.end_of_input(open_comment), line_start);
                }
                _ => return (ordinary, line_start),
            };
            let span = Span { start, end };
            if kind == INVALID {
                return ((kind, end), line_start);
            }
            if let Some(change) = self.info(kind).mode_change.filter(|_| M::HAS_SKIPS_THAT_CHANGE_MODES) {
                if self.change_mode(change, kind, input, span) == INVALID {
                    return ((INVALID, end), line_start);
                }
                let is_in_comment =
                    self.matcher.delimiters().comment_closer(self.state.modes.current).is_some();
                open_comment = open_comment.or(Some(span)).filter(|_| is_in_comment);
            }
            if M::HAS_COMMENTS && self.info(kind).is_kept {
                self.comments.0.push(Comment { kind, span, before: end });
            }
            // As in Python, a line that is joined in its first column has the indentation of the next.
            if has_lines && (!self.info(kind).joins || line_start == Some(start)) {
                line_start = last_line_start(bytes, start..end).or(line_start);
            }
            skipped(kind, span);
            self.state.offset = end;
        }
    }

    /// `END`; but before that an empty `INVALID`, if a skip has entered a mode of only skips and none has left it.
    fn end_of_input(&self, open_comment: Option<Span>) -> Match {
        let end = self.state.offset;
        let Some(opener) = open_comment.filter(|_| !self.state.is_prefix) else { return (END, end) };
        self.shared.faults.borrow_mut().insert(end, Fault::OpenComment(opener, self.state.modes.current));
        (INVALID, end)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn may_open(&self, kind: u16) -> bool {
        M::HAS_DELIMITED && self.info(kind).may_open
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
        let may_begin =
            M::may_begin_variant(byte(start), byte(start + 1)) || M::reads_tag(self.state.modes.current);
        may_begin && !self.lexicon.variants.is_empty()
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
            let end = self.variant_end(index, input);
            found = end.map_or(found, |end| self.better(input, found, (kind, end)));
        }
        if self.may_open(found.0) {
            let is_literal = self.info(found.0).rank > Rank::Regex;
            found = self.matcher.delimiters().longest(mode, input, start, found, is_literal);
        }
        found
    }

    #[inline]
    fn variant_end(&self, index: u16, input: &str) -> Option<usize> {
        let tag = M::HAS_TAGS.then(|| self.state.tags.current()).flatten();
        self.shared.failures.variant(self.lexicon, index, input, self.state.offset, tag)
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
    fn better(&self, input: &str, a: Match, b: Match) -> Match {
        let rank = |(kind, end): Match| {
            let info = self.info(kind);
            // Text such as `[^\n]+` takes the CR of a CRLF, and would else always beat a closer on a line of its own.
            let has_cr = M::HAS_TAGS && info.reads_tag.is_some() && input[end..].starts_with("\r\n");
            (kind != INVALID, end + usize::from(has_cr), info.rank, Reverse(kind))
        };
        if rank(b) > rank(a) { b } else { a }
    }

    #[inline]
    fn with_contextual(&mut self, ordinary: Match, input: &str) -> Match {
        if !M::HAS_CONTEXT || self.lexicon.context.is_none() {
            return ordinary;
        }
        let start = self.state.offset;
        // Invalid text loses to any token, unless it is one that is not closed.
        let has_length = ordinary.0 != INVALID || M::HAS_DELIMITED && self.is_unclosed(input, ordinary.1);
        let least_end = if has_length { ordinary.1 } else { start };
        let mut best = (INVALID, start);
        let mut unclosed_end = start;
        for (index, kind) in self.variants(true, input) {
            // A regex may read far, so it is matched only where it is allowed. For a literal, matching costs less than
            // asking.
            let is_literal = self.info(kind).rank > Rank::Regex;
            if !is_literal && !self.allows(kind) {
                continue;
            }
            let Some(end) = self.variant_end(index, input) else { continue };
            let (kind, end) = match M::HAS_DELIMITED && self.info(kind).is_delimited {
                true => self.matcher.delimiters().of_kind(kind, input, Span { start, end }),
                false => (kind, end),
            };
            if kind == INVALID {
                unclosed_end = unclosed_end.max(end);
            } else if end >= least_end && (!is_literal || self.allows(kind)) {
                best = self.better(input, best, (kind, end));
            }
        }
        if unclosed_end > best.1.max(least_end) {
            return (INVALID, unclosed_end);
        }
        let wins =
            best.0 != INVALID && (self.better(input, ordinary, best) == best || !self.allows(ordinary.0));
        if wins { best } else { ordinary }
    }

    /// Whether the invalid text up to `end` starts with an opener.
    fn is_unclosed(&self, input: &str, end: usize) -> bool {
        let text = Span { start: self.state.offset, end };
        self.matcher.delimiters().opens(self.state.modes.current, input, text)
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

    /// As `take`, for a token of the input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_text(&mut self, kind: u16, input: &str, span: Span) -> u16 {
        self.state.offset = span.end;
        if M::HAS_LINES {
            self.state.last_end = span.end;
        }
        self.take(kind, input, span)
    }

    /// As `take`, for a token that has no text.
    #[inline]
    pub(super) fn take_kind(&mut self, kind: u16) -> u16 {
        self.take(kind, "", Span::default())
    }

    /// Gives `kind`, or `INVALID` if there is no mode to return to, or the token's tag is too long.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn change_mode(&mut self, change: ModeChange, kind: u16, input: &str, span: Span) -> u16 {
        if !M::HAS_TAGS {
            return self.state.modes.change(change, kind);
        }
        let tag = self.matcher.delimiters().tag(kind, input, span);
        if tag.is_some_and(|tag| tag.end - tag.start > LONGEST_TAG) {
            self.shared.faults.borrow_mut().insert(span.start, Fault::LongTag);
            return INVALID;
        }
        let kind = self.state.modes.change(change, kind);
        self.state.tags.follow(&self.state.modes, tag);
        kind
    }

    /// Records a token's effects. Gives its kind, or `INVALID` as `change_mode` does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, mut kind: u16, input: &str, span: Span) -> u16 {
        if M::HAS_BRACKETS {
            self.count_brackets(kind);
        }
        if let Some(change) = M::HAS_MODES.then(|| self.info(kind).mode_change).flatten() {
            kind = self.change_mode(change, kind, input, span);
        }
        if let Some(follower) = self.state.follower.as_mut().filter(|_| M::HAS_FOLLOWER) {
            follower.take(kind);
        }
        self.state.previous = kind;
        kind
    }

    /// Applies an edit, which deletes the tokens between `self` and `resumed` and puts `made_up` there. With `cut`,
    /// the deleted text ends at that offset instead.
    pub(crate) fn repair(&mut self, input: &str, resumed: &Self, cut: Option<usize>, made_up: &[u16]) {
        let depth = self.state.blocks.depth();
        // The skips before the first deleted token stay.
        if M::HAS_SKIPS_THAT_CHANGE_MODES && resumed.state.offset > self.state.offset {
            self.pass_skips(input, None, &mut pass_over);
        }
        self.state.offset = cut.unwrap_or(resumed.state.offset);
        self.state.last_end = cut.unwrap_or(resumed.state.last_end);
        self.state.waiting = None;
        self.state.is_after_token = false;
        self.state.blocks.clone_from(&resumed.state.blocks);
        // A token that is put before the first belongs on that one's line.
        if resumed.state.previous == END {
            self.pass_skips(input, None, &mut pass_over);
        }
        self.comments.0.clear();
        made_up.iter().for_each(|&kind| _ = self.take_kind(kind));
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
            && self.state.tags == other.state.tags
            && self.state.open_brackets == other.state.open_brackets
            && self.state.open_pairs == other.state.open_pairs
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
            // With modes there are no such tokens, so its text cannot matter.
            self.take_text(kind, "", Span { start: end - 1, end });
        }
        self.state.is_after_token
    }

    fn found(&self, input: &str, kind: u16, span: Span) -> Found {
        let (indent, dedent) = self.block_kinds();
        let mut found = self.matcher.delimiters().found(input, kind, span);
        found.is_joined = self.lexicon.layout.is_some_and(|layout| {
            (kind == INVALID || kind == layout.newline) && self.ends_in_join(input, span.start)
        });
        if kind == indent {
            found.message = Some("unexpected indent".into());
        } else if kind == INVALID {
            match (self.shared.faults.borrow().get(&span.start).copied(), span.start == span.end) {
                (Some(Fault::Indentation(message)), true) => found.message = Some(message.into()),
                (Some(Fault::LongTag), false) => return found.with_long_tag(),
                (Some(Fault::OpenComment(opener, mode)), true) => {
                    let delimiters = self.matcher.delimiters();
                    let closer = Closer(delimiters.comment_closer(mode).unwrap_or_default(), None);
                    found.span.start = opener.start;
                    return found.unclosed(closer.is_missing("comment", ""), None, opener, true);
                }
                _ => {}
            }
        } else if kind == dedent {
            // The mistake is on the line that ends the block, not on the one before.
            let mut rest = self.resumed(LexerState { offset: span.end, ..LexerState::default() });
            let is_at_end = rest.pass_skips(input, None, &mut pass_over).0.0 == END;
            found.span = Span { start: rest.state.offset, end: rest.state.offset };
            found.kind = if is_at_end { END } else { kind };
        }
        found
    }

    #[inline]
    fn comments(&mut self) -> Option<&mut Comments> {
        Some(&mut self.comments)
    }
}

fn pass_over(_: u16, _: Span) {}
