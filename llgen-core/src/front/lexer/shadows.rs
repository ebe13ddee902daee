//! Reports the tokens that can never win, because others take all that they match.

use super::dfa::{self, Dfa, Losses};
use super::regex::Regex;
use super::variants::Variants;
use crate::front::grammar::Grammar;
use crate::support::bnf::{TokenId, TokenSet};
use crate::support::diagnostic::{Code, Problem, Report};
use rustc_hash::FxHashMap;

/// Each token with a condition takes an automaton of its own to check, so only this many are.
const MOST_CONDITIONAL: usize = 16;

pub fn check(grammar: &Grammar, token: TokenId, dfa: &Dfa, losses: &Losses, report: &mut Report) {
    if dfa.accepts.contains(&Some(token)) || report.is_full() {
        return;
    }
    let lost = losses.range((token, TokenId::END)..(TokenId(token.0 + 1), TokenId::END));
    report.add(match lost.min_by_key(|&(_, state)| state) {
        Some((&(_, winner), &state)) => {
            let text = dfa.paths().text_to(state);
            shadowed(grammar, token, winner).note(format!("both match {text:?}, for example"))
        }
        None => {
            Problem::new(Code::ShadowedToken, grammar.tokens[token].span, "this token matches no text at all")
                .help("look for an empty character class in it")
        }
    });
}

/// A token with an anchor or a condition has to be able to win where those hold.
pub fn check_conditional(
    grammar: &Grammar,
    ordinary: &[&Regex],
    bodies: &[&Regex],
    variants: &Variants,
    report: &mut Report,
) {
    let conditional = variants.all.iter().filter(|variant| !variant.is_contextual);
    let conditional: TokenSet = conditional.map(|variant| TokenId(variant.kind.into())).collect();
    let conditional = conditional.without(&variants.fixed);
    for body in bodies.iter().filter(|body| conditional.contains(body.token)).take(MOST_CONDITIONAL) {
        let body = &Regex::longest(body.token, body.hir.clone());
        if let Ok((dfa, losses)) = dfa::by_modes(grammar, &[ordinary, &[body]].concat()) {
            check(grammar, body.token, &dfa, &losses, report);
        }
    }
}

pub fn drop_repeated_literals(grammar: &Grammar, regexes: &mut Vec<Regex>, report: &mut Report) {
    let mut seen = FxHashMap::default();
    regexes.retain(|regex| {
        let token = &grammar.tokens[regex.token];
        let Some(text) = token.text() else { return true };
        let text = if token.ignores_case { text.to_lowercase() } else { text.to_owned() };
        let firsts = token
            .modes
            .iter()
            .map(|&mode| *seen.entry((mode, token.ignores_case, text.clone())).or_insert(regex.token));
        let first = firsts.max().unwrap_or(regex.token);
        if first != regex.token {
            report.add(shadowed(grammar, regex.token, first));
        }
        first == regex.token
    });
}

fn shadowed(grammar: &Grammar, loser: TokenId, winner: TokenId) -> Problem {
    let (loser, winner) = (&grammar.tokens[loser], &grammar.tokens[winner]);
    let help = match (loser.text(), winner.text()) {
        (Some(_), None) => {
            "all that starts with an opener belongs to that token: make it `#[contextual]`, or put it in a mode"
        }
        (None, _) if winner.is_skip && !loser.is_skip => {
            "of two regexes that match the same text the earlier wins: put this one before the skip, or narrow the skip"
        }
        (None, _) if loser.is_skip && !winner.is_skip => {
            "skips come before contextual tokens: make the token that wins `#[contextual]`, or narrow it"
        }
        (None, _) if loser.is_skip => "remove this skip, since the other takes the same text",
        (None, None) => {
            "of two regexes that match the same text the earlier wins: put the narrower one first; or if they stand in \
             different places, make this one `#[contextual]`"
        }
        (None, Some(_)) => {
            "a literal beats a regex that matches the same text: if they stand in different places, make this one and \
             each regex that it overlaps `#[contextual]`"
        }
        _ => "remove one of them, or move it to another mode",
    };
    Problem::new(Code::ShadowedToken, loser.span, format!("the token `{}` can never win", loser.spelling()))
        .label("other tokens take all that it matches")
        .also(winner.span, "this one wins")
        .help(help)
}
