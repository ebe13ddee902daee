//! The tokens of a grammar to one minimal automaton, with a start state for each mode.
//!
//! Afterwards every token can win, and none matches the empty string. The automaton reads classes of
//! characters rather than bytes, which keeps `\w` or `\p{XID_Continue}` at one state.

mod alphabet;
mod dfa;
mod examples;
mod keywords;
mod minimize;
mod nfa;
mod patterns;
mod regex;
mod tables;
#[cfg(all(test, feature = "cli"))]
mod tests;

pub use dfa::{Dfa, StateId};

use crate::front::grammar::Grammar;
use crate::support::bnf::TokenId;
use crate::support::diagnostic::{Code, Problem, Report};
use regex::Regex;
use std::collections::BTreeMap;

#[derive(Debug)]
pub struct Lexer {
    pub dfa: Dfa,
    /// For a token such as an identifier, the keywords that are looked up after it has matched.
    pub keywords: BTreeMap<TokenId, Vec<TokenId>>,
}

impl Lexer {
    /// The keyword that `text` is, given that the automaton took it for `token`; or else `token`.
    pub fn keyword(&self, grammar: &Grammar, token: TokenId, text: &str) -> TokenId {
        let is_spelled = |&&keyword: &&TokenId| {
            let (keyword, spelling) =
                (&grammar.tokens[keyword], grammar.tokens[keyword].text().unwrap_or_default());
            spelling == text || keyword.ignores_case && spelling.eq_ignore_ascii_case(text)
        };
        self.keywords
            .get(&token)
            .and_then(|keywords| keywords.iter().find(is_spelled))
            .copied()
            .unwrap_or(token)
    }
}

/// `None` if the grammar has an `extern` lexer, or its tokens exceed a limit.
pub fn build(grammar: &Grammar, report: &mut Report) -> Option<Lexer> {
    if grammar.external.is_some() {
        return None;
    }
    let mut regexes = regex::parse_all(grammar, report);
    drop_repeated_literals(grammar, &mut regexes, report);
    let built = keywords::find(grammar, &regexes).and_then(|keywords| {
        let extracted: Vec<TokenId> = keywords.values().flatten().copied().collect();
        regexes.retain(|regex| !extracted.contains(&regex.token));
        Ok((keywords, dfa::build(grammar, &regexes.iter().collect::<Vec<_>>())?))
    });
    let (keywords, (dfa, losses)) = built.map_err(|problem| report.add(problem)).ok()?;
    for token in regexes.iter().map(|regex| regex.token).filter(|&token| !dfa.accepts.contains(&Some(token)))
    {
        report.add(match losses.get(&token) {
            Some(&(winner, state)) => {
                let text = dfa.paths().text_to(state);
                shadowed(grammar, token, winner).note(format!("both match {text:?}, for example"))
            }
            None => Problem::new(
                Code::ShadowedToken,
                grammar.tokens[token].span,
                "this token matches no text at all",
            )
            .help("look for an empty character class in it"),
        });
    }
    Some(Lexer { dfa: minimize::minimize(dfa), keywords })
}

fn drop_repeated_literals(grammar: &Grammar, regexes: &mut Vec<Regex>, report: &mut Report) {
    let mut seen = BTreeMap::new();
    regexes.retain(|regex| {
        let token = &grammar.tokens[regex.token];
        let Some(text) = token.text() else { return true };
        let text = if token.ignores_case { text.to_lowercase() } else { text.to_owned() };
        let first = *seen.entry((token.mode, token.ignores_case, text)).or_insert(regex.token);
        if first != regex.token {
            report.add(shadowed(grammar, regex.token, first));
        }
        first == regex.token
    });
}

fn shadowed(grammar: &Grammar, loser: TokenId, winner: TokenId) -> Problem {
    let (loser, winner) = (&grammar.tokens[loser], &grammar.tokens[winner]);
    let help = match (loser.text(), winner.text()) {
        (None, None) => {
            "of two regexes that match the same text the earlier wins: put the narrower one first"
        }
        (None, Some(_)) => {
            "a literal beats a regex that matches the same text: use the literal, or remove one"
        }
        _ => "remove one of them, or move it to another mode",
    };
    Problem::new(Code::ShadowedToken, loser.span, format!("the token `{}` can never win", loser.spelling()))
        .label("other tokens take all that it matches")
        .also(winner.span, "this one wins")
        .help(help)
}
