//! A compiled parser with all that its grammar says about the language, for the crate `llgen-language`.

use crate::error::Error;
use crate::lex::Tokenizer;
use crate::recover::Recovery;
use crate::tree::{Tag, Tree};
use alloc::vec::Vec;
use core::fmt;

/// What `language()` gives in a grammar with `#![language]`. The crate `llgen-language` takes it.
#[derive(Clone, Copy)]
pub struct Language(Parts);

/// A tree that has every rule, hidden or not, and knows the element that made each marked node. It does not borrow its
/// text, so `Node::text` must not be called.
pub type MarkedTree = Tree<'static, Tag>;

#[derive(Clone, Copy)]
pub struct Parts {
    pub facts: &'static [Fact<'static>],
    pub recovery: &'static Recovery<'static>,
    /// The first step of the entry.
    pub start: u16,
    pub lexer: fn(&str) -> Tokenizer<'_>,
    pub parse: fn(&str) -> (MarkedTree, Vec<Error>),
}

impl Parts {
    pub const fn language(self) -> Language {
        Language(self)
    }

    pub const fn of(language: Language) -> Self {
        language.0
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Language").finish_non_exhaustive()
    }
}

/// One thing that a grammar says about its language. A list of these can take new kinds without breaking old parsers.
///
/// The first number is that of a token, a mode, an alternative, a namespace or a *mark*: a part of an alternative that has
/// attributes.
#[derive(Clone, Copy, Debug)]
pub enum Fact<'a> {
    /// A token's fixed text.
    Text(u16, &'a str),
    /// A token is a skip.
    Skip(u16),
    /// What a token is highlighted as.
    Class(u16, &'a str),

    /// A name can be defined right after a token.
    BeforeDefinition(u16),
    /// What a token does to the lexer's modes.
    Pushes(u16, u16),
    Switches(u16, u16),
    Pops(u16),
    /// A token of `#![lines]` or `#![indentation]`.
    Newline(u16),
    Indent(u16),
    Dedent(u16),
    /// Within the bracket that a token opens, line breaks do not count, or count again.
    JoinsLines(u16),
    SplitsLines(u16),

    /// The mode that a file starts in.
    StartMode(u16),
    /// A mode skips a space, or a line break.
    SkipsSpaces(u16),
    SkipsBreaks(u16),
    /// The spaces of one level, or 0 for a tab; and the width of a line.
    Style(u16, u16),

    /// An alternative is of a `#[hidden]` rule.
    Hidden(u16),
    /// An alternative starts or ends with anything but one token or rule.
    List(u16),
    /// An alternative is a scope.
    Scope(u16),
    /// An alternative always defines or binds a name.
    Defining(u16),

    /// A namespace's name, and what messages call its names.
    Namespace(u16, &'a str, &'a str),
    BuiltIn(u16, &'a str),
    /// What the names of a namespace are highlighted as, and their kind in an outline.
    NameClass(u16, &'a str),
    NameSymbol(u16, &'a str),
    Open(u16),
    Repeatable(u16),
    Workspace(u16),
    IgnoresCase(u16),

    /// A mark, an element within it, and that element's place in an item of the mark.
    Part(u16, u16, Place),
    /// A mark, and an element that stands between its items.
    Separator(u16, u16),
    /// A mark, and a namespace.
    Defines(u16, u16),
    Binds(u16, u16),
    Refers(u16, u16),
    Path(u16),
    Imports(u16),
    /// A mark is an alternative of a group, and a scope.
    GroupScope(u16),
    /// A mark's name is that of the scope that it stands in.
    NamesScope(u16),
    Highlight(u16, &'a str),
    Symbol(u16, &'a str),
    /// A mark is a list without separators.
    Items(u16),
    StartsLine(u16),
    Indented(u16),
    /// Whether a space stands before a mark.
    Spaced(u16, bool),
}

#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// A new item starts where an element that can start one follows an element that can end one.
    pub can_start: bool,
    pub can_end: bool,
    /// A literal beside other elements. At either end of an item it is no part of the name.
    pub is_punctuation: bool,
}

/// The classes for highlighting, as the Language Server Protocol names them.
#[rustfmt::skip]
pub const TOKEN_TYPES: [&str; 23] = [
    "namespace", "type", "class", "enum", "interface", "struct", "typeParameter", "parameter", "variable", "property",
    "enumMember", "event", "function", "method", "macro", "keyword", "modifier", "comment", "string", "number", "regexp",
    "operator", "decorator",
];

/// In the order of their numbers in the protocol, which start at 1.
#[rustfmt::skip]
pub const SYMBOL_KINDS: [&str; 26] = [
    "file", "module", "namespace", "package", "class", "method", "property", "field", "constructor", "enum", "interface",
    "function", "variable", "constant", "string", "number", "boolean", "array", "object", "key", "null", "enumMember",
    "struct", "event", "operator", "typeParameter",
];
