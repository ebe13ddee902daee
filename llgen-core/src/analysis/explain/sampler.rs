//! Random short sentences whose derivation takes a given alternative. The seed is fixed, so reports are reproducible.

use crate::analysis::lookahead::Lookahead;
use crate::support::bnf::{RuleId, Site, Surroundings, Symbol, TokenId};
use crate::support::random::Random;

/// The most tokens and steps of one derivation.
const LONGEST: usize = 40;
const MOST_STEPS: usize = 1_000;
/// The most callers that are picked at random, before the shortest way to an entry is taken.
const MOST_DETOURS: usize = 4;

pub struct Sample {
    pub entry: RuleId,
    pub tokens: Vec<TokenId>,
    /// Each rule that was expanded, its alternative, and the number of tokens before it.
    pub choices: Vec<(RuleId, usize, usize)>,
}

pub struct Sampler<'a> {
    lookahead: &'a Lookahead,
    around: &'a Surroundings,
    random: Random,
    /// The steps of all derivations so far.
    pub work: usize,
}

impl<'a> Sampler<'a> {
    pub fn new(lookahead: &'a Lookahead, around: &'a Surroundings) -> Self {
        Self { lookahead, around, random: Random::new(0), work: 0 }
    }

    /// `None` if this try has grown too long.
    pub fn through(&mut self, rule: RuleId, alternative: usize) -> Option<Sample> {
        let Lookahead { bnf, shortest, .. } = self.lookahead;
        let mut path = self.path_to(Site { caller: rule, alternative, position: usize::MAX })?;
        let mut sample = Sample { entry: path.last()?.caller, tokens: Vec::new(), choices: Vec::new() };
        // One rule in this many gets a random alternative, and the others their shortest.
        let rarity = self.random.pick(&[1, 2, 4, 8])?;
        // With each symbol, whether the path goes through it.
        let mut stack = vec![(Symbol::Rule(sample.entry), true)];
        let mut least_length = shortest.length(&[Symbol::Rule(sample.entry)])?;
        while let Some((symbol, is_on_path)) = stack.pop() {
            self.work += 1;
            let Symbol::Rule(rule) = symbol else {
                sample.tokens.extend(symbol.token());
                continue;
            };
            let site = path.pop_if(|_| is_on_path);
            let alternative = match site {
                Some(site) => site.alternative,
                None if least_length < LONGEST / 2 && self.random.below(rarity) == 0 => {
                    self.random.below(bnf.rules[rule].len())
                }
                None => shortest.alternative(rule)?,
            };
            let symbols = &bnf.rules[rule][alternative];
            least_length = least_length - shortest.length(&[symbol])? + shortest.length(symbols)?;
            (least_length <= LONGEST && sample.choices.len() < MOST_STEPS).then_some(())?;
            sample.choices.push((rule, alternative, sample.tokens.len()));
            let next = site.map(|site| site.position);
            stack.extend(symbols.iter().enumerate().rev().map(|(at, &symbol)| (symbol, Some(at) == next)));
        }
        Some(sample)
    }

    /// `last`, and the calls that lead to it from an entry, innermost first.
    fn path_to(&mut self, last: Site) -> Option<Vec<Site>> {
        let (mut path, detours) = (vec![last], self.random.below(MOST_DETOURS + 1));
        loop {
            self.work += 1;
            let rule = path.last()?.caller;
            let detour = (path.len() <= detours).then(|| self.random.pick(&self.lookahead.sites[rule]));
            let Some(site) = detour.flatten().or(self.around[rule]?.1) else { return Some(path) };
            path.push(site);
        }
    }
}
