//! The lexer for tokens that depend on their place.
//!
//! At each offset it finds the longest ordinary token or skip, counting those with conditions. Skips are passed over.
//! If they broke the line, `NEWLINE`, `INDENT` and `DEDENT` come next. Only then do contextual tokens compete.
//!
//! It needs nothing from the parser, so peeks, scans and both back ends all see the same tokens. `NEWLINE` and `DEDENT`
//! are empty tokens at the end of the last text, which keeps comments and blank lines out of the spans of rules.

use crate::follower::Follower;
use crate::span::{Span, end_of_bad_string, ends_line, text_start};
use crate::v1::{END, Found, INVALID, Lexeme, Lexer, Modes, NONE, SKIPPED};
use crate::v3::deferred::Deferred;
use crate::v3::lexicon::{Chance, Lexicon, Matcher, ModeChange, Rank, TokenInfo};
use crate::v3::lines::{Blocks, Change};
use crate::v3::longest::Failures;
use crate::v3::starts::{Starts, begins};
use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use core::cell::RefCell;
use core::cmp::Reverse;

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

#[derive(Clone)]
pub struct Tokenizer<'a> {
    pub(crate) lexicon: &'a Lexicon<'a>,
    matcher: &'a dyn Matcher,
    shared: Rc<Shared>,
    /// Where the next token or skip starts.
    pub(crate) offset: usize,
    /// Where the last token with text ended.
    last_end: usize,
    /// The ordinary token at `offset`, while the layout tokens before it are given out; or the rest of a bad string.
    waiting: Option<Match>,
    /// The kind of the last token, or `END` before the first.
    previous: u16,
    modes: Modes,
    open_brackets: usize,
    blocks: Blocks,
    follower: Option<Deferred<'a>>,
    /// The input is only a prefix, so its end is not that of a line.
    is_prefix: bool,
}

impl<'a> Tokenizer<'a> {
    /// `start` is the first step of the entry that is parsed.
    pub fn new(lexicon: &'a Lexicon<'a>, matcher: &'a dyn Matcher, start: u16, input: &str) -> Self {
        let context = lexicon.context.filter(|context| !context.steps.is_empty());
        Self {
            lexicon,
            matcher,
            shared: Rc::default(),
            offset: text_start(input),
            last_end: text_start(input),
            waiting: None,
            previous: END,
            modes: Modes::default(),
            open_brackets: 0,
            blocks: Blocks::default(),
            is_prefix: false,
            follower: context.map(|context| {
                Deferred::new(Follower::new(context.steps, context.predictions, lexicon.tokens.len(), start))
            }),
        }
    }

    /// A copy for another input, which is the same up to `extent`.
    pub(crate) fn without_memos(&self) -> Self {
        Self { shared: Rc::default(), ..self.clone() }
    }

    /// A copy for a prefix of the input.
    pub(crate) fn for_prefix(&self) -> Self {
        Self { is_prefix: true, ..self.without_memos() }
    }

    /// Neither it nor a copy that shares its memos has read anything from this offset on. Only the tables keep track of
    /// that, so the matcher must have no direct code.
    pub(crate) fn extent(&self) -> usize {
        self.offset.max(self.shared.failures.furthest()) + MOST_BEYOND
    }

    /// The next token. The skips before it are given to `skipped`, each with its own kind.
    #[inline]
    pub fn next_token(&mut self, input: &str, mut skipped: impl FnMut(u16, Span)) -> Lexeme<()> {
        let ordinary = match self.waiting.take() {
            Some(ordinary) => ordinary,
            None => {
                let (ordinary, line_start) = self.pass_skips(input, &mut skipped);
                if let Some(newline) = self.end_line(input, ordinary, line_start) {
                    return self.layout_token(newline, self.last_end, ordinary);
                }
                ordinary
            }
        };
        if let Some(change) = self.blocks.next_change() {
            return self.block_token(change, ordinary);
        }
        let start = self.offset;
        let winner = self.with_contextual(ordinary, input);
        let (kind, end) = self.extended(winner, input);
        (self.offset, self.last_end) = (end, end);
        if kind == INVALID {
            self.waiting = end_of_bad_string(input, Span { start, end }).map(|end| (INVALID, end));
        }
        Lexeme { kind: if kind == END { END } else { self.take(kind) }, start, end, value: () }
    }

    fn info(&self, kind: u16) -> &'a TokenInfo {
        &self.lexicon.tokens[usize::from(kind)]
    }

    /// Gives the ordinary token after the skips, and the start of its line if a break that counts was among them.
    #[inline]
    fn pass_skips(&mut self, input: &str, skipped: &mut impl FnMut(u16, Span)) -> (Match, Option<usize>) {
        let (bytes, has_lines) = (input.as_bytes(), self.lexicon.layout.is_some());
        let mut line_start =
            (self.previous == END && self.offset == text_start(input)).then_some(self.offset);
        loop {
            let (start, ordinary) = (self.offset, self.ordinary(input));
            let (kind, end) = match ordinary.0 {
                kind if self.info(kind).is_skip => self.extended(ordinary, input),
                // With `#![lines]`, a line break that no token or skip matches is skipped.
                INVALID if has_lines && self.modes.current == 0 && matches!(bytes[start], b'\r' | b'\n') => {
                    (SKIPPED, start + 1 + usize::from(!ends_line(bytes, start)))
                }
                _ => return (ordinary, line_start),
            };
            if kind == INVALID {
                return ((kind, end), line_start);
            }
            // As in Python, a line that is joined in its first column has the indentation of the next.
            if has_lines && (!self.info(kind).joins || line_start == Some(start)) {
                line_start = (start..end).rfind(|&at| ends_line(bytes, at)).map(|at| at + 1).or(line_start);
            }
            skipped(kind, Span { start, end });
            self.offset = end;
        }
    }

    /// The longest token or skip at `offset` that is not contextual.
    #[inline]
    fn ordinary(&self, input: &str) -> Match {
        let (start, mode, failures) = (self.offset, self.modes.current, &self.shared.failures);
        if start >= input.len() {
            return (END, start);
        }
        let is_direct = start >= failures.read_to.get();
        let mut found = if is_direct { self.matcher.token(mode, input, start) } else { (NONE, start) };
        if found.0 == NONE || found.0 == INVALID && found.1 > start + LONG {
            let (kind, end) = failures.ordinary(self.lexicon, mode, input, start);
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
    ) -> impl Iterator<Item = (u16, u16)> + use<'a, 'i> {
        let (lexicon, mode, start) = (self.lexicon, self.modes.current, self.offset);
        self.shared.starts.candidates(lexicon, input, start).filter_map(move |index| {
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
        if self.lexicon.context.is_none() {
            return ordinary;
        }
        let (start, mut best) = (self.offset, (INVALID, self.offset));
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
        let row = usize::from(context.rows[usize::from(self.previous)]);
        match context.chances[row * context.rows.len() + usize::from(kind)] {
            Chance::Maybe => {
                self.follower.as_mut().and_then(|follower| follower.allows(kind)).unwrap_or(true)
            }
            chance => chance == Chance::Always,
        }
    }

    #[inline]
    fn extended(&self, (kind, end): Match, input: &str) -> Match {
        if self.info(kind).is_extended {
            self.matcher.extend(kind, input, self.offset, end)
        } else {
            (kind, end)
        }
    }

    /// Records a token's effects. Gives its kind, or `INVALID` if it has no mode to return to.
    #[inline]
    fn take(&mut self, mut kind: u16) -> u16 {
        let info = self.info(kind);
        match info.mode_change {
            None => {}
            Some(ModeChange::Push(mode)) => self.modes.push(mode),
            Some(ModeChange::Switch(mode)) => self.modes.switch(mode),
            Some(ModeChange::Pop) => kind = self.modes.pop(kind),
        }
        self.open_brackets = self.open_brackets.saturating_add_signed(info.brackets.into());
        self.follower.iter_mut().for_each(|follower| follower.take(kind));
        self.previous = kind;
        kind
    }

    fn is_within_line(&self) -> bool {
        self.previous != END && self.lexicon.layout.is_some_and(|layout| !layout.declares(self.previous))
    }

    /// Measures the line that `ordinary` starts, if it does. Gives the kind of `NEWLINE` if one has to come first.
    #[inline]
    fn end_line(&mut self, input: &str, ordinary: Match, line_start: Option<usize>) -> Option<u16> {
        let layout = self.lexicon.layout.filter(|_| self.open_brackets == 0)?;
        let line_start = if ordinary.0 == END && !self.is_prefix { self.offset } else { line_start? };
        if layout.blocks.is_some() {
            self.blocks.start_line(&input.as_bytes()[line_start..self.offset]);
        }
        self.is_within_line().then_some(layout.newline)
    }

    fn layout_token(&mut self, kind: u16, at: usize, waiting: Match) -> Lexeme<()> {
        self.waiting = Some(waiting);
        Lexeme { kind: self.take(kind), start: at, end: at, value: () }
    }

    fn block_token(&mut self, change: Change, waiting: Match) -> Lexeme<()> {
        let (indent, dedent) = self.block_kinds();
        match change {
            Change::Indent => self.layout_token(indent, self.offset, waiting),
            Change::Dedent => self.layout_token(dedent, self.last_end, waiting),
            Change::Fault(message) => {
                self.shared.faults.borrow_mut().insert(self.offset, message);
                // Tokens have to stay in order, so a later `DEDENT` of this line stands here too.
                (self.waiting, self.last_end) = (Some(waiting), self.offset);
                Lexeme { kind: INVALID, start: self.offset, end: self.offset, value: () }
            }
        }
    }

    /// Whether the input from `offset` on is skipped text that joins its line to a next one, or the start of that.
    fn ends_in_join(&self, input: &str, offset: usize) -> bool {
        let rest = &input[offset..];
        rest.len() <= LONG
            && ["x", "\nx"].into_iter().any(|more| {
                let (text, mut joins) = ([" ", rest, more].concat(), false);
                let mut tokenizer = Self {
                    offset: 1,
                    modes: self.modes.clone(),
                    ..Self::new(self.lexicon, self.matcher, 0, &text)
                };
                let (_, line_start) =
                    tokenizer.pass_skips(&text, &mut |kind, _| joins |= self.info(kind).joins);
                joins && line_start.is_none() && tokenizer.offset + 1 == text.len()
            })
    }

    fn block_kinds(&self) -> (u16, u16) {
        self.lexicon.layout.and_then(|layout| layout.blocks).unwrap_or((NONE, NONE))
    }

    /// The tokenizer after a repair, which deletes the tokens between `self` and `resumed` and puts `made_up` there.
    pub(super) fn repaired(&self, input: &str, resumed: &Self, made_up: &[u16]) -> Self {
        let (offset, last_end, blocks) = (resumed.offset, resumed.last_end, resumed.blocks.clone());
        let mut repaired = Self { offset, last_end, waiting: None, blocks, ..self.clone() };
        // A token that is put before the first belongs on that one's line.
        if resumed.previous == END {
            repaired.pass_skips(input, &mut |_, _| {});
        }
        made_up.iter().for_each(|&kind| _ = repaired.take(kind));
        let count = |wanted: u16| made_up.iter().filter(|&&kind| kind == wanted).count();
        let (indent, dedent) = self.block_kinds();
        repaired.blocks.set_depth((self.blocks.depth() + count(indent)).saturating_sub(count(dedent)));
        if repaired.is_within_line() {
            repaired.blocks.forget_line();
        }
        repaired
    }

    /// Whether the two give the same tokens from one offset, contextual ones apart.
    pub(super) fn nests_as(&self, other: &Self) -> bool {
        self.modes == other.modes
            && self.open_brackets == other.open_brackets
            && self.blocks == other.blocks
            && self.is_within_line() == other.is_within_line()
    }

    /// Makes copies cheap, and gives what one costs.
    pub(super) fn settle(&mut self) -> usize {
        self.follower.iter_mut().for_each(Deferred::settle);
        self.size()
    }

    /// How many entries a copy has.
    pub(crate) fn size(&self) -> usize {
        self.modes.depth() + self.blocks.size() + self.follower.as_ref().map_or(0, Deferred::size)
    }
}

/// It keeps its own offset, and never returns trivia.
impl Lexer for Tokenizer<'_> {
    type Value = ();
    const LOOKS_AHEAD: bool = true;

    #[inline(never)]
    fn next<const ALL: bool>(&mut self, input: &str, _: usize) -> Lexeme<()> {
        self.next_token(input, |_, _| {})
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
            let mut rest = Self { offset: span.end, ..Self::new(self.lexicon, self.matcher, 0, input) };
            let is_at_end = rest.pass_skips(input, &mut |_, _| {}).0.0 == END;
            found.span = Span { start: rest.offset, end: rest.offset };
            found.kind = if is_at_end { END } else { kind };
        }
        found
    }
}
