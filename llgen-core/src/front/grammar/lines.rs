//! `#![lines]` and `#![indentation]`: the option, the tokens that it declares, and its brackets.

use super::{Grammar, Token, TypeId};
use crate::support::bnf::TokenId;
use crate::support::source::Span;

#[derive(Clone, Debug)]
pub struct Lines {
    pub has_indentation: bool,
    /// The pairs within which line breaks do not count.
    pub brackets: Vec<(char, char)>,
    pub span: Span,
}

impl Lines {
    pub const NEWLINE: TokenId = TokenId(3);
    pub const INDENT: TokenId = TokenId(4);
    pub const DEDENT: TokenId = TokenId(5);

    pub fn option_name(&self) -> &'static str {
        if self.has_indentation { "indentation" } else { "lines" }
    }

    /// They have no text, and so no value.
    pub fn tokens(&self) -> impl Iterator<Item = Token> {
        let all = [("NEWLINE", "end of line"), ("INDENT", "an indented block"), ("DEDENT", "end of block")];
        all.into_iter().take(if self.has_indentation { 3 } else { 1 }).map(|(name, description)| Token {
            name: Some(name.to_owned()),
            description: Some(description.to_owned()),
            ty: TypeId::UNIT,
            ..Token::blank(self.span)
        })
    }

    /// How many brackets the token opens, or if negative closes. The usual brackets also count within a longer literal,
    /// such as `${`. Others do not, since `<` is no bracket in `<=`.
    pub fn brackets_opened(&self, token: &Token) -> i8 {
        let text = token.text().filter(|_| !token.is_skip).unwrap_or_default();
        let counted = text.chars().filter(|&c| "()[]{}".contains(c) || c.len_utf8() == text.len());
        counted.fold(0, |sum: i8, c| {
            let opens = self.brackets.iter().any(|pair| pair.0 == c);
            let closes = self.brackets.iter().any(|pair| pair.1 == c);
            sum.saturating_add(i8::from(opens) - i8::from(closes))
        })
    }
}

impl Grammar {
    /// Whether the token is `NEWLINE`, `INDENT` or `DEDENT`, as the option declares them.
    pub fn is_layout(&self, token: TokenId) -> bool {
        let last = |lines: &Lines| if lines.has_indentation { Lines::DEDENT } else { Lines::NEWLINE };
        self.options.lines.as_ref().is_some_and(|lines| (Lines::NEWLINE..=last(lines)).contains(&token))
    }
}
