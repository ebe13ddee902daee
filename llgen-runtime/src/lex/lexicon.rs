//! A grammar's tokens as data, for the `Tokenizer`.

use crate::lex::{Case, Delimiters, Dfa, INVALID};
use crate::parse::{NONE, Step, Table};
use crate::text::{ends_line, text_start};
use alloc::vec::Vec;

pub struct Lexicon<'a> {
    /// Indexed by token kind.
    pub tokens: &'a [TokenInfo],
    /// The automaton of the tokens that have no condition and are not contextual, and its start state for each mode.
    pub automaton: Dfa<'a>,
    pub mode_starts: &'a [u16],
    /// The other tokens. Each variant and each condition has a start state of its own in `variant_automaton`.
    pub variants: &'a [Variant],
    pub conditions: &'a [Condition],
    pub variant_automaton: Dfa<'a>,
    pub context: Option<Context<'a>>,
    pub layout: Option<Layout>,
}

impl Lexicon<'_> {
    /// The table that the follower runs, if the previous token does not always tell which tokens can come.
    pub(super) fn follower_table(&self) -> Option<Table<'_>> {
        let Context { steps, predictions, .. } = self.context.filter(|context| !context.steps.is_empty())?;
        Some(Table { steps, predictions, token_count: self.tokens.len() })
    }

    /// Whether a token can depend on those before it.
    pub(crate) fn has_state(&self) -> bool {
        self.mode_starts.len() > 1 || self.layout.is_some() || self.context.is_some()
    }

    /// The tokens that the lexer adds before the end of the input, in their order.
    pub(crate) fn closers(&self) -> Vec<u16> {
        let closers =
            |layout: &Layout| [layout.newline].into_iter().chain(layout.blocks.map(|blocks| blocks.1));
        self.layout.iter().flat_map(closers).collect()
    }
}

/// The part of a lexer that is code.
pub trait Matcher {
    /// The kind and the end of the longest match of `Lexicon::automaton`. The kind `NONE` asks for its table instead.
    fn longest(&self, _mode: u8, _input: &str, start: usize) -> (u16, usize) {
        (NONE, start)
    }

    /// The keyword that the text from `start` to `end` is, given that it matched as `kind`; or else `kind`.
    fn keyword(&self, kind: u16, _input: &str, _start: usize, _end: usize) -> u16 {
        kind
    }

    /// The kind and the end of a token with `#[extend]`, once its function has run.
    fn extend(&self, kind: u16, _input: &str, _start: usize, end: usize) -> (u16, usize) {
        (kind, end)
    }

    /// It is no part of the `Lexicon`, since a generated `Scanner` needs it too.
    fn delimiters(&self) -> Delimiters<'_> {
        Delimiters::default()
    }

    /// The mode that the entry with this first step starts in.
    fn start_mode(&self, _start: u16) -> u8 {
        0
    }

    /// `longest` and `keyword` in one dynamic call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token(&self, mode: u8, input: &str, start: usize) -> (u16, usize) {
        let (kind, end) = self.longest(mode, input, start);
        (self.keyword(kind, input, start, end), end)
    }
}

/// What is known of a lexer when it is compiled, so that its `Tokenizer` has code only for the features that it uses.
/// The defaults hold for any lexer that was generated before there was such a constant.
pub trait Compiled: Matcher {
    const HAS_MODES: bool = true;
    const HAS_LINES: bool = true;
    const HAS_BRACKETS: bool = true;
    const HAS_CONTEXT: bool = true;
    const HAS_FOLLOWER: bool = true;
    const HAS_DELIMITED: bool = false;
    const HAS_TAGS: bool = false;
    const HAS_BLOCKS: bool = false;
    const HAS_COMMENTS: bool = false;
    const HAS_SKIPS_THAT_CHANGE_MODES: bool = false;
    /// As `Lexer::LOOKS_AHEAD`.
    const LOOKS_AHEAD: bool = true;
    /// The skip that a space is, if a visible ASCII character follows it. `NONE` if that cannot be said.
    const BLANK: u16 = NONE;

    /// Whether a variant could start with these two bytes.
    fn may_begin_variant(_first: u8, _second: u8) -> bool {
        true
    }

    /// Whether the mode has a token with a back-reference, which `may_begin_variant` does not know of.
    fn reads_tag(_mode: u8) -> bool {
        false
    }

    /// As `Lexer::single`.
    fn single(_byte: u8) -> u16 {
        INVALID
    }
}

impl Compiled for dyn Matcher + '_ {
    const HAS_DELIMITED: bool = true;
    const HAS_TAGS: bool = true;
    const HAS_BLOCKS: bool = true;
    const HAS_COMMENTS: bool = true;
    const HAS_SKIPS_THAT_CHANGE_MODES: bool = true;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TokenInfo {
    pub rank: Rank,
    pub is_skip: bool,
    /// A line break within this skip does not count.
    pub joins: bool,
    pub is_extended: bool,
    pub mode_change: Option<ModeChange>,
    /// How many brackets it opens, or if negative closes, of those within which line breaks do not count.
    pub brackets: i8,
    /// The same for a block, within which they count again.
    pub blocks: i8,
    /// It ends at a matching delimiter.
    pub is_delimited: bool,
    /// Its text may start with the opener of such a token.
    pub may_open: bool,
    /// It has a back-reference to the tag of its mode.
    pub reads_tag: Option<Case>,
    /// It is a skip whose text a rule takes.
    pub is_kept: bool,
}

/// Of two matches of the same length, the higher rank wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Regex,
    Literal,
    /// A fixed text with an anchor or a condition, such as `^-`. Without this rank it could never beat `-`.
    Conditional,
}

pub const PLAIN: TokenInfo = TokenInfo {
    rank: Rank::Regex,
    is_skip: false,
    joins: false,
    is_extended: false,
    mode_change: None,
    brackets: 0,
    blocks: 0,
    is_delimited: false,
    may_open: false,
    reads_tag: None,
    is_kept: false,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    Push(u8),
    Pop,
    Switch(u8),
}

/// One way for a token to match in one mode: `a|b(?!c)` has two.
#[derive(Clone, Copy, Debug)]
pub struct Variant {
    pub kind: u16,
    pub mode: u8,
    pub state: u16,
    pub anchor: Option<Anchor>,
    /// The range of `Lexicon::conditions` that have to hold where it ends.
    pub conditions: (u16, u16),
    /// It takes the shortest text for which they hold.
    pub is_lazy: bool,
    pub is_contextual: bool,
}

/// What a token has to be at the start of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Line,
    Input,
}

impl Anchor {
    #[inline]
    pub(super) fn holds(self, input: &str, at: usize) -> bool {
        at <= text_start(input) || self == Self::Line && ends_line(input.as_bytes(), at - 1)
    }
}

/// `(?=x)`, or with `is_negated` `(?!x)`. Since `x` may end in `$`, it is two automata, of which one has to match.
#[derive(Clone, Copy, Debug)]
pub struct Condition {
    pub is_negated: bool,
    /// The start state of the automaton that has to match a prefix of the rest of the input.
    pub prefix: u16,
    /// The start state of the automaton that has to match all of the rest.
    pub whole: u16,
}

/// What tells whether the parser could take a token next.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// For each kind of previous token, its row of `chances`. `END` stands for the start of the input.
    pub rows: &'a [u16],
    /// Each row has a column for each kind of next token.
    pub chances: &'a [Chance],
    /// The table that the `Follower` runs. It is empty if the previous token always tells.
    pub steps: &'a [Step],
    pub predictions: &'a [u16],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Chance {
    Never,
    Maybe,
    Always,
}

/// The kinds of the tokens that `#![lines]` and `#![indentation]` declare.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub newline: u16,
    /// `INDENT` and `DEDENT`.
    pub blocks: Option<(u16, u16)>,
}

impl Layout {
    pub(crate) fn declares(self, kind: u16) -> bool {
        kind == self.newline || self.blocks.is_some_and(|(indent, dedent)| kind == indent || kind == dedent)
    }
}
