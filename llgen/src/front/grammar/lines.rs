//! `#![lines]` and `#![indentation]`: the option, the tokens that it declares, and its brackets.

use super::attributes::Attributes;
use super::{Grammar, Token, TypeId};
use crate::support::bnf::TokenId;
use crate::support::diagnostic::{Code, Problem, Report};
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

    pub(super) fn read(attributes: &mut Attributes<'_>, report: &mut Report) -> Option<Self> {
        let given = [("lines", false), ("indentation", true)].map(|(name, has_indentation)| {
            attributes.brackets(name).map(|(brackets, span)| ((has_indentation, brackets), span))
        });
        let ((has_indentation, written), span) = attributes.one_of(given)?;
        let mut brackets: Vec<(char, char)> = Vec::new();
        for pair in written.split_whitespace() {
            let is_new = |c: char| brackets.iter().all(|&(open, close)| c != open && c != close);
            match pair.chars().collect::<Vec<_>>()[..] {
                [open, close] if open != close && is_new(open) && is_new(close) => {
                    brackets.push((open, close))
                }
                _ => report.add(
                    Problem::new(Code::Option, span, format!("`{pair}` is not a new pair of brackets")).help(
                        "give pairs of two different characters, with spaces between: `brackets = \"() []\"`",
                    ),
                ),
            }
        }
        Some(Self { has_indentation, brackets, span })
    }

    pub fn option_name(&self) -> &'static str {
        if self.has_indentation { "indentation" } else { "lines" }
    }

    /// They have no text, and so no value.
    pub(super) fn tokens(&self) -> impl Iterator<Item = Token> {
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

/// Reports what would otherwise have no effect.
pub fn check(grammar: &Grammar, report: &mut Report) {
    let Some(lines) = &grammar.options.lines else {
        for token in grammar.tokens.iter().filter(|token| token.joins) {
            report.add(
                Problem::new(
                    Code::Attribute,
                    token.span,
                    "`joins` has no effect, since no line break counts",
                )
                .help("write `#![lines]` or `#![indentation]` at the top of the grammar"),
            );
        }
        return;
    };
    if let Some(ty) = &grammar.external {
        let message = format!("`{}` belongs to the built-in lexer", lines.option_name());
        return report.add(
            Problem::new(Code::Unsupported, lines.span, message)
                .also(ty.span, "which `extern` replaces")
                .help("drop the option, and let your own lexer give tokens for lines"),
        );
    }
    for bracket in lines.brackets.iter().flat_map(|&(open, close)| [open, close]) {
        let is_it = |token: &Token| token.text().is_some_and(|text| text.contains(bracket));
        if !grammar.tokens.iter().any(|token| is_it(token) && lines.brackets_opened(token) != 0) {
            report.add(
                Problem::new(Code::Option, lines.span, format!("no token is the bracket `{bracket}`")).help(
                    format!("use `{:?}` in a rule, or take the pair out of `brackets`", bracket.to_string()),
                ),
            );
        }
    }
}
