//! Warns where the rules and the lexer disagree about `NEWLINE`, `INDENT` and `DEDENT`.

use super::Checker;
use super::doubts::is_in_brackets;
use super::trial::Written;
use crate::front::grammar::Lines;
use crate::support::bnf::{RuleId, TokenId};
use crate::support::diagnostic::{Code, Problem};
use llgen_runtime::__private::tools::escaped;

impl Checker<'_> {
    /// `rule` is the one that the sentence was made for.
    pub(super) fn check_layout(&mut self, written: &Written, rule: RuleId) {
        let grammar = self.grammar;
        let meant = written.tokens.as_slice();
        // Nobody means `INDENT statement* DEDENT` to allow an empty block, which has no text.
        if meant.windows(2).any(|pair| pair == [Lines::INDENT, Lines::DEDENT])
            && grammar.is_layout(Lines::INDENT)
        {
            return;
        }
        let Some(lexed) = self.judge.other_layout(written) else { return };
        let at = meant.iter().zip(&lexed).take_while(|(a, b)| a == b).count();
        let layout = |tokens: &[TokenId]| tokens.get(at).copied().filter(|&token| grammar.is_layout(token));
        let (token, is_given) = match (layout(&lexed), layout(meant)) {
            (Some(given), _) => (given, true),
            (None, Some(needed)) => (needed, false),
            (None, None) => return,
        };
        let name = grammar.tokens[token].spelling();
        let before = &meant[..at];
        let help = match token {
            Lines::NEWLINE if is_given && at == meant.len() => {
                "one comes after the last token, so end the entry with it"
            }
            Lines::NEWLINE if is_given => {
                "one comes at the end of each line, also before `INDENT` and `DEDENT`"
            }
            Lines::NEWLINE if is_in_brackets(grammar, before) => {
                "none comes while a pair in `brackets` is open; take that pair out of the option"
            }
            Lines::NEWLINE if before.last().is_none_or(|&last| grammar.is_layout(last)) => {
                "one comes only after a token of its line, so blank lines and the end of a block give none"
            }
            Lines::NEWLINE => {
                "one comes only where the line break is skipped, so give this mode a skip for it"
            }
            _ => "it comes only after a `NEWLINE`, outside `brackets`, and each `INDENT` has its `DEDENT`",
        };
        let span = grammar.rules[rule].span;
        if self.report.is_allowed(Code::WrongLayout, span) || self.given_advice.contains(&help) {
            return;
        }
        self.given_advice.push(help);
        let message = match is_given {
            true => format!("the lexer gives `{name}` where the rules do not allow it"),
            false => format!("the rules need `{name}` where the lexer gives none"),
        };
        let spelt = |tokens: &[TokenId]| {
            tokens.iter().map(|&token| grammar.tokens[token].spelling()).collect::<Vec<_>>().join(" ")
        };
        let text = escaped(&written.text);
        let meant = spelt(meant);
        let lexed = spelt(&lexed);
        self.report.add(
            Problem::new(Code::WrongLayout, span, message)
                .note(format!("the rules allow `{text}` as `{meant}`"))
                .note(format!("the parser rejects it, since it is read as `{lexed}`"))
                .help(help),
        );
    }
}
