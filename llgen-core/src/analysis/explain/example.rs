//! A shortest input that reaches a conflict.

use super::disputes::Dispute;
use super::text::Texts;
use crate::analysis::lookahead::{Conflict, LONGEST_INPUT, Lookahead};
use crate::analysis::rewrite::{self, Rewritten, Unsplit};
use crate::support::bnf::{RuleId, TokenId};
use crate::support::work;

/// How many of a conflict's token sequences are tried for the shortest input.
const TRIED: usize = 24;

pub struct Example {
    pub conflict: Conflict,
    before: Option<Vec<TokenId>>,
    /// Both choices fit in this one context, rather than each in its own.
    pub is_real: bool,
}

impl Example {
    pub fn without_input(conflict: &Conflict) -> Self {
        Self { conflict: conflict.clone(), before: None, is_real: false }
    }

    /// It stops looking for better ones once the lookahead has done the work for one example.
    pub fn best(rewritten: &Rewritten, lookahead: &mut Lookahead, dispute: &Dispute) -> Self {
        let routine = dispute.routine;
        let conflicts = lookahead.conflicts(&dispute.question);
        let limit = lookahead.work + work::EXAMPLE;
        // The first of each first token, then the second of each, and so on.
        let by_token = conflicts.chunk_by(|a, b| a.tokens[0] == b.tokens[0]);
        let mut ranked: Vec<(usize, &Conflict)> = by_token.flat_map(|each| each.iter().enumerate()).collect();
        ranked.sort_by_key(|&(rank, _)| rank);
        let examples = ranked.into_iter().take(TRIED);
        let examples = examples.map_while(|(_, conflict)| {
            (lookahead.work <= limit).then(|| Self::new(lookahead, routine, conflict))
        });
        let length = |example: &Self| Some(example.before.as_ref()?.len() + example.conflict.tokens.len());
        let best = examples.min_by_key(|example| (!example.is_real, length(example).unwrap_or(usize::MAX)));
        let best = best.unwrap_or_else(|| Self::without_input(&dispute.conflicts[0]));
        if best.is_real {
            return best;
        }
        // These tokens conflict only because contexts are merged. Taking the contexts apart shows any that really do.
        let mut budget = rewritten.budget.fresh(work::EXAMPLE);
        let split = rewrite::split_by_context(&rewritten.program, routine, rewritten.k, &mut budget);
        lookahead.work += work::EXAMPLE - budget.left();
        match split {
            Err(Unsplit::Real(conflict, before))
                if conflicts.iter().any(|each| each.candidates == conflict.candidates) =>
            {
                Self { conflict, before, is_real: true }
            }
            _ => best,
        }
    }

    fn new(lookahead: &mut Lookahead, routine: RuleId, conflict: &Conflict) -> Self {
        let Some(contexts) = lookahead.contexts(routine, conflict) else {
            return Self::without_input(conflict);
        };
        let before = contexts
            .real
            .or(contexts.half)
            .and_then(|at| contexts.input_before(lookahead, at, LONGEST_INPUT));
        Self { conflict: conflict.clone(), before, is_real: contexts.real.is_some() }
    }

    /// The input, with `•` at the point of choice.
    pub fn marked(&self, texts: Texts<'_>) -> Option<String> {
        let after = &self.conflict.tokens;
        let end = if after.last() == Some(&TokenId::END) { "(end of input)" } else { "..." };
        let parts = [texts.of(self.before.as_ref()?)?, "•".to_owned(), texts.of(after)?, end.to_owned()];
        Some(parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" "))
    }
}
