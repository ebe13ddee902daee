//! The flat stream of Rust tokens that the parser reads, from a file or a macro alike.

use super::ast::{Element, ElementKind, Literal, Name};
use super::rust::{Rust, tidy};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use crate::support::source::{FileId, Span};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use std::cell::RefCell;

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
    /// A token that only Rust code can hold: a lifetime, a float, a byte string.
    Other,
}

const KEYWORDS: [&str; 10] =
    ["pub", "token", "skip", "pattern", "mode", "extern", "grammar", "import", "use", "if"];

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    /// A name without `r#`, the value of a literal, or else the token as written.
    pub text: String,
    pub span: Span,
    /// The compiler's tokens, in a macro. A closing bracket has its whole group.
    pub trees: Vec<TokenTree>,
}

impl Token {
    pub fn word(written: &str, span: Span) -> Self {
        let keyword = KEYWORDS.iter().chain(&["mut"]).find(|&&keyword| keyword == written);
        let kind = keyword.map_or(Kind::Name, |keyword| Kind::Keyword(keyword));
        Self::new(kind, written.strip_prefix("r#").unwrap_or(written), span)
    }

    pub fn new(kind: Kind, text: &str, span: Span) -> Self {
        Self { kind, text: text.to_owned(), span, trees: Vec::new() }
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

/// Whether a `{` after `tokens` opens the items of a `mode` or an `extern`, rather than Rust code.
pub fn opens_items(tokens: &[Token]) -> bool {
    // An item's head is short, and the bound keeps scanning linear.
    let head = tokens.iter().rev().take(limits::TYPE_TOKENS);
    let head: Vec<Kind> = head
        .map(|token| token.kind)
        .take_while(|kind| !matches!(kind, Kind::Punct(';' | '{' | '}') | Kind::Block))
        .collect();
    !head.contains(&Kind::Punct('='))
        && head.iter().any(|kind| matches!(kind, Kind::Keyword("mode" | "extern")))
}

/// One file's tokens. The parser's actions get at them by position.
pub struct Tokens<'a> {
    pub list: Vec<Token>,
    pub file: FileId,
    /// `None` in a macro.
    pub text: Option<&'a str>,
    pub report: RefCell<&'a mut Report>,
}

impl Tokens<'_> {
    /// The kinds, with the lookahead done that would make the grammar language LR(2).
    pub fn kinds(&self) -> impl Iterator<Item = Kind> {
        let (mut is_between_items, mut brackets) = (true, 0_usize);
        self.list.iter().enumerate().map(move |(index, token)| {
            let next = self.list.get(index + 1);
            let next_kind = next.map(|next| next.kind);

            let after_next = self.list.get(index + 2).map(|token| token.kind);
            let starts_item = is_between_items && brackets == 0;
            match token.kind {
                Kind::Punct('[') => brackets += 1,
                Kind::Punct(']') => brackets = brackets.saturating_sub(1),
                // An item's attributes come before its first word.
                Kind::Punct('#' | '!') | Kind::Doc => {}
                _ if brackets > 0 => {}
                kind => is_between_items = matches!(kind, Kind::Punct(';' | '{' | '}')),
            }
            match token.kind {
                _ if token.is_word() && next_kind == Some(Kind::Punct(':')) => Kind::Label,
                Kind::Keyword("if") if next_kind != Some(Kind::Block) => Kind::Name,
                Kind::Keyword("mut") if after_next != Some(Kind::Punct(':')) => Kind::Name,
                Kind::Keyword("mut") if !next.is_some_and(Token::is_word) => Kind::Name,
                Kind::Keyword("if" | "mut") => token.kind,
                Kind::Keyword("grammar") if starts_item && self.has_parameters(index + 1) => token.kind,
                Kind::Keyword(_) if !starts_item => Kind::Name,
                Kind::Keyword("grammar") => Kind::Name,
                Kind::Keyword(_) if matches!(next_kind, Some(Kind::Punct('=' | '<') | Kind::Arrow)) => {
                    Kind::Name
                }

                // The parser could not recover from a kind that it has never heard of.
                Kind::Punct(c) if !"()[]{}<>#!=;:,|?*+$@&-.".contains(c) => Kind::Other,
                kind => kind,
            }
        })
    }

    /// Tells `grammar<T>(...)` from a rule `grammar<T> = ...`.
    fn has_parameters(&self, from: usize) -> bool {
        let mut angles = 0_usize;
        for token in self.list[from..].iter().take(limits::TYPE_TOKENS) {
            match token.kind {
                Kind::Punct('<') => angles += 1,
                Kind::Punct('>') if angles > 0 => angles -= 1,
                kind if angles == 0 => return kind == Kind::Punct('('),
                _ => {}
            }
        }
        false
    }

    pub fn span(&self, from: usize, to: usize) -> Span {
        match (self.list.get(from), self.list.get(to.saturating_sub(1))) {
            (Some(first), Some(last)) => first.span.to(last.span),
            _ => self.list.last().map_or(Span::new(self.file, 0, 0), |last| last.span),
        }
    }

    pub fn name(&self, at: usize) -> Name {
        Name { text: self.list[at].text.clone(), span: self.list[at].span }
    }

    pub fn literal(&self, at: usize) -> Literal {
        let token = &self.list[at];
        Literal { text: token.text.clone(), is_regex: token.kind == Kind::Regex, span: token.span }
    }

    pub fn element(&self, from: usize, mut kind: ElementKind, to: usize) -> Element {
        let span = self.span(from, to);
        let mut height = kind.children().iter().map(|child| child.height).max().unwrap_or(0) + 1;
        // Cut here, so that no later stage recurses without bound.
        if height > limits::ELEMENT_DEPTH {
            self.complain(Problem::limit(span, limits::ELEMENT_DEPTH, "elements within one another"));
            (kind, height) = (ElementKind::Empty, 1);
        }
        Element { attributes: Vec::new(), label: None, kind, span, height }
    }

    pub fn complain(&self, problem: Problem) {
        self.report.borrow_mut().add(problem);
    }

    /// The tokens `from..to` as Rust code.
    pub fn rust(&self, from: usize, to: usize) -> Rust {
        let span = self.span(from, to);
        let Some(text) = self.text else {
            return Rust { tokens: regroup(&self.list[from..to]), span, text: None };
        };
        let text = &text[span.start as usize..span.end as usize];
        let tokens = text.parse().unwrap_or_else(|_| {
            self.complain(
                Problem::new(Code::RustSyntax, span, "this is not made of Rust tokens")
                    .help("look for a bad escape, number or character in it"),
            );
            TokenStream::new()
        });
        Rust { tokens, span, text: Some(tidy(text)) }
    }
}

/// Undoes the flattening of a balanced run of a macro's tokens.
fn regroup(tokens: &[Token]) -> TokenStream {
    let mut outer: Vec<TokenStream> = Vec::new();
    let mut current = TokenStream::new();
    for token in tokens {
        let delimiter = match token.kind {
            Kind::Punct('(' | '[') => {
                outer.push(std::mem::take(&mut current));
                continue;
            }
            Kind::Punct(')') => Delimiter::Parenthesis,
            Kind::Punct(']') => Delimiter::Bracket,
            _ => {
                current.extend(token.trees.iter().cloned());
                continue;
            }
        };
        let mut group =
            Group::new(delimiter, std::mem::replace(&mut current, outer.pop().unwrap_or_default()));
        if let Some(tree) = token.trees.first() {
            group.set_span(tree.span());
        }
        current.extend([TokenTree::Group(group)]);
    }
    current
}
