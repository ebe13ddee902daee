//! `#![lines]` and `#![indentation]`: the option, the tokens that it declares, and its brackets.

use super::{Grammar, Token, TypeId};
use crate::support::bnf::TokenId;
use crate::support::source::Span;

#[derive(Clone, Debug)]
pub struct Lines {
    pub has_indentation: bool,
    /// The pairs within which line breaks do not count.
    pub brackets: Vec<(char, char)>,
    /// The pairs within which they count again.
    pub blocks: Vec<(char, char)>,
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

    /// The option as it is written, without `#![` and `]`.
    pub fn spelling(&self) -> String {
        let lists = [("brackets", &self.brackets), ("blocks", &self.blocks)];
        let arguments = lists.into_iter().filter(|(_, pairs)| !pairs.is_empty()).map(|(name, pairs)| {
            let pairs: Vec<String> = pairs.iter().map(|(open, close)| format!("{open}{close}")).collect();
            format!("{name} = {:?}", pairs.join(" "))
        });
        match arguments.collect::<Vec<String>>().join(", ") {
            none if none.is_empty() => self.option_name().to_owned(),
            arguments => format!("{}({arguments})", self.option_name()),
        }
    }

    /// How many brackets the token opens, or if negative closes.
    pub fn brackets_opened(&self, token: &Token) -> i8 {
        opened(&self.brackets, token)
    }

    pub fn blocks_opened(&self, token: &Token) -> i8 {
        opened(&self.blocks, token)
    }
}

/// The usual brackets also count within a longer literal, such as `${`. Others do not, since `<` is no bracket in `<=`.
fn opened(pairs: &[(char, char)], token: &Token) -> i8 {
    let text = token.text().filter(|_| !token.is_skip).unwrap_or_default();
    let counted = text.chars().filter(|&c| "()[]{}".contains(c) || c.len_utf8() == text.len());
    counted.fold(0, |sum: i8, c| {
        let opens = pairs.iter().any(|pair| pair.0 == c);
        let closes = pairs.iter().any(|pair| pair.1 == c);
        sum.saturating_add(i8::from(opens) - i8::from(closes))
    })
}

impl Grammar {
    /// Whether the token is `NEWLINE`, `INDENT` or `DEDENT`, as the option declares them.
    pub fn is_layout(&self, token: TokenId) -> bool {
        let last = |lines: &Lines| if lines.has_indentation { Lines::DEDENT } else { Lines::NEWLINE };
        self.options.lines.as_ref().is_some_and(|lines| (Lines::NEWLINE..=last(lines)).contains(&token))
    }
}
