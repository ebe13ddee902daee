//! Random derivations of a bounded length that go through a given alternative.

use crate::front::grammar::{Grammar, ModeId};
use crate::front::lexer::ModeStack;
use crate::support::bnf::{Bnf, Derivation, RuleId, Shortest, Site, Surroundings, Symbol, TokenId};
use crate::support::graph;
use crate::support::ids::IdVec;
use crate::support::random::Random;
use crate::tools::workbench::Plain;
use std::collections::BTreeSet;
use std::ops::Range;

/// A rule, and the index of one of its alternatives.
pub type Choice = (RuleId, usize);

pub struct Deriver<'a> {
    grammar: &'a Grammar,
    bnf: Bnf,
    entry: RuleId,
    shortest: Shortest,
    surroundings: Surroundings,
    /// Whether each rule leads to a recursion, and so has sentences of any length.
    can_grow: IdVec<RuleId, bool>,
}

pub struct Sentence {
    /// Each token, and each skip that changes the mode, with the mode that the lexer is in before it.
    pub tokens: Vec<(TokenId, ModeId)>,
    /// The mode after the last of them.
    pub last_mode: ModeId,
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
        let callees = |alternatives: &Vec<Vec<Symbol>>| {
            let productive = alternatives.iter().filter(|symbols| shortest.length(symbols).is_some());
            productive.flatten().filter_map(|symbol| symbol.rule()).collect()
        };
        let calls = bnf.rules.map(callees);
        let can_grow = graph::reachable(&graph::reversed(&calls), graph::cycles(&calls).concat());
        Self { grammar, bnf, entry, shortest, surroundings, can_grow }
    }

    /// The tokens in the shortest sentence that makes this choice, or in the shortest of all.
    pub fn least_length(&self, target: Option<Choice>) -> Option<usize> {
        let Some((rule, index)) = target else { return self.shortest.length(&[Symbol::Rule(self.entry)]) };
        Some(self.surroundings[rule]?.0 + self.shortest.length(&self.bnf.rules[rule][index])?)
    }

    /// A sentence through `target` that favours `wanted` choices. It is longer than it must be by at most the end of
    /// `extra`, and if it can, by at least its start.
    pub fn derive(
        &self,
        target: Option<Choice>,
        Range { start: mut lacking, end: mut slack }: Range<usize>,
        wanted: &BTreeSet<Choice>,
        random: &mut Random,
    ) -> Option<Sentence> {
        let target_site =
            target.map(|(caller, alternative)| Site { caller, alternative, position: usize::MAX });
        let calls = std::iter::successors(target_site, |site| self.surroundings[site.caller]?.1);
        let mut derivation = Derivation::new(self.entry, calls.collect());
        let mut modes = ModeStack::new(self.grammar.rules[self.entry].start_mode);
        let mut sentence =
            Sentence { tokens: Vec::new(), last_mode: modes.current(), choices: BTreeSet::new() };
        let mut written = 0;
        // The rules that have not been expanded, and could still make the sentence longer.
        let mut growing = usize::from(self.can_grow[self.entry]);
        // Cycles and empty words use up no slack, so the number of random choices needs a bound of its own.
        let mut free_choices = 100 + 20 * slack;
        loop {
            let next = derivation.next_rule();
            for &token in &derivation.tokens[written..] {
                let skip = (!self.is_in_mode(token, &modes))
                    .then(|| modes.skip_towards(self.grammar, token))
                    .flatten();
                for token in skip.into_iter().chain([token]) {
                    sentence.tokens.push((token, modes.current()));
                    modes.apply(self.grammar.tokens[token].mode_change);
                }
            }
            written = derivation.tokens.len();
            let Some((rule, prescribed)) = next else {
                return Some(Sentence { last_mode: modes.current(), ..sentence });
            };
            growing -= usize::from(self.can_grow[rule]);
            let index = match prescribed {
                Some(index) => index,
                None if free_choices == 0 && self.shortest.is_nullable(Symbol::Rule(rule)) => continue,
                None => {
                    let mut fitting = self.fitting(rule, &modes, slack);
                    let is_enough =
                        |&(index, extra): &(usize, usize)| extra >= lacking || self.growing(rule, index) > 0;
                    // The last rule that can grow has to, and the others mostly do.
                    if lacking > 0 && (growing == 0 || random.below(2) == 0) && fitting.iter().any(is_enough)
                    {
                        fitting.retain(is_enough);
                    }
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
                    lacking = lacking.saturating_sub(extra);
                    free_choices = free_choices.saturating_sub(1);
                    index
                }
            };
            growing += self.growing(rule, index);
            sentence.choices.insert((rule, index));
            derivation.expand(&self.bnf, rule, index);
        }
    }

    /// How many of an alternative's rules can grow.
    fn growing(&self, rule: RuleId, index: usize) -> usize {
        self.bnf.rules[rule][index]
            .iter()
            .filter(|symbol| symbol.rule().is_some_and(|inner| self.can_grow[inner]))
            .count()
    }

    fn is_in_mode(&self, token: TokenId, modes: &ModeStack) -> bool {
        self.grammar.is_layout(token) || self.grammar.tokens[token].modes.contains(&modes.current())
    }

    /// The alternatives that can start in these modes and add at most `slack` tokens to the shortest, with how many.
    fn fitting(&self, rule: RuleId, modes: &ModeStack, slack: usize) -> Vec<(usize, usize)> {
        let least = self.shortest.length(&[Symbol::Rule(rule)]);
        let fitting = self.bnf.rules[rule].iter().enumerate().filter_map(|(index, symbols)| {
            let is_missing = |token: TokenId| {
                !self.is_in_mode(token, modes) && modes.skip_towards(self.grammar, token).is_none()
            };
            let is_elsewhere = symbols.first().and_then(|symbol| symbol.token()).is_some_and(is_missing);
            let extra = self.shortest.length(symbols)? - least?;
            (!is_elsewhere && extra <= slack).then_some((index, extra))
        });
        fitting.collect()
    }
}
