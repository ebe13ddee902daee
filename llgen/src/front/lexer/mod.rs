//! The tokens of a grammar to one minimal automaton, with a start state for each mode.
//!
//! Afterwards every token can win, and none matches the empty string. The automaton reads classes of
//! characters rather than bytes, which keeps `\w` or `\p{XID_Continue}` at one state. Tokens that depend on
//! their place have a second automaton: see `variants.rs`.

mod alphabet;
mod conditions;
mod dfa;
mod examples;
mod keywords;
mod minimize;
mod nfa;
mod overlaps;
mod patterns;
mod regex;
mod tables;
#[cfg(all(test, feature = "cli"))]
mod tests;
mod variants;
mod writer;

pub use dfa::{Dfa, StateId};
pub use overlaps::{Overlaps, Tie};
pub use tables::Tables;
pub use variants::Variants;
pub use writer::{ModeStack, Writer};

use crate::front::grammar::{Grammar, ModeId, Token};
use crate::support::bnf::{TokenId, TokenSet};
use crate::support::diagnostic::{Code, Problem, Report};
use conditions::Variant;
use regex::Regex;
use std::collections::BTreeMap;

#[derive(Debug)]
pub struct Lexer {
    pub dfa: Dfa,
    /// For a token such as an identifier, the keywords that are looked up after it has matched.
    pub keywords: BTreeMap<TokenId, Vec<TokenId>>,
    pub variants: Variants,
    pub overlaps: Overlaps,
}

impl Lexer {
    /// Whether some token depends on its place, and not only on the mode.
    pub fn depends_on_place(&self, grammar: &Grammar) -> bool {
        !self.variants.all.is_empty() || grammar.options.lines.is_some()
    }

    /// The ordinary tokens that may match the same text as this contextual one, and would then win by the usual rules.
    pub fn tie_winners(&self, grammar: &Grammar, contextual: TokenId) -> TokenSet {
        let ((dfa, starts), own) = (self.automaton_of(grammar, contextual), &grammar.tokens[contextual]);
        let matches = |text: &str| starts.iter().any(|&start| dfa.accepts[dfa.walk(start, text)].is_some());
        let wins = |&(id, token): &(TokenId, &Token)| match (token.text(), own.text()) {
            _ if token.is_contextual || token.literal.is_none() => false,
            (Some(text), Some(own)) => {
                id < contextual && text.to_lowercase() == own.to_lowercase() || matches(text)
            }
            (Some(text), None) => token.ignores_case || matches(text),
            (None, own) => own.is_none() && id < contextual,
        };
        grammar.tokens.entries().filter(wins).map(|(id, _)| id).collect()
    }

    /// The automaton that matches the token, and its start states there.
    pub fn automaton_of(&self, grammar: &Grammar, token: TokenId) -> (&Dfa, Vec<StateId>) {
        let variants = self.variants.all.iter().filter(|variant| u32::from(variant.kind) == token.0);
        let starts: Vec<StateId> = variants.map(|variant| StateId(variant.state.into())).collect();
        match starts.is_empty() {
            true => {
                (&self.dfa, grammar.tokens[token].modes.iter().map(|&mode| self.dfa.start(mode)).collect())
            }
            false => (&self.variants.dfa, starts),
        }
    }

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
    let (mut regexes, mut apart, mut bodies) = (Vec::new(), Vec::new(), Vec::new());
    for (token, mut variants) in regex::parse_all(grammar, report) {
        bodies.extend(variants.first().map(|first| (token, first.body.clone())));
        let is_plain = |only: &mut Variant| only.anchor.is_none() && only.conditions.is_empty();
        let is_ordinary = variants.len() == 1 && !grammar.tokens[token].is_contextual;
        regexes.extend(
            variants.pop_if(|only| is_ordinary && is_plain(only)).map(|only| Regex::new(token, only.body)),
        );
        apart.extend(variants.into_iter().map(|variant| (token, variant)));
    }
    drop_repeated_literals(grammar, &mut regexes, report);
    let built = keywords::find(grammar, &regexes).and_then(|keywords| {
        let extracted: Vec<TokenId> = keywords.values().flatten().copied().collect();
        regexes.retain(|regex| !extracted.contains(&regex.token));
        let main = dfa::by_modes(grammar, &regexes.iter().collect::<Vec<_>>())?;
        Ok((keywords, main, variants::build(grammar, apart)?))
    });
    let (keywords, (dfa, losses), variants) = built.map_err(|problem| report.add(problem)).ok()?;
    for token in regexes.iter().map(|regex| regex.token).filter(|&token| !dfa.accepts.contains(&Some(token)))
    {
        let lost = losses.range((token, TokenId::END)..(TokenId(token.0 + 1), TokenId::END));
        report.add(match lost.min_by_key(|&(_, state)| state) {
            Some((&(_, winner), &state)) => {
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
    let overlaps = Overlaps::new(grammar, &bodies, &dfa, &losses);
    let lexer = Lexer { dfa: minimize::minimize(dfa), keywords, variants, overlaps };
    if let Some(lines) = grammar.options.lines.as_ref().filter(|lines| lines.has_indentation)
        && !report.has_errors()
        && lexer.skip_of(grammar, ModeId::MAIN, " ").or(lexer.skip_of(grammar, ModeId::MAIN, "\t")).is_none()
    {
        report.add(
            Problem::new(Code::Option, lines.span, "no skip takes the white space that indents a line")
                .help("add `skip r\"\\s+\";`"),
        );
    }
    Some(lexer)
}

fn drop_repeated_literals(grammar: &Grammar, regexes: &mut Vec<Regex>, report: &mut Report) {
    let mut seen = BTreeMap::new();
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
        (None, None) => {
            "of two regexes that match the same text the earlier wins: put the narrower one first; or if they stand in \
             different places, make this one `#[contextual]`"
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
