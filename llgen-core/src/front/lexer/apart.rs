//! What the main automaton cannot tell, since it has only the token that wins: the texts of each regex taken alone,
//! and the keywords that were left out of it.

use super::Lexer;
use super::dfa::{self, Dfa, StateId};
use super::regex::Regex;
use crate::front::grammar::{Grammar, ModeId};
use crate::support::bnf::{TokenId, TokenSet};
use crate::support::ids::IdVec;
use regex_syntax::hir::{Dot, Hir, Repetition};

pub struct Apart {
    pub dfa: Dfa,
    /// The start state of each regex that is in the main automaton, or is delimited. For other tokens it is dead.
    pub regexes: IdVec<TokenId, StateId>,
    /// The start state of each mode's keywords, and of all that goes on after an opener.
    pub keywords: IdVec<ModeId, StateId>,
}

impl Apart {
    /// `None` past a limit. If only the keywords are too many, they are left out.
    pub fn new(grammar: &Grammar, lexer: &Lexer) -> Option<Self> {
        let keywords = lexer.keywords.values().flatten().copied().collect();
        Self::with_keywords(grammar, lexer, &keywords)
            .or_else(|| Self::with_keywords(grammar, lexer, &TokenSet::default()))
    }

    fn with_keywords(grammar: &Grammar, lexer: &Lexer, keywords: &TokenSet) -> Option<Self> {
        let variants: TokenSet = lexer.variants.all.iter().map(|each| TokenId(each.kind.into())).collect();
        let is_regex = |token: TokenId| {
            grammar.tokens[token].text().is_none()
                && (!variants.contains(token) || lexer.delimiters.delimited.contains(token))
        };
        let mut bodies: Vec<&Regex> = lexer.bodies.iter().filter(|body| is_regex(body.token)).collect();
        let regex_count = bodies.len();
        bodies.extend(lexer.bodies.iter().filter(|body| keywords.contains(body.token)));
        let any_text = Hir::repetition(Repetition {
            min: 1,
            max: None,
            greedy: true,
            sub: Box::new(Hir::dot(Dot::AnyChar)),
        });
        let opened = lexer.delimiters.openers.iter().map(|opener| {
            Regex::longest(opener.token, Hir::concat(vec![opener.hir.clone(), any_text.clone()]))
        });
        let opened: Vec<Regex> = opened.collect();
        bodies.extend(&opened);

        let mut starts: Vec<Vec<usize>> = (0..regex_count).map(|index| vec![index]).collect();
        for mode in grammar.modes.ids() {
            let is_in_mode = |&index: &usize| grammar.tokens[bodies[index].token].modes.contains(&mode);
            starts.push((regex_count..bodies.len()).filter(is_in_mode).collect());
        }
        let (dfa, _) = dfa::build(grammar, &bodies, starts).ok()?;
        let mut regexes = grammar.tokens.map(|_| StateId::DEAD);
        for (body, &start) in bodies[..regex_count].iter().zip(&dfa.starts) {
            regexes[body.token] = start;
        }
        let keywords = dfa.starts[regex_count..].iter().copied().collect();
        Some(Self { dfa, regexes, keywords })
    }
}
