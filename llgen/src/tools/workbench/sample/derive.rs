//! Random derivations of a bounded length that go through a given alternative.

use crate::front::grammar::{Grammar, ModeId};
use crate::front::lexer::ModeStack;
use crate::support::bnf::{Bnf, Derivation, RuleId, Shortest, Site, Surroundings, Symbol, TokenId};
use crate::support::random::Random;
use crate::tools::workbench::Plain;
use std::collections::BTreeSet;

/// A rule, and the index of one of its alternatives.
pub type Choice = (RuleId, usize);

pub struct Deriver<'a> {
    grammar: &'a Grammar,
    bnf: Bnf,
    entry: RuleId,
    shortest: Shortest,
    surroundings: Surroundings,
}

#[derive(Default)]
pub struct Sentence {
    /// Each token, with the mode that the lexer is in before it.
    pub tokens: Vec<(TokenId, ModeId)>,
    pub choices: BTreeSet<Choice>,
}

impl<'a> Deriver<'a> {
    pub fn new(plain: &Plain<'a>, entry: RuleId) -> Self {
        let grammar = plain.grammar;
        let mut bnf = plain.bnf.clone();
        // Only Rust code knows the text of an `#[extend]` token, so it stands for a rule without sentences.
        let nothing = Symbol::Rule(bnf.rules.push(Vec::new()));
        for symbol in bnf.rules.iter_mut().flatten().flatten() {
            if matches!(*symbol, Symbol::Token(token) if grammar.tokens[token].extend.is_some()) {
                *symbol = nothing;
            }
        }
        let shortest = Shortest::new(&bnf);
        let surroundings = shortest.surroundings(&bnf, &[entry]);
        Self { grammar, bnf, entry, shortest, surroundings }
    }

    /// The tokens in the shortest sentence that makes this choice, or in the shortest of all.
    pub fn least_length(&self, target: Option<Choice>) -> Option<usize> {
        let Some((rule, index)) = target else { return self.shortest.length(&[Symbol::Rule(self.entry)]) };
        Some(self.surroundings[rule]?.0 + self.shortest.length(&self.bnf.rules[rule][index])?)
    }

    /// A sentence through `target`, at most `slack` tokens longer than it must be, that favours `wanted` choices.
    pub fn derive(
        &self,
        target: Option<Choice>,
        mut slack: usize,
        wanted: &BTreeSet<Choice>,
        random: &mut Random,
    ) -> Option<Sentence> {
        let target_site =
            target.map(|(caller, alternative)| Site { caller, alternative, position: usize::MAX });
        let calls = std::iter::successors(target_site, |site| self.surroundings[site.caller]?.1);
        let mut derivation = Derivation::new(self.entry, calls.collect());
        let mut sentence = Sentence::default();
        let mut modes = ModeStack::default();
        // Cycles and empty words use up no slack, so the number of random choices needs a bound of its own.
        let mut free_choices = 100 + 20 * slack;
        loop {
            let next = derivation.next_rule();
            for &token in &derivation.tokens[sentence.tokens.len()..] {
                sentence.tokens.push((token, modes.current()));
                modes.apply(self.grammar.tokens[token].mode_change);
            }
            let Some((rule, prescribed)) = next else { return Some(sentence) };
            let index = match prescribed {
                Some(index) => index,
                None if free_choices == 0 && self.shortest.is_nullable(Symbol::Rule(rule)) => continue,
                None => {
                    let mut fitting = self.fitting(rule, modes.current(), slack);
                    let is_new = |index: usize| {
                        wanted.contains(&(rule, index)) && !sentence.choices.contains(&(rule, index))
                    };
                    if free_choices == 0 {
                        fitting.retain(|&(index, _)| {
                            self.bnf.rules[rule][index].iter().all(|each| each.rule().is_none())
                        });
                    } else if fitting.iter().any(|&(index, _)| is_new(index)) && random.below(2) == 0 {
                        fitting.retain(|&(index, _)| is_new(index));
                    }
                    let (index, extra) =
                        random.pick(&fitting).unwrap_or((self.shortest.alternative(rule)?, 0));
                    slack -= extra;
                    free_choices = free_choices.saturating_sub(1);
                    index
                }
            };
            sentence.choices.insert((rule, index));
            derivation.expand(&self.bnf, rule, index);
        }
    }

    /// The alternatives that can start in `mode` and add at most `slack` tokens to the shortest, with how many.
    fn fitting(&self, rule: RuleId, mode: ModeId, slack: usize) -> Vec<(usize, usize)> {
        let least = self.shortest.length(&[Symbol::Rule(rule)]);
        let fitting = self.bnf.rules[rule].iter().enumerate().filter_map(|(index, symbols)| {
            let is_elsewhere = matches!(symbols.first(), Some(&Symbol::Token(token)) if !self.grammar.tokens[token].modes.contains(&mode) && !self.grammar.is_layout(token));
            let extra = self.shortest.length(symbols)? - least?;
            (!is_elsewhere && extra <= slack).then_some((index, extra))
        });
        fitting.collect()
    }
}
