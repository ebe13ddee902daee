//! The search for a sentence that `#[prefer]` or `#[try]` makes the parser reject.
//!
//! It derives a sentence through the branch that loses, shortest first. Beside that it keeps all that the parser,
//! which took the winner, may still have to read. A symbol that the parser can read as a whole is passed over
//! without being expanded. A sentence is a candidate once the parser cannot read its next token, and `recogniser`
//! then confirms or drops it.
//!
//! For the dangling else, the sentence has `else s` left to derive and the parser `else s ("else" s)?` to read.
//! The second covers the first, so nothing is lost, and the search ends at once.
//!
//! That assumes the parser chooses well from there on. It also overlooks a `#[try]` that meets its rival only once rules
//! are substituted. So there is a second search, among random sentences.

use super::recogniser::Recogniser;
use super::sampler::Sampler;
use super::suspects::{Blame, Suspects};
use crate::analysis::lookahead::Lookahead;
use crate::analysis::plan::Decider;
use crate::analysis::rewrite::{LONGEST_INPUT, Preference, Rewritten};
use crate::front::grammar::Grammar;
use crate::support::bnf::{RuleId, Surroundings, Symbol, TokenId, TokenSet};
use crate::support::budget::Budget;
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;
use crate::support::work::{self, cost};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// For one pair of branches: the states that wait, and the candidates that are tried.
const QUEUED: usize = 60_000;
const CANDIDATES: usize = 100;
/// The most random sentences.
const SAMPLES: usize = 1_000;
const LONGEST_STACK: usize = 24;
const MOST_STACKS: usize = 32;

pub struct Lost {
    pub sentence: Vec<TokenId>,
    pub blame: Blame,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct State {
    /// The rule that the stacks end with.
    rule: RuleId,
    /// What the sentence still has to derive.
    sentence: Vec<Symbol>,
    /// What `#[try]` still has to scan before the parser commits, if it has not.
    scanned: Option<Vec<Symbol>>,
    /// What the parser may have to read after that, sorted.
    parser: Vec<Vec<Symbol>>,
    /// If given, the next token has to be one of these.
    next: Option<TokenSet>,
}

pub struct Finder<'a> {
    grammar: &'a Grammar,
    rewritten: &'a Rewritten,
    /// Made when first needed.
    tools: Option<(Search, [Recogniser<'a>; 2])>,
    pub budget: Budget,
}

struct Search {
    lookahead: Lookahead,
    around: Surroundings,
}

impl<'a> Finder<'a> {
    pub fn new(grammar: &'a Grammar, rewritten: &'a Rewritten) -> Self {
        Self { grammar, rewritten, tools: None, budget: rewritten.budget.fresh(work::LOSSES) }
    }

    /// The shortest one found, for the attribute at `span`.
    pub fn find(&mut self, span: Span) -> Option<Lost> {
        let preferences = self.rewritten.preferences.all.iter().filter(|preference| preference.span == span);
        preferences.filter_map(|preference| self.find_for(preference)).min_by_key(|lost| lost.sentence.len())
    }

    /// The shortest one among random sentences whose loss could be caused only by suspect attributes.
    pub fn find_at_random(&mut self, is_suspect: &dyn Fn(Span) -> bool) -> Option<Lost> {
        let (grammar, suspects) = (self.grammar, Suspects::new(self.rewritten, is_suspect)?);
        let (search, recognisers) = self.tools.get_or_insert_with(|| tools(grammar, self.rewritten));
        let (mut sampler, mut tried) =
            (Sampler::new(&search.lookahead, &search.around), FxHashSet::default());
        let (mut shortest, mut steps, earlier) = (None::<Lost>, 0, recognisers[0].work + recognisers[1].work);
        for &(routine, branch) in suspects.branches.iter().cycle().take(SAMPLES) {
            steps = sampler.work + recognisers[0].work + recognisers[1].work - earlier;
            if steps > work::SAMPLING {
                break;
            } else if let Some(sample) = sampler.through(routine, branch)
                && shortest.as_ref().is_none_or(|lost| sample.tokens.len() < lost.sentence.len())
                && let Some(blame) = suspects.blame(&sample)
                && tried.insert(sample.tokens.clone())
                && search.is_lost(grammar, recognisers, sample.entry, &sample.tokens)
            {
                shortest = Some(Lost { sentence: sample.tokens, blame });
            }
        }
        self.budget.spend(steps / cost::SAMPLING_STEPS_IN_A_LOSS_STATE);
        shortest
    }

    fn find_for(&mut self, preference: &Preference) -> Option<Lost> {
        let (grammar, rewritten) = (self.grammar, self.rewritten);
        let (search, recognisers) = self.tools.get_or_insert_with(|| tools(grammar, rewritten));
        let branches = &rewritten.unresolved.routines[preference.routine].branches;
        let (winner, loser) = (&branches[preference.winner], &branches[preference.loser]);
        let mut scanned = winner.symbols();
        let rest = scanned.split_off(winner.tried_length().unwrap_or(0));
        let start = State {
            rule: preference.routine,
            sentence: loser.symbols(),
            scanned: Some(scanned),
            parser: vec![rest],
            next: Some(preference.tokens.clone()),
        };

        // With each state, the symbols that the sentence has derived.
        let mut queue = BinaryHeap::from([Reverse((0, 0, start, Vec::new()))]);
        let (mut seen, mut tried) = (FxHashSet::default(), FxHashSet::default());
        while let Some(Reverse((_, _, state, derived))) = queue.pop() {
            let is_too_large = seen.len() > work::LOSS || queue.len() > QUEUED || tried.len() > CANDIDATES;
            if is_too_large || self.budget.is_spent() {
                break;
            } else if !seen.insert(state.clone()) {
                continue;
            }
            let (successors, is_candidate) = search.successors(&state, &derived);
            self.budget.spend(1 + successors.len() / 8);
            if let Some((entry, sentence)) = is_candidate.then(|| search.sentence(&state, &derived)).flatten()
                && tried.insert(sentence.clone())
                && search.is_lost(grammar, recognisers, entry, &sentence)
            {
                return Some(Lost { sentence, blame: Blame::of(preference, rewritten) });
            }
            for (next, derived) in successors {
                queue.extend(
                    search
                        .least_length(&next, &derived)
                        .map(|least| Reverse((least, next.sentence.len(), next, derived))),
                );
            }
        }
        None
    }
}

fn tools<'a>(grammar: &'a Grammar, rewritten: &'a Rewritten) -> (Search, [Recogniser<'a>; 2]) {
    let lookahead = Lookahead::new(&rewritten.unresolved);
    let around = lookahead.shortest.surroundings(&lookahead.bnf, &lookahead.bnf.entries);
    let parser = Recogniser::new(&rewritten.program, Some(Decider::new(grammar, rewritten)));
    (Search { lookahead, around }, [Recogniser::new(&rewritten.unresolved, None), parser])
}

type Successors = Vec<(State, Vec<Symbol>)>;

impl Search {
    fn is_lost(
        &self,
        grammar: &Grammar,
        [written, parser]: &mut [Recogniser<'_>; 2],
        entry: RuleId,
        sentence: &[TokenId],
    ) -> bool {
        let Some(entry) = self.lookahead.bnf.entries.iter().position(|&other| other == entry) else {
            return false;
        };
        sentence.iter().all(|token| grammar.tokens.get(token.0 as usize).is_some())
            && parser.accepts(entry, sentence) == Some(false)
            && written.accepts(entry, sentence) == Some(true)
    }

    /// The length of the shortest sentence that the state can lead to. `None` if it is not worth following.
    fn least_length(&self, state: &State, derived: &[Symbol]) -> Option<usize> {
        let tokens = |symbols: &[Symbol]| self.lookahead.next_tokens(symbols, state.rule);
        let mut next = tokens(&state.sentence);
        state.next.iter().for_each(|allowed| next = next.intersection(allowed));
        if let Some(scanned) =
            state.scanned.as_ref().filter(|scanned| !self.lookahead.shortest.all_nullable(scanned))
        {
            next = next.intersection(&tokens(scanned));
        }
        let mut stacks = state.parser.iter().chain(&state.scanned).chain([&state.sentence]);
        (!next.is_empty() && stacks.all(|stack| stack.len() <= LONGEST_STACK)).then_some(())?;
        let length = |symbols: &[Symbol]| self.lookahead.shortest.length(symbols);
        Some(self.around[state.rule]?.0 + length(derived)? + length(&state.sentence)?)
    }

    /// The shortest sentence that the state leads to, and its entry.
    fn sentence(&self, state: &State, derived: &[Symbol]) -> Option<(RuleId, Vec<TokenId>)> {
        self.lookahead.in_context(
            &self.around,
            state.rule,
            [derived, &state.sentence].concat(),
            LONGEST_INPUT,
        )
    }

    /// Also says whether the parser may be stuck here.
    fn successors(&self, state: &State, derived: &[Symbol]) -> (Successors, bool) {
        let (shortest, mut all) = (&self.lookahead.shortest, Successors::new());
        let can_end = state.parser.iter().any(|stack| shortest.all_nullable(stack));
        if state.scanned.as_ref().is_some_and(Vec::is_empty) {
            // The scan ends by testing the next token.
            let mut next = TokenSet::default();
            state
                .parser
                .iter()
                .for_each(|stack| next.add_all(&self.lookahead.next_tokens(stack, state.rule)));
            let next = Some(state.next.as_ref().map_or(next.clone(), |allowed| allowed.intersection(&next)));
            return (vec![(State { scanned: None, next, ..state.clone() }, derived.to_vec())], false);
        } else if state.scanned.is_none()
            && state.parser.iter().any(|stack| self.covers(stack, &state.sentence))
        {
            return (all, false);
        } else if state.sentence.is_empty() || state.scanned.is_none() && can_end {
            all.extend(self.in_callers(state, derived));
        }
        let Some((&top, below)) = state.sentence.split_first() else {
            let is_at_end =
                state.scanned.is_none() && state.next.as_ref().is_none_or(|next| next.contains(TokenId::END));
            return (all, is_at_end && !can_end);
        };

        // A symbol can be passed over as a whole only if the condition on the next token holds for all its texts.
        let is_allowed =
            |next: &TokenSet| !shortest.is_nullable(top) && self.lookahead.first_of(&[top]).is_subset(next);
        let can_pass = state.next.as_ref().is_none_or(is_allowed);
        let passed = State { sentence: below.to_vec(), next: None, ..state.clone() };
        let mut expands = true;
        if let Some(scanned) = &state.scanned {
            let rests = if can_pass { self.after(top, [scanned.clone()]) } else { Vec::new() };
            all.extend(
                rests.into_iter().map(|rest| {
                    (State { scanned: Some(rest), ..passed.clone() }, [derived, &[top]].concat())
                }),
            );
            if shortest.all_nullable(scanned) {
                all.push((State { scanned: Some(Vec::new()), ..state.clone() }, derived.to_vec()));
            }
        } else if can_pass {
            let parser = self.after(top, state.parser.iter().cloned());
            if parser.is_empty() && top.token().is_some() {
                return (all, true);
            }
            expands = parser.is_empty();
            all.extend((!expands).then(|| (State { parser, ..passed }, [derived, &[top]].concat())));
        }
        for symbols in top.rule().filter(|_| expands).iter().flat_map(|&rule| &self.lookahead.bnf.rules[rule])
        {
            all.push((State { sentence: [symbols, below].concat(), ..state.clone() }, derived.to_vec()));
        }
        (all, false)
    }

    fn in_callers(&self, state: &State, derived: &[Symbol]) -> Successors {
        let sites = self.lookahead.sites[state.rule].iter().map(|&site| {
            let extended = |stack: &Vec<Symbol>| [stack, self.lookahead.after(site)].concat();
            let (sentence, parser) =
                (extended(&state.sentence), sorted_unique(state.parser.iter().map(extended)));
            (
                State { rule: site.caller, sentence, parser, ..state.clone() },
                [self.lookahead.before(site), derived].concat(),
            )
        });
        sites.collect()
    }

    /// Whether `stack` is `sentence` with some nullable symbols put in, and so derives all that it does.
    fn covers(&self, stack: &[Symbol], sentence: &[Symbol]) -> bool {
        let mut wanted = sentence.iter().peekable();
        stack.iter().all(|symbol| {
            wanted.next_if_eq(&symbol).is_some() || self.lookahead.shortest.is_nullable(*symbol)
        }) && wanted.peek().is_none()
    }

    /// What can remain of `stacks` after they have derived `symbol` as a whole.
    fn after(&self, symbol: Symbol, stacks: impl IntoIterator<Item = Vec<Symbol>>) -> Vec<Vec<Symbol>> {
        let (mut open, mut rests): (Vec<Vec<Symbol>>, _) =
            (stacks.into_iter().collect(), FxHashSet::default());
        let (first, mut seen) = (self.lookahead.first_of(&[symbol]), FxHashSet::default());
        while let Some(stack) = open.pop().filter(|_| rests.len() < MOST_STACKS && seen.len() < work::LOSS) {
            match stack.split_first() {
                Some((&top, below)) if top == symbol => _ = rests.insert(below.to_vec()),
                Some((&Symbol::Rule(rule), below))
                    if first.is_subset(&self.lookahead.first_of(&stack)) && seen.insert(stack.clone()) =>
                {
                    open.extend(
                        self.lookahead.bnf.rules[rule].iter().map(|symbols| [symbols, below].concat()),
                    );
                }
                _ => {}
            }
        }
        sorted_unique(rests)
    }
}
