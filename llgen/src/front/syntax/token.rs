//! The flat stream of Rust tokens that the parser reads, from a file or a macro alike.

use crate::support::source::Span;
use proc_macro2::{Group, TokenTree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// A name that has a meaning in some places, and is an ordinary name in the others.
    Keyword(&'static str),
    /// A name that `:` follows.
    Label,
    /// A string or a character.
    Text,
    Regex,
    Integer,
    /// `///` or `/** */`
    Doc,
    /// A whole `{ ... }` of Rust code. Only the braces of `mode` and `extern` come as punctuation.
    Block,
    Punct(char),
    /// `**` or `++`
    Double(char),
    PathSeparator,
    Arrow,
    /// The `=` of `=> Name` at the end of an alternative.
    Naming,
    /// The word in a `#[recover]` that is a whole alternative.
    Recover,
    /// The word in the `nested(...)` of a token or a skip.
    Nested,
    /// A token that only Rust code can hold: a lifetime, a float, a byte string.
    Other,
}

const KEYWORDS: [&str; 11] =
    ["pub", "token", "skip", "pattern", "mode", "extern", "grammar", "import", "use", "if", "mut"];

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    /// A name without `r#`, the value of a literal, or else the token as written.
    pub text: String,
    pub span: Span,
    /// The compiler's tokens, in a macro. An opening bracket has none; it starts a group.
    pub trees: Vec<TokenTree>,
    /// In a macro, the bracketed groups and `macro_rules!` fragments that start here, innermost first, each with
    /// the number of flat tokens that it covers.
    pub groups: Vec<(Group, usize)>,
}

impl Token {
    pub fn word(written: &str, span: Span) -> Self {
        let keyword = KEYWORDS.iter().find(|&&keyword| keyword == written);
        let kind = keyword.map_or(Kind::Name, |keyword| Kind::Keyword(keyword));
        Self::new(kind, written.strip_prefix("r#").unwrap_or(written), span)
    }

    pub fn new(kind: Kind, text: &str, span: Span) -> Self {
        Self { kind, text: text.to_owned(), span, trees: Vec::new(), groups: Vec::new() }
    }

    /// Classifies and unescapes a literal; `None` if Rust would not take it.
    pub fn literal(literal: proc_macro2::Literal, span: Span) -> Option<Self> {
        let written = literal.to_string();
        let kind = if written.starts_with('r') { Kind::Regex } else { Kind::Text };
        Some(match syn::parse2(TokenTree::Literal(literal).into()).ok()? {
            syn::Lit::Str(text) if text.suffix().is_empty() => Self::new(kind, &text.value(), span),
            syn::Lit::Char(c) if c.suffix().is_empty() => Self::new(kind, &c.value().to_string(), span),
            syn::Lit::Int(number) => Self::new(Kind::Integer, number.base10_digits(), span),
            _ => Self::new(Kind::Other, &written, span),
        })
    }

    pub fn is_word(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Keyword(_) | Kind::Label)
    }
}

/// The token that two adjacent punctuation characters make, if any.
pub fn joined(first: char, second: char) -> Option<Kind> {
    match (first, second) {
        ('*', '*') | ('+', '+') => Some(Kind::Double(first)),
        (':', ':') => Some(Kind::PathSeparator),
        ('-', '>') => Some(Kind::Arrow),
        _ => None,
    }
}
