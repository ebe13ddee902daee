//! Whether a conflict exists at some one use of its rule, or only because FOLLOW merges all the uses. That is the
//! difference between LL(k) and strong LL(k).
//!
//! The textbook's LL(k) context of a call is the set of token sequences that can follow it. For one conflict, only the
//! suffixes of the conflict's tokens matter. So a context is a bit mask, where bit i says that `tokens[i..]` can
//! follow.

use super::derivatives::Bottom;
use super::{Conflict, Lookahead};
use crate::support::bnf::{RuleId, Site, Symbol, TokenId, TokenSet};
use crate::support::graph;
use crate::support::ids::IdVec;
use crate::support::work;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BinaryHeap};

/// A rule in a context.
pub type Instance = (RuleId, u32);

/// The most copies of rules that the result of `follow_contexts` may require.
const MOST_COPIES: usize = 500;

#[derive(Default)]
pub struct Contexts {
    /// Every instance that an entry reaches, with its caller on a shortest path from an entry.
    pub instances: FxHashMap<Instance, Option<(Instance, Site)>>,
    /// The instance that each call of each instance leads to.
    pub callees: BTreeMap<(Instance, Site), Instance>,
    pub entries: Vec<Instance>,
    /// The instance with the shortest input before it in which both candidates fit the conflict's tokens.
    pub real: Option<Instance>,
    /// The same, where only one of them fits.
    pub half: Option<Instance>,
}

impl Contexts {
    /// A shortest input that leads to `instance`, unless it is longer than `limit`.
    pub fn input_before(
        &self,
        lookahead: &Lookahead,
        mut instance: Instance,
        limit: usize,
    ) -> Option<Vec<TokenId>> {
        let mut symbols = Vec::new();
        while let Some((caller, site)) = *self.instances.get(&instance)? {
            symbols.extend(lookahead.before(site).iter().rev());
            instance = caller;
        }
        symbols.reverse();
        lookahead.shortest.sentence(&lookahead.bnf, &symbols, limit)
    }
}

impl Lookahead {
    /// The contexts in which each rule is used, as far as they bear on `conflict`. `None` if that takes too long.
    pub fn contexts(&mut self, rule: RuleId, conflict: &Conflict) -> Option<Contexts> {
        let tokens = conflict.tokens.as_slice();
        let limit = self.work + work::CONTEXTS;
        let whole = 1 << tokens.len();
        let own = conflict
            .candidates
            .map(|index| self.stops(&self.bnf.rules[rule][index].clone(), tokens, 0, limit));
        let open = |stops: u32| if stops & whole == 0 { stops } else { 0 };

        // From callees to callers: find which bits of its context matter to each rule, and for each call, at which
        // positions in `tokens` the symbols after it can end.
        let mut matters: IdVec<RuleId, u32> = self.bnf.rules.map(|_| 0);
        let mut stops: FxHashMap<(Site, usize), u32> = FxHashMap::default();
        let mut pending = vec![(rule, open(own[0]) | open(own[1]))];
        while let Some((callee, positions)) = pending.pop() {
            let new = positions & !matters[callee];
            matters[callee] |= new;
            for from in (0..tokens.len()).filter(|from| new >> from & 1 == 1) {
                for site in self.sites[callee].clone() {
                    let is_settled = from == 0 && self.is_settled(site, rule);
                    let found = if is_settled {
                        0
                    } else {
                        let rest = self.after(site).to_vec();
                        self.stops(&rest, tokens, from, limit)
                    };
                    stops.insert((site, from), found);
                    pending.push((site.caller, open(found)));
                }
            }
        }

        let at_end = if tokens.last() == Some(&TokenId::END) { whole >> 1 } else { 0 };
        let entries: Vec<Instance> =
            self.bnf.entries.iter().map(|&entry| (entry, at_end & matters[entry])).collect();
        let mut queue: BinaryHeap<_> = entries.iter().map(|&entry| Reverse((0, entry, None))).collect();
        let mut contexts = Contexts { entries, ..Contexts::default() };
        while let Some(Reverse((length, instance, call))) = queue.pop().filter(|_| self.work <= limit) {
            let Entry::Vacant(place) = contexts.instances.entry(instance) else { continue };
            place.insert(call);
            let caller = instance.0;
            let context = instance.1 | whole;
            if caller == rule && own.iter().all(|stops| stops & context != 0) {
                contexts.real.get_or_insert(instance);
            } else if caller == rule && own.iter().any(|stops| stops & context != 0) {
                contexts.half.get_or_insert(instance);
            }
            for (alternative, symbols) in self.bnf.rules[caller].iter().enumerate() {
                let mut length = length;
                for (position, &symbol) in symbols.iter().enumerate() {
                    if let Symbol::Rule(callee) = symbol {
                        let site = Site { caller, alternative, position };
                        let follows = |&from: &usize| {
                            stops.get(&(site, from)).is_some_and(|stops| stops & context != 0)
                        };
                        let callee = (callee, (0..tokens.len()).filter(follows).map(|from| 1 << from).sum());
                        contexts.callees.insert((instance, site), callee);
                        queue.push(Reverse((length, callee, Some((instance, site)))));
                    }
                    length += self.shortest.length(&[symbol]).unwrap_or(0);
                }
                self.work += symbols.len();
            }
        }
        (self.work <= limit).then_some(contexts)
    }

    /// Like `contexts`, for one token of lookahead: a context is the number of the subset of `tokens` that can follow
    /// the call. Only `rule`, and the rules that can end with it, get more than one. `None` if there are too many.
    pub fn follow_contexts(&self, rule: RuleId, tokens: &TokenSet) -> Option<Contexts> {
        let can_end = |site: &&Site| self.shortest.all_nullable(self.after(**site));
        let ends = self.sites.map(|sites| sites.iter().filter(can_end).map(|site| site.caller).collect());
        let matters = graph::reachable(&ends, [rule]);
        let mut sets = Vec::new();
        let instance = |rule: RuleId, follow: TokenSet, sets: &mut Vec<TokenSet>| {
            let follow = if matters[rule] { follow.intersection(tokens) } else { TokenSet::default() };
            let number = sets.iter().position(|known| *known == follow).unwrap_or(sets.len());
            sets.extend((number == sets.len()).then_some(follow));
            (rule, number as u32)
        };
        let entries =
            self.bnf.entries.iter().map(|&entry| instance(entry, TokenSet::of(TokenId::END), &mut sets));
        let mut contexts = Contexts { entries: entries.collect(), ..Contexts::default() };
        let mut open = contexts.entries.clone();
        let mut rules = FxHashSet::default();
        while let Some(caller) = open.pop() {
            if contexts.instances.insert(caller, None).is_some() {
                continue;
            }
            rules.insert(caller.0);
            if contexts.instances.len() > rules.len() + MOST_COPIES {
                return None;
            }
            for (alternative, symbols) in self.bnf.rules[caller.0].iter().enumerate() {
                for (position, symbol) in symbols.iter().enumerate() {
                    let Some(callee) = symbol.rule() else { continue };
                    let rest = &symbols[position + 1..];
                    let mut follow = self.first_of(rest);
                    if self.shortest.all_nullable(rest) {
                        follow.add_all(&sets[caller.1 as usize]);
                    }
                    let callee = instance(callee, follow, &mut sets);
                    contexts
                        .callees
                        .insert((caller, Site { caller: caller.0, alternative, position }), callee);
                    open.push(callee);
                }
            }
        }
        Some(contexts)
    }

    /// The positions at which `symbols` can end when they read `tokens` from `from`. The last bit is also set if
    /// they can go on beyond the tokens.
    fn stops(&mut self, symbols: &[Symbol], tokens: &[TokenId], from: usize, work_limit: usize) -> u32 {
        let mut stacks = vec![self.stack(symbols, Bottom::Nothing)];
        let mut stops = 0;
        for (position, &token) in tokens.iter().enumerate().skip(from) {
            stops |= u32::from(stacks.iter().any(|&stack| self.stacks[stack].is_nullable)) << position;
            stacks = self.derive_all(&stacks, token, work_limit).stacks;
        }
        stops | u32::from(!stacks.is_empty()) << tokens.len()
    }
}
