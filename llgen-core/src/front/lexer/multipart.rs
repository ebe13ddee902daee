//! The tokens and skips whose text can stop short: a string without its closer, or a date without its day. Error
//! messages use them to say so.

use super::dfa::{self, Dfa, StateId};
use super::minimize::minimize;
use super::regex::Regex;
use crate::front::grammar::Grammar;
use crate::support::bnf::TokenId;
use crate::support::graph::{self, Graph};
use regex_syntax::hir::{Class, Hir, HirKind};

#[derive(Debug, Default)]
pub struct Multipart {
    /// Each with its start state.
    pub tokens: Vec<(TokenId, StateId)>,
    pub dfa: Option<Dfa>,
}

impl Multipart {
    /// `bodies` has each token without its anchors and conditions. Past a limit there are none, which only costs hints.
    pub fn new(grammar: &Grammar, bodies: &[&Regex]) -> Self {
        let build = |regexes: &[&Regex]| {
            let starts = (0..regexes.len()).map(|index| vec![index]).collect();
            dfa::build(grammar, regexes, starts).ok().map(|(dfa, _)| minimize(dfa))
        };
        let is_multipart = |body: &&Regex| {
            let token = &grammar.tokens[body.token];
            let dfa = || build(&[body]);
            token.extend.is_some()
                || has_any_text(&body.hir) && dfa().is_some_and(|dfa| needs_closer(&dfa))
                || !token.is_skip && token.text().is_none() && dfa().is_some_and(|dfa| can_stop_short(&dfa))
        };
        let chosen: Vec<&Regex> = bodies.iter().copied().filter(is_multipart).collect();
        let Some(dfa) = build(&chosen).filter(|_| !chosen.is_empty()) else { return Self::default() };
        Self {
            tokens: chosen.iter().map(|body| body.token).zip(dfa.starts.iter().copied()).collect(),
            dfa: Some(dfa),
        }
    }
}

/// Whether two or more characters can be only the start of a match.
fn can_stop_short(dfa: &Dfa) -> bool {
    let after_two = dfa.next[dfa.starts[0]].iter().flat_map(|&state| dfa.next[state].iter().copied());
    let later = graph::reachable(&dfa.next, after_two);
    dfa.next.ids().any(|state| later[state] && state != StateId::DEAD && dfa.accepts[state].is_none())
}

/// Whether some class has both a space and a letter.
pub fn has_any_text(hir: &Hir) -> bool {
    let HirKind::Class(Class::Unicode(class)) = hir.kind() else {
        return hir.kind().subs().iter().any(has_any_text);
    };
    [' ', 'x'].iter().all(|c| class.iter().any(|range| (range.start()..=range.end()).contains(c)))
}

/// Whether, after an opener and before any match, there is a state in which any text can come and ends no token.
fn needs_closer(dfa: &Dfa) -> bool {
    let is_open = |&state: &StateId| state != StateId::DEAD && dfa.accepts[state].is_none();
    let takes_any = |state: StateId| [' ', 'x'].iter().all(|&c| is_open(&dfa.step(state, c)));
    let edges: Graph<StateId> = dfa.next.map(|row| row.iter().copied().filter(is_open).collect());
    let before_match = graph::reachable(&edges, [dfa.starts[0]]);
    !takes_any(dfa.starts[0]) && dfa.next.ids().any(|state| before_match[state] && takes_any(state))
}
