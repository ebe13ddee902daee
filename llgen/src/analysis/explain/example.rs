//! A shortest input that reaches a conflict, as real text.

use super::{Explainer, WORK};
use crate::analysis::lookahead::Conflict;
use crate::analysis::rewrite::{self, LONGEST_INPUT, Unsplit};
use crate::support::bnf::{RuleId, TokenId};

/// How many of a conflict's token sequences are tried for the shortest input.
const TRIED: usize = 24;

pub struct Example {
    pub conflict: Conflict,
    before: Option<Vec<TokenId>>,
    /// Both choices fit in this one context, rather than each in its own.
    pub is_real: bool,
}

impl Explainer<'_> {
    pub(super) fn best_example(&mut self, routine: RuleId, conflicts: &[Conflict]) -> Option<Example> {
        // The first of each first token, then the second of each, and so on.
        let by_token = conflicts.chunk_by(|a, b| a.tokens[0] == b.tokens[0]);
        let mut ranked: Vec<(usize, &Conflict)> = by_token.flat_map(|each| each.iter().enumerate()).collect();
        ranked.sort_by_key(|&(rank, _)| rank);
        let examples = ranked
            .into_iter()
            .map(|(_, conflict)| conflict)
            .take(TRIED)
            .map(|conflict| self.example(routine, conflict));
        let length = |example: &Example| Some(example.before.as_ref()?.len() + example.conflict.tokens.len());
        let best =
            examples.min_by_key(|example| (!example.is_real, length(example).unwrap_or(usize::MAX)))?;
        if best.is_real || self.lookahead.work > WORK {
            return Some(best);
        }
        // These tokens conflict only because contexts are merged. Taking the contexts apart shows any that really do.
        let (program, k) = (self.program, self.settings.k);
        Some(match self.spending(|budget| rewrite::split_by_context(program, routine, k, budget)) {
            Err(Unsplit::Real(conflict, before))
                if conflicts.iter().any(|each| each.candidates == conflict.candidates) =>
            {
                Example { conflict, before, is_real: true }
            }
            _ => best,
        })
    }

    fn example(&mut self, routine: RuleId, conflict: &Conflict) -> Example {
        let contexts =
            (self.lookahead.work <= WORK).then(|| self.lookahead.contexts(routine, conflict)).flatten();
        let before = contexts.as_ref().and_then(|contexts| {
            contexts.input_before(&self.lookahead, contexts.real.or(contexts.half)?, LONGEST_INPUT)
        });
        Example {
            conflict: conflict.clone(),
            before,
            is_real: contexts.is_some_and(|contexts| contexts.real.is_some()),
        }
    }

    /// Real text for the tokens, where the lexer can give some. `None` if one stands in for an earlier error.
    pub(super) fn text(&self, tokens: &[TokenId]) -> Option<String> {
        let words = tokens.iter().filter(|&&token| token != TokenId::END).map(|&id| {
            let token = self.grammar.tokens.get(id.0 as usize)?;
            let example = self
                .lexer
                .and_then(|lexer| lexer.example(self.grammar, id))
                .or_else(|| token.text().map(str::to_owned));
            Some(example.map_or_else(|| format!("<{}>", token.spelling()), |text| text.replace('\n', "\\n")))
        });
        Some(
            words
                .collect::<Option<Vec<_>>>()?
                .join(self.lexer.map_or(" ", |lexer| lexer.separator(self.grammar))),
        )
    }

    pub(super) fn marked(&self, example: &Example) -> Option<String> {
        let after = &example.conflict.tokens;
        let end = if after.last() == Some(&TokenId::END) { "(end of input)" } else { "..." };
        let parts = [self.text(example.before.as_ref()?)?, "•".to_owned(), self.text(after)?, end.to_owned()];
        Some(parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" "))
    }
}
