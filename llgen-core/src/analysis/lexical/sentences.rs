//! Sentences in which given terminals stand side by side, for a grammar whose alternatives have at most two symbols.
//!
//! The terminals are the *infix*. A chart is filled from them upwards, cheapest first, as by Knuth's algorithm. Each
//! alternative at which the whole infix comes together is a *site*, and gives sentences of its own.

use crate::support::bnf::{Bnf, RuleId, Shortest, Site, Surroundings, Symbol, TokenId, TokenSet};
use crate::support::budget::Budget;
use crate::support::ids::IdVec;
use crate::support::random::Random;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

/// A longer sentence would be no help in a message.
const LONGEST: usize = 200;
/// The choices that are random in one sentence, on the way up to the entry and again in the rest.
const RANDOM_CHOICES: usize = 12;
/// The steps of other searches that take as long as one entry of the chart.
const ENTRY_COST: usize = 4;

pub struct Sentence {
    /// The number of the entry that it is a sentence of.
    pub entry: usize,
    pub terminals: Vec<TokenId>,
    /// Where the infix starts.
    pub at: usize,
}

pub struct Sentences {
    bnf: Bnf,
    shortest: Shortest,
    surroundings: Surroundings,
    parents: FxHashMap<Symbol, Vec<Site>>,
    /// For each terminal, those that can come right after it, and right before it.
    pub after: IdVec<TokenId, TokenSet>,
    pub before: IdVec<TokenId, TokenSet>,
}

/// The symbol derives the infix from `from` to `to`. If that has the infix's start, anything may come before it, and if
/// it has the end, anything after it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Part {
    symbol: Symbol,
    from: usize,
    to: usize,
}

/// How a part is derived: its length, its alternative, and where in the infix the second symbol takes over.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    length: usize,
    alternative: usize,
    split: usize,
}

pub struct Chart<'a> {
    sentences: &'a Sentences,
    infix_length: usize,
    ways: FxHashMap<Part, Way>,
    /// Those with the shortest sentences come first.
    sites: Vec<(RuleId, Way)>,
}

impl Sentences {
    pub fn new(mut bnf: Bnf, terminal_count: usize) -> Self {
        let shortest = Shortest::new(&bnf);
        for alternatives in bnf.rules.iter_mut() {
            alternatives.retain(|symbols| shortest.length(symbols).is_some());
        }
        let shortest = Shortest::new(&bnf);
        let surroundings = shortest.surroundings(&bnf, &bnf.entries);
        let first = bnf.first(&shortest);
        let mut mirrored = bnf.clone();
        mirrored.rules.iter_mut().flatten().for_each(|symbols| symbols.reverse());
        let last = mirrored.first(&shortest);
        let outermost = |symbol: Symbol, sets: &IdVec<RuleId, TokenSet>| match symbol {
            Symbol::Token(terminal) => TokenSet::of(terminal),
            Symbol::Rule(rule) => sets[rule].clone(),
        };

        let mut parents: FxHashMap<Symbol, Vec<Site>> = FxHashMap::default();
        let mut after = IdVec::filled(TokenSet::default(), terminal_count);
        for (caller, alternatives) in bnf.rules.entries().filter(|&(rule, _)| surroundings[rule].is_some()) {
            for (alternative, symbols) in alternatives.iter().enumerate() {
                for (position, &symbol) in symbols.iter().enumerate() {
                    parents.entry(symbol).or_default().push(Site { caller, alternative, position });
                }
                if let [left, right] = symbols[..] {
                    let next = outermost(right, &first);
                    outermost(left, &last).iter().for_each(|terminal| after[terminal].add_all(&next));
                }
            }
        }
        let mut before: IdVec<TokenId, TokenSet> = after.map(|_| TokenSet::default());
        for (terminal, next) in after.entries() {
            next.iter().for_each(|next| before[next].insert(terminal));
        }
        Self { bnf, shortest, surroundings, parents, after, before }
    }

    pub fn with_infix(&self, infix: &[TokenId], budget: &mut Budget) -> Chart<'_> {
        let mut chart = Chart {
            sentences: self,
            infix_length: infix.len(),
            ways: FxHashMap::default(),
            sites: Vec::new(),
        };
        let mut queue = BinaryHeap::new();
        for (from, &terminal) in infix.iter().enumerate() {
            let part = Part { symbol: Symbol::Token(terminal), from, to: from + 1 };
            queue.push(Reverse((Way { length: 1, alternative: 0, split: 0 }, part)));
        }
        while let Some(Reverse((way, part))) = queue.pop() {
            if budget.try_spend(ENTRY_COST).is_err() || way.length > LONGEST {
                break;
            }
            if let Symbol::Rule(rule) = part.symbol
                && part.to - part.from == infix.len()
            {
                chart.sites.push((rule, way));
            } else if let Entry::Vacant(place) = chart.ways.entry(part) {
                place.insert(way);
                for &site in self.parents.get(&part.symbol).into_iter().flatten() {
                    budget.spend(infix.len());
                    chart.combine(part, way.length, site, |way, part| queue.push(Reverse((way, part))));
                }
            }
        }
        let outside = |rule: RuleId| self.surroundings[rule].map_or(0, |(length, _)| length);
        chart.sites.sort_by_key(|&(rule, way)| way.length + outside(rule));
        chart
    }

    /// Appends a sentence of `symbols`: the shortest, but for the choices that `chance` makes.
    fn derive(&self, symbols: &[Symbol], chance: &mut Chance<'_>, out: &mut Vec<TokenId>) -> Option<()> {
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            if out.len() + self.shortest.length(&[symbol])? > LONGEST {
                return None;
            }
            match symbol {
                Symbol::Token(terminal) => out.push(terminal),
                Symbol::Rule(_) if chance.left == 0 && self.shortest.is_nullable(symbol) => {}
                Symbol::Rule(rule) => {
                    let alternatives = &self.bnf.rules[rule];
                    let chosen = chance.among(alternatives.len()).or(self.shortest.alternative(rule))?;
                    pending.extend(alternatives[chosen].iter().rev());
                }
            }
        }
        Some(())
    }
}

/// Makes some choices at random, and then no more.
struct Chance<'a> {
    random: Option<&'a mut Random>,
    left: usize,
}

impl Chance<'_> {
    fn among(&mut self, count: usize) -> Option<usize> {
        let random = self.random.as_mut().filter(|_| self.left > 0 && count > 1)?;
        self.left -= 1;
        Some(random.below(count))
    }

    fn renew(&mut self) {
        self.left = self.random.as_mut().map_or(0, |random| random.below(RANDOM_CHOICES + 1));
    }
}

impl Chart<'_> {
    pub fn site_count(&self) -> usize {
        self.sites.len()
    }

    /// Gives `found` each part that `part` makes with the other symbol of an alternative that it stands in.
    fn combine(&self, part: Part, length: usize, site: Site, mut found: impl FnMut(Way, Part)) {
        let symbols = &self.sentences.bnf.rules[site.caller][site.alternative];
        let whole = Part { symbol: Symbol::Rule(site.caller), ..part };
        let way =
            |more: usize, split: usize| Way { length: length + more, alternative: site.alternative, split };
        match symbols[..] {
            [_, right] if site.position == 0 => {
                for to in part.to..=self.infix_length {
                    if let Some(more) = self.length(Part { symbol: right, from: part.to, to }) {
                        found(way(more, part.to), Part { to, ..whole });
                    }
                }
            }
            [left, _] => {
                for from in 0..=part.from {
                    if let Some(more) = self.length(Part { symbol: left, from, to: part.from }) {
                        found(way(more, part.from), Part { from, ..whole });
                    }
                }
            }
            _ => found(way(0, part.to), whole),
        }
    }

    fn length(&self, part: Part) -> Option<usize> {
        if part.from < part.to {
            return self.ways.get(&part).map(|way| way.length);
        }
        let is_outside = part.to == 0 || part.from == self.infix_length;
        self.sentences.shortest.length(&[part.symbol]).filter(|&length| is_outside || length == 0)
    }

    /// The shortest sentence of this site; or with `random`, another one.
    pub fn sentence(&self, site: usize, random: Option<&mut Random>) -> Option<Sentence> {
        let Sentences { bnf, surroundings, parents, .. } = self.sentences;
        let &(rule, way) = self.sites.get(site)?;
        let mut chance = Chance { random, left: 0 };
        chance.renew();
        let mut before = Vec::new();
        let mut after = Vec::new();
        let mut outer = rule;
        while let Some((_, Some(nearest))) = surroundings[outer] {
            let calls = &parents[&Symbol::Rule(outer)];
            let call = chance.among(calls.len()).map_or(nearest, |chosen| calls[chosen]);
            let symbols = &bnf.rules[call.caller][call.alternative];
            before.extend(&symbols[..call.position]);
            after.extend(&symbols[call.position + 1..]);
            outer = call.caller;
        }
        before.reverse();

        let entry = bnf.entries.iter().position(|&entry| entry == outer)?;
        let mut sentence = Sentence { entry, terminals: Vec::new(), at: 0 };
        chance.renew();
        self.sentences.derive(&before, &mut chance, &mut sentence.terminals)?;
        chance.renew();
        self.write(
            Part { symbol: Symbol::Rule(rule), from: 0, to: self.infix_length },
            way,
            &mut chance,
            &mut sentence,
        )?;
        self.sentences.derive(&after, &mut chance, &mut sentence.terminals)?;
        Some(sentence)
    }

    fn write(&self, whole: Part, way: Way, chance: &mut Chance<'_>, sentence: &mut Sentence) -> Option<()> {
        let mut pending = vec![whole];
        while let Some(part) = pending.pop() {
            match part.symbol {
                _ if part.from == part.to && 0 < part.to && part.to < self.infix_length => {}
                symbol if part.from == part.to => {
                    self.sentences.derive(&[symbol], chance, &mut sentence.terminals)?;
                }
                Symbol::Token(terminal) => {
                    sentence.at = sentence.terminals.len() - part.from;
                    sentence.terminals.push(terminal);
                }
                Symbol::Rule(rule) => {
                    let Way { alternative, split, .. } = if part == whole { way } else { self.ways[&part] };
                    let symbols = &self.sentences.bnf.rules[rule][alternative];
                    pending.extend(symbols.get(1).map(|&symbol| Part { symbol, from: split, ..part }));
                    pending.push(Part { symbol: symbols[0], to: split, ..part });
                }
            }
        }
        Some(())
    }
}
