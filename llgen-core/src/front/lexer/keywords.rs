//! Takes keywords out of the automaton.
//!
//! A word that a regex also matches changes no token's length, so it can be checked after that regex has
//! matched. An identifier is then one tight loop rather than a state for each prefix of each keyword.

use super::dfa;
use super::regex::Regex;
use crate::front::grammar::{Grammar, Token};
use crate::support::bnf::TokenId;
use crate::support::diagnostic::Problem;
use crate::support::sorted::sorted_unique;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

pub fn find(grammar: &Grammar, regexes: &[Regex]) -> Result<BTreeMap<TokenId, Vec<TokenId>>, Problem> {
    let (literals, others): (Vec<&Regex>, Vec<&Regex>) =
        regexes.iter().partition(|regex| grammar.tokens[regex.token].text().is_some());
    let mut spellings: FxHashMap<String, Vec<&Token>> = FxHashMap::default();
    for token in literals.iter().map(|regex| &grammar.tokens[regex.token]) {
        spellings.entry(token.text().unwrap_or_default().to_lowercase()).or_default().push(token);
    }
    let (dfa, _) = dfa::by_modes(grammar, &others)?;
    let mut keywords: BTreeMap<TokenId, Vec<TokenId>> = BTreeMap::new();
    for literal in literals {
        let token = &grammar.tokens[literal.token];
        let text = token.text().unwrap_or_default();
        let alike = &spellings[&text.to_lowercase()];
        let overlaps = alike.len() > 1 && alike.iter().any(|other| other.ignores_case);
        if !text.starts_with(|c: char| c.is_alphabetic() || c == '_')
            || overlaps
            || token.ignores_case && !text.is_ascii()
        {
            continue;
        }
        let starts = sorted_unique(token.modes.iter().map(|&mode| dfa.start(mode)));
        let ends = text.chars().fold(starts, |states, c| {
            let cases =
                if token.ignores_case { [c.to_ascii_lowercase(), c.to_ascii_uppercase()] } else { [c, c] };
            sorted_unique(states.iter().flat_map(|&state| cases.map(|c| dfa.step(state, c))))
        });
        let Some(host) = dfa.accepts[ends[0]] else { continue };
        let is_only_host = ends.iter().all(|&state| dfa.accepts[state] == Some(host));
        // Keywords may take every word of a finite regex. They then stay in the automaton, where that is reported.
        // `maximum_len` is also `None` for a regex with an empty class; the lexer is correct either way.
        let is_endless =
            others.iter().any(|other| other.token == host && other.hir.properties().maximum_len().is_none());
        // The lookup does not know the mode.
        let has_same_modes = grammar.tokens[host].modes == token.modes;
        if is_only_host && is_endless && has_same_modes {
            keywords.entry(host).or_default().push(literal.token);
        }
    }
    Ok(keywords)
}
