//! Finds where the rules and the lexer disagree about `NEWLINE`, `INDENT` and `DEDENT`.

use super::flow::{Flow, Use};
use super::losses::{Cause, Loss};
use super::sentences::Sentences;
use super::suspects::{Doubt, Piece, Suspect};
use super::texts::Texts;
use super::trial::{Judge, Misreading};
use super::writing::Written;
use crate::front::grammar::{Grammar, Lines, ModeId};
use crate::support::bnf::TokenId;
use crate::support::diagnostic::{Code, Problem};
use llgen_runtime::__private::tools::escaped;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mismatch {
    /// The lexer gives a `NEWLINE` that the rules do not allow: after the last token, or elsewhere.
    AtEnd,
    WithinInput,
    /// The rules need a `NEWLINE`: within brackets, on a line without tokens, or in a mode that skips no line break.
    InBrackets,
    OnEmptyLine,
    NotSkipped,
    /// They differ in `INDENT` or `DEDENT`.
    Block,
}

impl Mismatch {
    fn explanation(self) -> &'static str {
        match self {
            Self::AtEnd => "one comes after the last token",
            Self::WithinInput => "one comes at the end of each line, also before `INDENT` and `DEDENT`",
            Self::InBrackets => "none comes while a pair in `brackets` is open",
            Self::OnEmptyLine => {
                "one comes only after a token of its line, so blank lines and the end of a block give none"
            }
            Self::NotSkipped => {
                "one comes only where the line break is skipped, and this mode has no skip for it"
            }
            Self::Block => {
                "it comes only after a `NEWLINE`, outside `brackets`, and each `INDENT` has its `DEDENT`"
            }
        }
    }
}

/// The neighbours that the lexer never gives side by side, and each block, which may not be closed.
pub fn suspects<'a>(texts: &Texts<'_>, flow: &Flow, sentences: &Sentences) -> Vec<Suspect<'a>> {
    let grammar = texts.grammar;
    if grammar.options.lines.is_none() {
        return Vec::new();
    }
    let has_text = |used: &Use| used.token != TokenId::END && !grammar.is_layout(used.token);
    let skips_breaks =
        |mode: ModeId| mode == ModeId::MAIN || texts.lexer.skip_of(grammar, mode, "\n").is_some();
    let is_odd = |first: &Use, second: &Use| match second.token {
        TokenId::END => has_text(first) && !second.is_in_brackets,
        token if !grammar.is_layout(token) => false,
        _ if second.is_in_brackets || !skips_breaks(second.mode) => true,
        Lines::NEWLINE => !has_text(first),
        Lines::INDENT => first.token != Lines::NEWLINE,
        _ => has_text(first),
    };
    let suspect =
        |pieces| Suspect { pieces, doubt: Doubt::Layout, victim: TokenId::END, thief: TokenId::END };
    let mut suspects = Vec::new();
    for (id, second) in flow.uses.entries() {
        let odd = sentences.before[id].iter().filter(|&first| is_odd(&flow.uses[first], second));
        suspects.extend(odd.map(|first| suspect(vec![Piece::any(first), Piece::any(id)])));
        if grammar.is_layout(second.token) && second.token != Lines::NEWLINE {
            // Nobody means `INDENT statement* DEDENT` to allow an empty block, so the block gets a first token.
            let next = sentences.after[id].iter().find(|&next| has_text(&flow.uses[next]));
            let next = next.filter(|_| second.token == Lines::INDENT);
            suspects.push(suspect([id].into_iter().chain(next).map(Piece::any).collect()));
        }
    }
    suspects
}

pub fn loss(grammar: &Grammar, judge: &Judge<'_>, written: Written) -> Option<Loss> {
    let meant: Vec<TokenId> = written.tokens().collect();
    if grammar.is_layout(Lines::INDENT) && meant.windows(2).any(|pair| pair == [Lines::INDENT, Lines::DEDENT])
    {
        return None;
    }
    let lexed = judge.other_layout(&written)?;
    let at = meant.iter().zip(&lexed).take_while(|(a, b)| a == b).count();
    let layout = |tokens: &[TokenId]| tokens.get(at).copied().filter(|&token| grammar.is_layout(token));
    let given = layout(&lexed);
    let token = given.or(layout(&meant))?;
    let mismatch = match token {
        Lines::NEWLINE if given.is_some() && at == meant.len() => Mismatch::AtEnd,
        Lines::NEWLINE if given.is_some() => Mismatch::WithinInput,
        Lines::NEWLINE if written.words[at].used.is_in_brackets => Mismatch::InBrackets,
        Lines::NEWLINE if meant[..at].last().is_none_or(|&last| grammar.is_layout(last)) => {
            Mismatch::OnEmptyLine
        }
        Lines::NEWLINE => Mismatch::NotSkipped,
        _ => Mismatch::Block,
    };
    let name = grammar.tokens[token].spelling();
    let message = match given {
        Some(_) => format!("the lexer gives `{name}` where the rules do not allow it"),
        None => format!("the rules need `{name}` where the lexer gives none"),
    };
    let spelt = |tokens: &[TokenId]| {
        tokens.iter().map(|&token| grammar.tokens[token].spelling()).collect::<Vec<_>>().join(" ")
    };
    let rule =
        written.words.get(at).and_then(|word| word.used.rule).unwrap_or(grammar.entries[written.entry]);
    let problem = Problem::new(Code::WrongLayout, grammar.rules[rule].span, message)
        .label(mismatch.explanation())
        .note(format!("the rules allow `{}` as `{}`", escaped(&written.text), spelt(&meant)))
        .note(format!("the parser rejects it, since it is read as `{}`", spelt(&lexed)));
    Some(Loss::new(Cause::Layout(mismatch), problem, written, Misreading::of(at, token)))
}
