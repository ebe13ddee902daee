//! Random short sentences whose derivation takes a given alternative. The seed is fixed, so reports are reproducible.

use crate::analysis::lookahead::Lookahead;
use crate::support::bnf::{Derivation, RuleId, Site, Symbol};
use crate::support::random::Random;

/// The most tokens and steps of one derivation.
const LONGEST: usize = 40;
const MOST_STEPS: usize = 1_000;
/// The most callers that are picked at random, before the shortest way to an entry is taken.
const MOST_DETOURS: usize = 4;

pub struct Sampler<'a> {
    lookahead: &'a Lookahead,
    random: Random,
    /// The steps of all derivations so far.
    pub work: usize,
}

impl<'a> Sampler<'a> {
    pub fn new(lookahead: &'a Lookahead) -> Self {
        Self { lookahead, random: Random::new(0), work: 0 }
    }

    /// `None` if this try has grown too long.
    pub fn through(&mut self, rule: RuleId, alternative: usize) -> Option<Derivation> {
        let Lookahead { bnf, shortest, .. } = self.lookahead;
        let path = self.path_to(Site { caller: rule, alternative, position: usize::MAX })?;
        let mut derivation = Derivation::new(path.last()?.caller, path);
        // One rule in this many gets a random alternative, and the others their shortest.
        let rarity = self.random.pick(&[1, 2, 4, 8])?;
        let mut least_length = shortest.length(&[Symbol::Rule(derivation.entry)])?;
        let mut is_too_long = false;
        while !is_too_long && let Some((rule, prescribed)) = derivation.next_rule() {
            let alternative = match prescribed {
                Some(alternative) => alternative,
                None if least_length < LONGEST / 2 && self.random.below(rarity) == 0 => {
                    self.random.below(bnf.rules[rule].len())
                }
                None => shortest.alternative(rule)?,
            };
            least_length += shortest.length(&bnf.rules[rule][alternative])?;
            least_length -= shortest.length(&[Symbol::Rule(rule)])?;
            is_too_long = least_length > LONGEST || derivation.choices.len() >= MOST_STEPS;
            derivation.expand(bnf, rule, alternative);
        }
        self.work += derivation.choices.len() + derivation.tokens.len();
        (!is_too_long).then_some(derivation)
    }

    /// `last`, and the calls that lead to it from an entry, innermost first.
    fn path_to(&mut self, last: Site) -> Option<Vec<Site>> {
        let mut path = vec![last];
        let detours = self.random.below(MOST_DETOURS + 1);
        loop {
            self.work += 1;
            let rule = path.last()?.caller;
            let detour = (path.len() <= detours).then(|| self.random.pick(&self.lookahead.sites[rule]));
            let Some(site) = detour.flatten().or(self.lookahead.surroundings()[rule]?.1) else {
                return Some(path);
            };
            path.push(site);
        }
    }
}
