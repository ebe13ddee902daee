//! One decision: the trie that makes it, or the lookahead on which it cannot be made.
//!
//! For each candidate the search keeps the stacks of symbols that it may have left to read. For each token that several
//! candidates share, it computes what remains of those stacks after that token (their derivative). For `"a" "b" "c" |
//! "a" "b" "d" | "a" "e" | "f"`:
//!
//! ```text
//! f -> 4                 only one candidate starts with it, so FIRST sets decide
//! a -> e -> 3            1, 2 and 3 share `a`: look at a second token
//!      b -> c -> 1       1 and 2 share `b` as well: look at a third
//!           d -> 2
//! ```
//!
//! Two candidates that are still possible after k tokens are a conflict.

use super::Lookahead;
use super::derivatives::Bottom;
use crate::analysis::steps::Branch;
use crate::support::bnf::{RuleId, StackId, Symbol, TokenId, TokenSet};
use crate::support::work;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The most `Peek` nodes that the trie of one decision may have.
const TRIE_SIZE: usize = 2_000;
/// How many further conflicts to collect for one first token, so that a report can choose a good example.
const EXAMPLES: usize = 15;

#[derive(Clone)]
pub struct Candidate {
    pub symbols: Vec<Symbol>,
    pub unless: TokenSet,
    /// It has a predicate or is scanned, which settles what lookahead does not.
    pub is_guarded: bool,
}

/// A decision to make: which of `candidates` does the input continue with?
#[derive(Clone)]
pub struct Question {
    /// The rule whose FOLLOW comes after the candidates.
    pub context: RuleId,
    pub candidates: Vec<Candidate>,
    /// The most tokens to look at.
    pub k: usize,
    /// The steps that the search may take.
    pub work: usize,
}

impl Question {
    pub fn new(context: RuleId, branches: &[Branch], k: usize) -> Self {
        let candidate = |branch: &Branch| Candidate {
            symbols: branch.symbols(),
            unless: branch.guard.unless.clone(),
            is_guarded: branch.guard.settles_conflicts(),
        };
        Self { context, candidates: branches.iter().map(candidate).collect(), k, work: work::DECISION }
    }

    /// Once the budget of the whole grammar is spent, a decision gets one token and hardly any steps.
    pub fn minimal_if(self, is_spent: bool) -> Self {
        if is_spent { Self { k: 1, work: work::MINIMAL_DECISION, ..self } } else { self }
    }
}

/// What to do on some first tokens.
#[derive(Clone, Debug)]
pub struct Arm {
    pub tokens: TokenSet,
    /// The candidates whose guards are tested first, in order.
    pub guarded: Vec<usize>,
    pub then: Option<Arc<Trie>>,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Trie {
    Take(usize),
    /// Look at one more token.
    Peek {
        arms: Vec<(TokenSet, Arc<Trie>)>,
        /// The candidate for all other tokens. If the token fits no candidate, this one parses up to it and reports the
        /// error there.
        fallback: usize,
        /// All the tokens that fit.
        viable: TokenSet,
        /// The height of this subtrie, and its number of `Peek` nodes.
        depth: usize,
        size: usize,
    },
}

impl Trie {
    fn depth_and_size(&self) -> (usize, usize) {
        if let Self::Peek { depth, size, .. } = self { (*depth, *size) } else { (0, 0) }
    }
}

impl Arm {
    /// The most tokens that it looks at.
    pub fn k(&self) -> usize {
        1 + self.then.as_ref().map_or(0, |trie| trie.depth_and_size().0)
    }
}

#[derive(Clone, Debug)]
pub struct Conflict {
    pub candidates: [usize; 2],
    /// Tokens that both can go on with: k of them, or fewer and the end of input.
    pub tokens: Vec<TokenId>,
    /// The search ran out of its budget here, so more tokens might decide.
    pub is_exhausted: bool,
    /// After these tokens both can have the same symbols left to read, so no lookahead and no factoring can tell them
    /// apart.
    pub is_final: bool,
}

/// Each candidate that is still possible, with what may remain of it.
type Live = Vec<(usize, Vec<StackId>)>;

struct Search<'a> {
    question: &'a Question,
    work_limit: usize,
    read: Vec<TokenId>,
    known: FxHashMap<(usize, Live), Arc<Trie>>,
    /// The conflicts found so far for this first token. Once it has `extra_conflicts` of them, the next ends the
    /// search.
    conflicts: Vec<Conflict>,
    extra_conflicts: usize,
}

impl Search<'_> {
    fn is_at_limit(&self, read: &[TokenId]) -> bool {
        read.len() == self.question.k || read.last() == Some(&TokenId::END)
    }
}

impl Lookahead {
    /// The tokens on which each candidate can be taken.
    pub fn first_tokens(&self, question: &Question) -> Vec<TokenSet> {
        question
            .candidates
            .iter()
            .map(|each| self.next_tokens(&each.symbols, question.context).without(&each.unless))
            .collect()
    }

    pub fn decide(&mut self, question: &Question) -> Result<Vec<Arm>, Conflict> {
        let mut arms: Vec<Arm> = Vec::new();
        let mut places = FxHashMap::default();
        for arm in self.arms(question, 0) {
            let arm = arm.map_err(|mut conflicts| conflicts.remove(0))?;
            let place = *places.entry((arm.guarded.clone(), arm.then.clone())).or_insert(arms.len());
            match arms.get_mut(place) {
                Some(same) => same.tokens.add_all(&arm.tokens),
                None => arms.push(arm),
            }
        }
        Ok(arms)
    }

    /// The first tokens on which lookahead does not decide, if no guard is tested.
    pub fn contested_tokens(&mut self, question: &Question) -> TokenSet {
        let mut question = question.clone();
        question.candidates.iter_mut().for_each(|candidate| candidate.is_guarded = false);
        self.first_conflicts(&question).iter().map(|conflict| conflict.tokens[0]).collect()
    }

    /// One conflict for each first token that has any.
    pub fn first_conflicts(&mut self, question: &Question) -> Vec<Conflict> {
        self.arms(question, 0).filter_map(Result::err).flatten().collect()
    }

    /// The first few conflicts for each first token that has any.
    pub fn conflicts(&mut self, question: &Question) -> Vec<Conflict> {
        self.arms(question, EXAMPLES).filter_map(Result::err).flatten().collect()
    }

    fn arms(
        &mut self,
        question: &Question,
        extra_conflicts: usize,
    ) -> impl Iterator<Item = Result<Arm, Vec<Conflict>>> {
        if self.has_many_stacks() {
            self.forget_stacks();
        }
        let sets = self.first_tokens(question);
        let shared = shared_tokens(&sets);
        let alone = sets.clone().into_iter().enumerate().map({
            let shared = shared.clone();
            move |(index, set)| Arm {
                tokens: set.without(&shared),
                guarded: Vec::new(),
                then: Some(Arc::new(Trie::Take(index))),
            }
        });
        let mut search = Search {
            question,
            work_limit: self.work + question.work,
            read: Vec::new(),
            known: FxHashMap::default(),
            conflicts: Vec::new(),
            extra_conflicts,
        };
        let contested = shared
            .iter()
            .collect::<Vec<_>>()
            .into_iter()
            .map(move |token| self.arm(&mut search, &sets, token));
        alone.filter(|arm| !arm.tokens.is_empty()).map(Ok).chain(contested)
    }

    fn arm(
        &mut self,
        search: &mut Search<'_>,
        sets: &[TokenSet],
        token: TokenId,
    ) -> Result<Arm, Vec<Conflict>> {
        let question = search.question;
        let mut live = Live::new();
        for (index, candidate) in
            question.candidates.iter().enumerate().filter(|&(index, _)| sets[index].contains(token))
        {
            let remains =
                self.derive_first(question.context, &candidate.symbols, token, search.work_limit).stacks;
            live.extend((!remains.is_empty() || self.work > search.work_limit).then_some((index, remains)));
        }
        let tokens = TokenSet::of(token);
        let is_guarded = |&(index, _): &(usize, Vec<StackId>)| question.candidates[index].is_guarded;
        match self.separate(search, token, live.clone()) {
            Ok(trie) => Ok(Arm { tokens, guarded: Vec::new(), then: trie }),
            Err(_) if live.iter().any(is_guarded) => {
                let (guarded, others): (Live, Live) = live.into_iter().partition(is_guarded);
                search.work_limit = search.work_limit.max(self.work + work::DECISION / 100);
                Ok(Arm {
                    tokens,
                    guarded: guarded.into_iter().map(|(index, _)| index).collect(),
                    then: self.separate(search, token, others)?,
                })
            }
            Err(conflicts) => Err(conflicts),
        }
    }

    /// The trie that chooses among `live`, all of which start with `token`.
    fn separate(
        &mut self,
        search: &mut Search<'_>,
        token: TokenId,
        live: Live,
    ) -> Result<Option<Arc<Trie>>, Vec<Conflict>> {
        search.read = vec![token];
        let outcome = self.deepen(search, live);
        match (outcome, std::mem::take(&mut search.conflicts)) {
            (Ok(trie), passed) if passed.is_empty() => Ok(trie),
            (outcome, passed) => {
                // Tries that were built after a conflict are incomplete, and must not be reused.
                search.known = FxHashMap::default();
                Err(passed.into_iter().chain(outcome.err()).collect())
            }
        }
    }

    /// The trie that chooses among `live` after the tokens `search.read`. `None` if `live` is empty.
    fn deepen(&mut self, search: &mut Search<'_>, live: Live) -> Result<Option<Arc<Trie>>, Conflict> {
        let candidates = match live.as_slice() {
            [] => return Ok(None),
            [(only, _)] => return Ok(Some(Arc::new(Trie::Take(*only)))),
            [(first, _), (second, _), ..] => [*first, *second],
        };
        let conflict = |search: &Search<'_>, is_exhausted: bool| Conflict {
            candidates,
            tokens: search.read.clone(),
            is_exhausted,
            is_final: false,
        };
        if self.work > search.work_limit {
            return Err(conflict(search, true));
        }
        let found = match with_same_rest(&live) {
            Some((candidates, rest)) => {
                let tokens = self.continued(search, rest);
                Some(Conflict { candidates, tokens, is_exhausted: false, is_final: true })
            }
            None => search.is_at_limit(&search.read).then(|| conflict(search, false)),
        };
        if let Some(found) = found {
            if search.conflicts.len() == search.extra_conflicts {
                return Err(found);
            }
            search.conflicts.push(found);
            return Ok(None);
        }
        let key = (search.read.len(), live);
        if let Some(known) = search.known.get(&key) {
            return Ok(Some(known.clone()));
        }
        let live = &key.1;
        let sets: Vec<TokenSet> = live.iter().map(|(_, stacks)| self.next_of(stacks)).collect();
        let shared = shared_tokens(&sets);
        let mut arms: BTreeMap<Arc<Trie>, TokenSet> = BTreeMap::new();
        for token in shared.iter() {
            let able = live.iter().zip(&sets).filter(|(_, set)| set.contains(token));
            let further = able
                .map(|((index, stacks), _)| {
                    (*index, self.derive_all(stacks, token, search.work_limit).stacks)
                })
                .collect();
            search.read.push(token);
            let trie = self.deepen(search, further)?;
            search.read.pop();
            trie.into_iter().for_each(|trie| arms.entry(trie).or_default().insert(token));
        }

        // On a token that fits no candidate, the parser takes the fallback and fails inside it. Prefer a candidate that
        // has matched the tokens so far with its own symbols, without using FOLLOW. That match is valid in every
        // context, so the error is reported at the right token.
        let own_end = Bottom::Follow(search.question.context);
        let suitability = |&(index, (candidate, stacks)): &(usize, &(usize, Vec<StackId>))| {
            let is_certain = stacks.iter().any(|&stack| self.stacks[stack].bottom == own_end);
            (!search.question.candidates[*candidate].is_guarded, is_certain, sets[index].iter().count())
        };
        let fallback =
            live.iter().enumerate().rev().max_by_key(suitability).map_or(candidates[0], |(_, live)| live.0);
        let mut viable = TokenSet::default();
        for ((index, _), set) in live.iter().zip(sets) {
            viable.add_all(&set);
            arms.entry(Arc::new(Trie::Take(*index))).or_default().add_all(&set.without(&shared));
        }
        arms.retain(|trie, tokens| **trie != Trie::Take(fallback) && !tokens.is_empty());
        let (depth, size) = arms
            .keys()
            .map(|trie| trie.depth_and_size())
            .fold((0, 0), |all, one| (all.0.max(one.0), all.1 + one.1));
        if size > TRIE_SIZE {
            return Err(conflict(search, true));
        }
        let arms = arms.into_iter().map(|(trie, tokens)| (tokens, trie)).collect();
        let trie = Arc::new(Trie::Peek { arms, fallback, viable, depth: depth + 1, size: size + 1 });
        search.known.insert(key, trie.clone());
        Ok(Some(trie))
    }

    /// The tokens that have been read, and then the first that `rest` can go on with, up to the limit.
    fn continued(&mut self, search: &Search<'_>, mut rest: StackId) -> Vec<TokenId> {
        let mut tokens = search.read.clone();
        while !search.is_at_limit(&tokens) {
            let Some(token) = self.stacks[rest].first.iter().next() else { break };
            let Some(&next) = self.derive_all(&[rest], token, search.work_limit).stacks.first() else {
                break;
            };
            tokens.push(token);
            rest = next;
        }
        tokens
    }

    /// Whether a candidate of the conflict reads its tokens through a rule with a guard. Inlining that rule would bring
    /// the guard into the decision.
    pub fn meets_guard(&mut self, question: &Question, conflict: &Conflict) -> bool {
        let limit = self.work + question.work;
        let meets = |index: usize| {
            let symbols = &question.candidates[index].symbols;
            let mut derivative = self.derive_first(question.context, symbols, conflict.tokens[0], limit);
            for &token in &conflict.tokens[1..] {
                if !derivative.meets_guard {
                    derivative = self.derive_all(&derivative.stacks, token, limit);
                }
            }
            derivative.meets_guard || self.work > limit
        };
        conflict.candidates.into_iter().any(meets)
    }

    fn next_of(&mut self, stacks: &[StackId]) -> TokenSet {
        let mut next = TokenSet::default();
        stacks.iter().for_each(|&stack| next.add_all(&self.stacks[stack].first));
        self.work += stacks.len();
        next
    }
}

/// Two candidates that can have exactly the same symbols left to read, and those symbols.
fn with_same_rest(live: &Live) -> Option<([usize; 2], StackId)> {
    let mut owners: FxHashMap<StackId, usize> = FxHashMap::default();
    live.iter().find_map(|(index, stacks)| {
        stacks.iter().find_map(|&stack| Some(([owners.insert(stack, *index)?, *index], stack)))
    })
}

/// The tokens that are in more than one of the sets.
fn shared_tokens(sets: &[TokenSet]) -> TokenSet {
    let mut seen = TokenSet::default();
    let mut shared = TokenSet::default();
    for set in sets {
        shared.add_all(&seen.intersection(set));
        seen.add_all(set);
    }
    shared
}
