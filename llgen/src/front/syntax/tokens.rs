//! One file's tokens, as the parser and its actions see them.

use super::ast::{Element, ElementKind, Literal, Name};
use super::rust::{code, respan, tidy};
use super::token::{Kind, Token};
use super::{MacroInput, fragments};
use crate::front::grammar::Rust;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use crate::support::source::{FileId, Span};
use proc_macro2::TokenStream;
use std::cell::RefCell;

/// One file's tokens. The parser's actions get at them by position.
pub struct Tokens<'a> {
    pub list: Vec<Token>,
    pub file: FileId,
    /// `None` in a macro.
    pub text: Option<&'a str>,
    /// For a file that a macro reads, the user's token that names it. The file's code takes its edition from that.
    pub origin: Option<proc_macro2::Span>,
    pub macro_input: RefCell<&'a mut MacroInput>,
    pub report: RefCell<&'a mut Report>,
}

impl Tokens<'_> {
    /// The terminals for the parser. Labels and contextual keywords are told apart here, since that takes more than
    /// the one token of lookahead that the parser has.
    pub fn kinds(&self) -> impl Iterator<Item = Kind> {
        let mut is_between_items = true;
        let mut is_in_token = false;
        let mut brackets = 0_usize;
        self.list.iter().enumerate().map(move |(index, token)| {
            let next = self.list.get(index + 1);
            let next_kind = next.map(|next| next.kind);
            let after_angles = || self.kind_after_angles(index + 1);
            let after_next = self.list.get(index + 2).map(|token| token.kind);
            let starts_item = is_between_items && brackets == 0;
            if starts_item && token.is_word() {
                is_in_token = matches!(token.kind, Kind::Keyword("token" | "skip"))
                    && !matches!(next_kind, Some(Kind::Punct('=' | '<' | ':')));
            }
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
                Kind::Punct('=') if self.is_naming(index) => Kind::Naming,
                Kind::Name if token.text == "recover" && self.is_whole_alternative(index) => Kind::Recover,
                Kind::Name
                    if starts_item && token.text == "namespace" && next.is_some_and(Token::is_word) =>
                {
                    Kind::Keyword("namespace")
                }
                Kind::Name if is_in_token && self.is_nested(index) => Kind::Nested,
                Kind::Punct('~') if self.is_between_elements(index) => Kind::Other,
                Kind::Keyword("if") if next_kind != Some(Kind::Block) => Kind::Name,
                Kind::Keyword("mut") if after_next != Some(Kind::Punct(':')) => Kind::Name,
                Kind::Keyword("mut") if !next.is_some_and(Token::is_word) => Kind::Name,
                Kind::Keyword("if" | "mut") => token.kind,
                // `grammar<T>(...)` and `extern <T as Trait>::Token`, unlike the rule `grammar<T> = ...`.
                Kind::Keyword("grammar") if starts_item && after_angles() == Some(Kind::Punct('(')) => {
                    token.kind
                }
                Kind::Keyword("extern") if starts_item && after_angles() == Some(Kind::PathSeparator) => {
                    token.kind
                }
                Kind::Keyword(_) if !starts_item => Kind::Name,
                Kind::Keyword("grammar") => Kind::Name,
                Kind::Keyword(_) if matches!(next_kind, Some(Kind::Punct('=' | '<') | Kind::Arrow)) => {
                    Kind::Name
                }
                // The parser's error recovery only works on terminals that its grammar declares.
                Kind::Punct(c) if !"()[]{}<>#!=;:,|?*+$@&-.~".contains(c) => Kind::Other,
                kind => kind,
            }
        })
    }

    fn is_naming(&self, at: usize) -> bool {
        matches!(&self.list[at..], [_, angle, name, end, ..]
            if angle.kind == Kind::Punct('>') && name.is_word() && matches!(end.kind, Kind::Punct('|' | ';' | ')')))
    }

    fn is_nested(&self, at: usize) -> bool {
        matches!(&self.list[at - 1..], [before, word, bracket, ..]
            if matches!(before.kind, Kind::Punct('=') | Kind::Keyword("skip")) && word.text == "nested" && bracket.kind == Kind::Punct('('))
    }

    /// Whether the `~` at `at` is written as pest's operator for a sequence is. A macro has no spaces to go by.
    fn is_between_elements(&self, at: usize) -> bool {
        let Some([before, sign, after]) = self.list.get(at.saturating_sub(1)..at + 2) else { return false };
        let ends_element = before.is_word()
            || matches!(before.kind, Kind::Text | Kind::Regex | Kind::Punct(')' | '>' | '?' | '*' | '+'));
        self.text.is_some()
            && ends_element
            && (before.span.end == sign.span.start || sign.span.end < after.span.start)
    }

    /// Whether the word at `at` is an attribute with nothing after it in its alternative.
    fn is_whole_alternative(&self, at: usize) -> bool {
        let sign = |at: usize| match self.list.get(at).map(|token| token.kind) {
            Some(Kind::Punct(sign)) => sign,
            _ => ' ',
        };
        at >= 2 && matches!([at - 2, at - 1, at + 1, at + 2].map(sign), ['#', '[', ']', '|' | ';'])
    }

    /// The kind of the first token from `from` on that is not part of a `<...>`.
    fn kind_after_angles(&self, from: usize) -> Option<Kind> {
        let mut angles = 0_usize;
        for token in self.list[from..].iter().take(limits::TYPE_TOKENS) {
            match token.kind {
                Kind::Punct('<') => angles += 1,
                Kind::Punct('>') if angles > 0 => angles -= 1,
                kind if angles == 0 => return Some(kind),
                _ => {}
            }
        }
        None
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
        Literal::new(&token.text, token.kind == Kind::Regex, token.span)
    }

    pub fn element(&self, from: usize, mut kind: ElementKind, to: usize) -> Element {
        let span = self.span(from, to);
        let mut height = kind.children().iter().map(|child| child.height).max().unwrap_or(0) + 1;
        // Dropping the element keeps later stages, which recurse, from overflowing the stack.
        if height > limits::ELEMENT_DEPTH {
            self.complain(Problem::limit(span, limits::ELEMENT_DEPTH, "elements within one another"));
            kind = ElementKind::Empty;
            height = 1;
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
            let tokens = match &self.list[from..to] {
                // As long as a block is passed on whole, rustc keeps track of the fragments in it.
                [block] if block.kind == Kind::Block => block.trees.iter().cloned().collect(),
                tokens => fragments::delimit(regroup(tokens)),
            };
            return self.keep(tokens, span, None);
        };
        let text = &text[span.range()];
        let tokens = text.parse().unwrap_or_else(|_| {
            self.complain(
                Problem::new(Code::RustSyntax, span, "this is not made of Rust tokens")
                    .help("look for a bad escape, number or character in it"),
            );
            TokenStream::new()
        });
        let tokens = match self.origin {
            Some(origin) => respan(tokens, origin),
            None => tokens,
        };
        self.keep(tokens, span, Some(tidy(text)))
    }

    /// The code that consists of `tokens`. A macro keeps them, for their spans.
    pub fn keep(&self, tokens: TokenStream, span: Span, text: Option<String>) -> Rust {
        let code = code(&tokens, span, text);
        if self.text.is_none() || self.origin.is_some() {
            self.macro_input.borrow_mut().code.insert(span, tokens);
        }
        code
    }
}

/// Moves each doc comment that stands before a `|` behind it, to the alternative that it describes.
pub fn move_docs_past_bars(list: &mut [Token]) {
    // A macro gets a doc comment as `#[doc = "..."]`.
    let doc_length = |before: &[Token]| match before {
        [.., doc] if doc.kind == Kind::Doc => Some(1),
        [.., hash, _, name, _, _, close]
            if (hash.kind, close.kind) == (Kind::Punct('#'), Kind::Punct(']')) && name.text == "doc" =>
        {
            Some(6)
        }
        _ => None,
    };
    for bar in 0..list.len() {
        let mut first = bar;
        while let Some(length) = doc_length(&list[..first]).filter(|_| list[bar].kind == Kind::Punct('|')) {
            first -= length;
        }
        list[first..=bar].rotate_right(1);
    }
}

/// Undoes the flattening of a balanced run of a macro's tokens.
fn regroup(mut tokens: &[Token]) -> TokenStream {
    let mut trees = TokenStream::new();
    while let Some(first) = tokens.first() {
        let group = first.groups.iter().rfind(|&&(_, len)| len <= tokens.len());
        trees.extend(group.map_or_else(|| first.trees.clone(), |(group, _)| vec![group.clone().into()]));
        tokens = &tokens[group.map_or(1, |&(_, len)| len)..];
    }
    trees
}
