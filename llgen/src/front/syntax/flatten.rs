//! A macro's token trees to the parser's flat tokens.

use super::braces::Braces;
use super::token::{Kind, Token, joined};
use crate::support::diagnostic::Problem;
use crate::support::limits;
use crate::support::source::{FileId, Span};
use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

/// The tokens, and the compiler's span of each.
pub fn flatten(input: TokenStream, file: FileId) -> (Result<Vec<Token>, Problem>, Vec<proc_macro2::Span>) {
    let mut flat = Flat { tokens: Vec::new(), spans: Vec::new(), braces: Braces::default(), file };
    let outcome = flat.stream(input, 0);
    (outcome.map(|()| flat.tokens), flat.spans)
}

struct Flat {
    tokens: Vec<Token>,
    spans: Vec<proc_macro2::Span>,
    braces: Braces,
    file: FileId,
}

impl Flat {
    fn place(&mut self, span: proc_macro2::Span) -> Span {
        self.spans.push(span);
        Span::new(self.file, self.spans.len() - 1, self.spans.len())
    }

    fn stream(&mut self, input: TokenStream, depth: usize) -> Result<(), Problem> {
        let mut trees = input.into_iter().peekable();
        while let Some(tree) = trees.next() {
            let mut parts = vec![tree.clone()];
            let token = match &tree {
                TokenTree::Group(group) => {
                    let start = self.tokens.len();
                    self.group(group, depth + 1)?;
                    let len = self.tokens.len() - start;
                    if let Some(first) = self.tokens.get_mut(start) {
                        first.groups.push((group.clone(), len));
                    }
                    continue;
                }
                TokenTree::Ident(word) => Token::word(&word.to_string(), self.place(word.span())),
                TokenTree::Literal(literal) => {
                    let span = self.place(literal.span());
                    Token::literal(literal.clone(), span)
                        .unwrap_or_else(|| Token::new(Kind::Other, &literal.to_string(), span))
                }
                TokenTree::Punct(first) => {
                    let longer = match trees.peek() {
                        // `macro_rules!` does not keep `++` and `**` together.
                        _ if first.spacing() == Spacing::Alone && !matches!(first.as_char(), '+' | '*') => {
                            None
                        }
                        Some(TokenTree::Punct(second)) => joined(first.as_char(), second.as_char()),
                        _ => (first.as_char() == '\'').then_some(Kind::Other),
                    };
                    parts.extend(longer.and_then(|_| trees.next()));
                    let text: String = parts.iter().map(ToString::to_string).collect();
                    Token::new(
                        longer.unwrap_or(Kind::Punct(first.as_char())),
                        &text,
                        self.place(first.span()),
                    )
                }
            };
            self.tokens.push(Token { trees: parts, ..token });
        }
        Ok(())
    }

    fn group(&mut self, group: &Group, depth: usize) -> Result<(), Problem> {
        let is_code = group.delimiter() == Delimiter::Brace && !self.braces.opens_items(&self.tokens);
        if depth > limits::BRACKET_DEPTH || is_code && is_too_deep(group, depth) {
            let span = self.place(group.span_open());
            return Err(Problem::limit(span, limits::BRACKET_DEPTH, "brackets within one another"));
        }
        let (open, close) = match group.delimiter() {
            // What a `macro_rules!` fragment expands to.
            Delimiter::None => return self.stream(group.stream(), depth),
            Delimiter::Brace if is_code => {
                self.push(Kind::Block, "{", group.span(), vec![group.clone().into()]);
                return Ok(());
            }
            Delimiter::Brace => ('{', '}'),
            Delimiter::Parenthesis => ('(', ')'),
            Delimiter::Bracket => ('[', ']'),
        };
        self.push(Kind::Punct(open), &open.to_string(), group.span_open(), Vec::new());
        self.stream(group.stream(), depth)?;
        self.push(Kind::Punct(close), &close.to_string(), group.span_close(), Vec::new());
        Ok(())
    }

    fn push(&mut self, kind: Kind, text: &str, span: proc_macro2::Span, trees: Vec<TokenTree>) {
        let span = self.place(span);
        self.tokens.push(Token { trees, ..Token::new(kind, text, span) });
    }
}

fn is_too_deep(group: &Group, depth: usize) -> bool {
    depth > limits::BRACKET_DEPTH
        || group
            .stream()
            .into_iter()
            .any(|tree| matches!(tree, TokenTree::Group(inner) if is_too_deep(&inner, depth + 1)))
}
