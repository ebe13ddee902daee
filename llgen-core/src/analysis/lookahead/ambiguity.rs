//! The search for a shortest input that both sides of a conflict derive.

use super::search::{Search, Sides, State};
use super::{Lookahead, Question};
use crate::support::bnf::{RuleId, Symbol, TokenId, TokenSet};
use crate::support::budget::Budget;
use crate::support::work;

const LONGEST_SIDE: usize = 32;
/// Levels or `#[prefer]` may rule out a sentence that the search finds; this many are tried.
const SENTENCES: usize = 24;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Pair {
    /// What each side still has to derive.
    stacks: [Vec<Symbol>; 2],
    is_at_start: bool,
}

impl Sides for Pair {
    fn on_top_of(&self, below: &[Symbol]) -> Self {
        Self { stacks: self.stacks.each_ref().map(|stack| [stack, below].concat()), ..*self }
    }
}

/// Derives from two candidates side by side, until they have the same symbols left.
struct PairSearch<'a> {
    lookahead: &'a Lookahead,
    search: Search<'a, Pair>,
    rule: RuleId,
    /// The tokens on which both candidates can be taken.
    first: TokenSet,
    /// It expands no rule that has a guard, and none that both sides are at.
    is_plain: bool,
}

impl Lookahead {
    /// Tries ambiguous sentences, with their entry, until `confirm` takes one. Each state costs one step of `budget`.
    pub fn find_ambiguity<T>(
        &self,
        question: &Question,
        candidates: [usize; 2],
        budget: &mut Budget,
        mut confirm: impl FnMut(RuleId, &[TokenId]) -> Option<T>,
    ) -> Option<(Vec<TokenId>, T)> {
        let mut pairs = PairSearch::new(self, question, candidates, false);
        for _ in 0..SENTENCES {
            let state = pairs.next_meeting(budget)?;
            if let Some((entry, sentence)) = pairs.search.sentence(&state, &state.sides.stacks[0])
                && let Some(proof) = confirm(entry, &sentence)
            {
                return Some((sentence, proof));
            }
        }
        None
    }

    /// The pairs of candidates in which a short search finds an ambiguity that is the decision's own: no guard takes
    /// part in it, and it does not lie within a rule that both call. No rewriting, lookahead or scan can choose there.
    /// Each state costs one step of `budget`.
    pub fn plain_ambiguities(
        &self,
        question: &Question,
        budget: &mut Budget,
    ) -> impl Iterator<Item = [usize; 2]> {
        let first = self.first_tokens(question);
        let is_open = move |index: usize| !question.candidates[index].is_guarded;
        let pairs = (0..first.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
        let rivals = pairs.filter(move |&[a, b]| first[a].overlaps(&first[b]) && is_open(a) && is_open(b));
        let outcomes = rivals.map_while(move |pair| {
            budget.try_spend(1).ok()?;
            let mut own = budget.fresh(work::PLAIN_AMBIGUITY);
            let meeting = PairSearch::new(self, question, pair, true).next_meeting(&mut own);
            budget.spend(own.spent());
            Some(meeting.map(|_| pair))
        });
        outcomes.flatten()
    }
}

impl<'a> PairSearch<'a> {
    fn new(lookahead: &'a Lookahead, question: &Question, candidates: [usize; 2], is_plain: bool) -> Self {
        let rule = question.context;
        let candidates = candidates.map(|index| &question.candidates[index]);
        let [a, b] = candidates.map(|each| lookahead.next_tokens(&each.symbols, rule).without(&each.unless));
        let start = Pair { stacks: candidates.map(|each| each.symbols.clone()), is_at_start: true };
        Self {
            lookahead,
            search: Search::new(lookahead, rule, start),
            rule,
            first: a.intersection(&b),
            is_plain,
        }
    }

    /// The next state in which both sides have the same left.
    fn next_meeting(&mut self, budget: &mut Budget) -> Option<State<Pair>> {
        while !budget.is_spent() {
            let state = self.search.pop()?;
            if state.sides.stacks[0] == state.sides.stacks[1] {
                return Some(state);
            }
            for next in self.successors(&state) {
                let [a, b] = &next.sides.stacks;
                let symbols = a.len().max(b.len());
                if symbols <= LONGEST_SIDE && self.can_agree(&next) {
                    let tokens = self.lookahead.shortest.length(a).max(self.lookahead.shortest.length(b));
                    budget.spend(1);
                    self.search.push(next, tokens.unwrap_or(0), symbols);
                }
            }
        }
        None
    }

    fn can_agree(&self, state: &State<Pair>) -> bool {
        let [a, b] = state.sides.stacks.each_ref().map(|stack| self.lookahead.next_tokens(stack, state.rule));
        if state.sides.is_at_start { a.intersection(&b).overlaps(&self.first) } else { a.overlaps(&b) }
    }

    fn successors(&self, state: &State<Pair>) -> Vec<State<Pair>> {
        let lookahead = self.lookahead;
        let Pair { stacks, is_at_start } = &state.sides;
        let tops = stacks.each_ref().map(|stack| stack.first().copied());
        let mut next = Vec::new();
        if let [Some(a), Some(b)] = tops
            && a == b
        {
            let stacks = stacks.each_ref().map(|stack| stack[1..].to_vec());
            let is_at_start = *is_at_start && !lookahead.first_of(&[a]).overlaps(&self.first);
            next.push(state.past(a, Pair { stacks, is_at_start }));
            if self.is_plain {
                return next;
            }
        }
        let higher =
            usize::from(tops[0].map(|top| lookahead.height(top)) <= tops[1].map(|top| lookahead.height(top)));
        if let Some(Symbol::Rule(top)) = tops[higher]
            && !(self.is_plain && lookahead.has_guard[top])
        {
            let other = lookahead.next_tokens(&stacks[1 - higher], state.rule);
            for symbols in &lookahead.bnf.rules[top] {
                if lookahead.shortest.all_nullable(symbols) || lookahead.first_of(symbols).overlaps(&other) {
                    let mut expanded = state.sides.clone();
                    expanded.stacks[higher].splice(..1, symbols.iter().copied());
                    next.push(state.with(expanded));
                }
            }
        }
        if tops.contains(&None) {
            let sites = lookahead.sites[state.rule].iter();
            let open = sites.filter(|&&site| !(*is_at_start && lookahead.is_settled(site, self.rule)));
            next.extend(open.map(|&site| state.returned_to(site, lookahead)));
        }
        next
    }
}
