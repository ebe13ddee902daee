//! The parts of the syntax tree that take more than a line to build.

use super::ast::{
    Alternative, Argument, Attribute, AttributeValue, Element, ElementKind, Literal, Name, Rust,
};
use super::tokens::Tokens;
use crate::support::diagnostic::{Code, Problem};
use crate::support::source::Span;
use proc_macro2::TokenTree;

/// The attributes that are only for elements.
const MARKS: [&str; 11] = [
    "symbol",
    "highlight",
    "defines",
    "binds",
    "refers",
    "path",
    "imports",
    "line",
    "indent",
    "tight",
    "spaced",
];
const NESTED_SPELLING: &str = "write it like `nested(\"/*\", \"*/\")`";

impl Tokens<'_> {
    /// A doc comment, in the form that a macro gets it in.
    pub fn doc(&self, at: usize) -> Attribute {
        let Name { text, span } = self.name(at);
        let name = Name { text: "doc".to_owned(), span };
        Attribute { name, value: AttributeValue::Equals(Argument::Text(text)), span }
    }

    /// Attributes before the first element go to the alternative. Marks stay, as does `#[prefer]` on a repetition.
    /// `#[try]` there is for both, since it acts only where lookahead does not decide.
    pub fn alternative(
        &self,
        mut attributes: Vec<Attribute>,
        predicate: Option<Rust>,
        mut elements: Vec<Element>,
        action: Option<Rust>,
    ) -> Alternative {
        if let (None, Some(first)) = (&predicate, elements.first_mut()) {
            let repeats = matches!(first.kind, ElementKind::Repeat { .. });
            let stays = |attribute: &Attribute| {
                MARKS.contains(&attribute.name.text.as_str()) || repeats && attribute.name.text == "prefer"
            };
            (first.attributes, attributes) =
                std::mem::take(&mut first.attributes).into_iter().partition(stays);
            first
                .attributes
                .extend(attributes.iter().filter(|each| repeats && each.name.text == "try").cloned());
        }
        let span = match (elements.first(), elements.last()) {
            (Some(first), Some(last)) => {
                first.label.as_ref().map_or(first.span, |label| label.name.span).to(last.span)
            }
            _ => action.as_ref().or(predicate.as_ref()).map_or(Span::START, |code| code.span),
        };
        Alternative { attributes, predicate, elements, action, name: None, span }
    }

    /// `nested(...)`, which is the tokens `from..to`.
    pub fn nested(&self, from: usize, delimiters: &[Literal], to: usize) -> Literal {
        let span = self.span(from, to);
        let (message, help) = match delimiters {
            [opener, closer] if opener.is_regex || closer.is_regex => (
                "the delimiters of `nested` are plain text, not regexes",
                "write them without the `r`; for delimiters that vary, use a mode whose opener pushes it again",
            ),
            [opener, closer] if opener.text.is_empty() || closer.text.is_empty() => {
                ("a delimiter cannot be empty", NESTED_SPELLING)
            }
            [opener, closer] if opener.text == closer.text => (
                "delimiters that are the same cannot nest",
                "write a regex with a lazy repetition, such as `r\"(?s)%%.*?%%\"`",
            ),
            [opener, closer] => return Literal::nested(&opener.text, &closer.text, span),
            _ => ("`nested` takes an opener and a closer", NESTED_SPELLING),
        };
        self.complain(Problem::new(Code::Syntax, span, message).help(help));
        Literal::nested("/*", "*/", span)
    }

    /// A `#[recover]` without an action, whose `#` is at `at`.
    pub fn bare_recovery(&self, mut attributes: Vec<Attribute>, at: usize) -> Alternative {
        let span = self.span(at, at + 4);
        attributes.push(Attribute { name: self.name(at + 2), value: AttributeValue::None, span });
        Alternative { attributes, predicate: None, elements: Vec::new(), action: None, name: None, span }
    }

    /// In `N: T = Tok::N { n } { n };` the first block is part of the pattern. A single block is taken as the
    /// pattern's fields if it follows a path and the token has no type, and otherwise as the action.
    pub fn pattern_and_action(
        &self,
        mut pattern: Rust,
        mut blocks: Vec<Rust>,
        is_typed: bool,
    ) -> (Rust, Option<Rust>) {
        let mut tokens = self.macro_input.borrow().tokens(&pattern);
        let last = tokens.clone().into_iter().last();
        let is_path = matches!(last, Some(TokenTree::Ident(_) | TokenTree::Punct(_)));
        let action = if is_typed || !is_path || blocks.len() > 1 { blocks.pop() } else { None };
        if let [_, extra, ..] = blocks.as_slice() {
            self.complain(
                Problem::new(Code::Syntax, extra.span, "a token has one action").help("merge the blocks"),
            );
        }
        if let Some(fields) = blocks.into_iter().next() {
            tokens.extend(self.macro_input.borrow().tokens(&fields));
            let text = pattern.text.zip(fields.text).map(|(path, fields)| format!("{path} {fields}"));
            pattern = self.keep(tokens, pattern.span.to(fields.span), text);
        }
        (pattern, action)
    }
}
