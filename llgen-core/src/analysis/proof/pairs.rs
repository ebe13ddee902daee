//! Follows a scanned branch and its rival together, as a pair of LR(1) items.
//!
//! Both sides shift a symbol that they share, and otherwise one enters the rule at its top. Entering forgets the
//! stack below, which keeps the number of pairs finite. While the sides end the same rules at the same places
//! nothing is lost by that, since the shift of that rule covers it. So far this is the LR(1) test of Hunt, Szymanski
//! and Ullman.
//!
//! Where only one side ends a rule, an LR parser has a conflict. Here that side returns to every place from which
//! it entered the rule, and the search goes on, as in Schmitz's noncanonical unambiguity test. An inlined rule is
//! never entered or ended, so it causes no conflict and keeps its exact context.

use super::view::{Element, View};
use super::{Claim, Unproved};
use crate::analysis::lookahead::Lookahead;
use crate::analysis::steps::Program;
use crate::support::bnf::{RuleId, StackId, Stacks, Symbol, TokenId, TokenSet, Top};
use crate::support::budget::Budget;
use crate::support::ids::IdVec;
use crate::support::work::cost;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet, VecDeque};

const SCANNED: usize = 0;
const RIVAL: usize = 1;

pub struct Start<'a> {
    pub claim: &'a Claim,
    /// The tokens that the scan accepts after its text.
    pub follow: TokenSet,
    pub program: &'a Program,
    pub lookahead: &'a Lookahead,
    pub view: &'a View,
    pub inlined: &'a IdVec<RuleId, bool>,
    /// Whether to go on once the proof has failed.
    pub to_the_end: bool,
    pub budget: &'a mut Budget,
}

#[derive(Default)]
pub struct Exploration {
    pub has_failed: bool,
    pub is_exhausted: bool,
    pub unproved: Unproved,
    /// The rules that ended at a conflict which no other conflict came before.
    pub conflicting_rules: FxHashSet<RuleId>,
    /// How many of the scanned symbols can start while the rival is alive.
    pub needed_length: usize,
}

/// What comes after the symbols that one side has left to read in its innermost rule.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Bottom {
    /// The end of a rule that this side has entered.
    EndOfRule(RuleId),
    /// The end of the scanned text.
    EndOfScan,
    /// The end of a rule that the rival was already in at the decision. Any of its callers may go on.
    Callers(RuleId),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Pair {
    stacks: [StackId; 2],
    /// Whether each side has entered a rule since the last shift.
    has_entered: [bool; 2],
    /// Whether the two innermost rules started at the same place.
    is_aligned: bool,
}

/// What is known of the tokens around a pair, merged over all the ways to it.
#[derive(Clone, Default)]
struct Context {
    /// The tokens that can come next.
    next: TokenSet,
    /// The tokens that can follow each side's innermost rule.
    follow: [TokenSet; 2],
    /// Those that can follow both on the same path. This is what makes the test LR(1) and not LALR(1).
    follow_both: TokenSet,
}

impl Context {
    /// Whether anything was new.
    fn merge(&mut self, other: &Self) -> bool {
        let [scanned, rival] = &mut self.follow;
        let own = [&mut self.next, scanned, rival, &mut self.follow_both];
        let mut has_grown = false;
        for (own, other) in
            own.into_iter().zip([&other.next, &other.follow[0], &other.follow[1], &other.follow_both])
        {
            has_grown |= !other.is_subset(own);
            own.add_all(other);
        }
        has_grown
    }

    /// After `side` has returned to a place that `follow` can come after, with one of `next` ahead.
    fn after_return(&self, side: usize, follow: &TokenSet, next: &TokenSet) -> Self {
        let mut context = Self {
            next: next.clone(),
            follow_both: follow.intersection(&self.follow[1 - side]),
            ..self.clone()
        };
        context.follow[side].clone_from(follow);
        context
    }
}

struct Explorer<'a> {
    start: Start<'a>,
    stacks: Stacks<Element, Bottom>,
    contexts: FxHashMap<Pair, Context>,
    queue: VecDeque<Pair>,
    /// For each side and rule, the stacks below it where it was entered, and what can follow those.
    returns: [FxHashMap<RuleId, BTreeMap<StackId, TokenSet>>; 2],
    /// The pairs in which one side alone ends a rule, and which side.
    conflicts: BTreeSet<(Pair, usize)>,
    is_past_conflicts: bool,
    /// What is left of the scanned text before each of its symbols.
    suffixes: Vec<StackId>,
    found: Exploration,
}

pub fn explore(start: Start<'_>) -> Exploration {
    let Start { claim, view, program, lookahead, .. } = start;
    let [scanned, rival] = [claim.scanned, claim.rival]
        .map(|index| view.elements(&program.routines[claim.routine].branches[index]));
    let follow = [start.follow.clone(), lookahead.follow(claim.routine).clone()];
    let context =
        Context { next: claim.tokens.clone(), follow_both: follow[0].intersection(&follow[1]), follow };

    let mut explorer = Explorer {
        start,
        stacks: Stacks::default(),
        contexts: FxHashMap::default(),
        queue: VecDeque::new(),
        returns: Default::default(),
        conflicts: BTreeSet::new(),
        is_past_conflicts: false,
        suffixes: Vec::new(),
        found: Exploration::default(),
    };
    let end_of_scan = explorer.empty(Bottom::EndOfScan);
    let callers = explorer.empty(Bottom::Callers(claim.routine));
    let scanned = &scanned[..claim.length];
    explorer.suffixes = (0..scanned.len()).map(|at| explorer.push(&scanned[at..], end_of_scan)).collect();
    let first = [explorer.push(scanned, end_of_scan), explorer.push(&rival, callers)];
    explorer.reach(Pair::at(first), context);
    while !explorer.queue.is_empty() && !explorer.is_over() {
        while let Some(pair) = explorer.queue.pop_front().filter(|_| !explorer.is_over()) {
            explorer.step(pair);
        }
        explorer.return_from_conflicts();
    }
    explorer.found
}

impl Pair {
    fn at(stacks: [StackId; 2]) -> Self {
        Self { stacks, has_entered: [false; 2], is_aligned: false }
    }

    fn with(mut self, side: usize, stack: StackId) -> Self {
        self.stacks[side] = stack;
        self
    }
}

impl Explorer<'_> {
    fn empty(&mut self, bottom: Bottom) -> StackId {
        self.stacks.empty(bottom, &TokenSet::default())
    }

    fn push(&mut self, elements: &[Element], below: StackId) -> StackId {
        self.stacks.push(elements, below, &self.start.view.shortest, &self.start.view.first)
    }

    fn is_over(&self) -> bool {
        self.found.is_exhausted || self.found.has_failed && !self.start.to_the_end
    }

    /// The tokens that both sides can go on with.
    fn shared_tokens(&self, pair: Pair, context: &Context) -> TokenSet {
        let [a, b] = pair.stacks.map(|id| &self.stacks[id]);
        let mut shared = a.first.intersection(&b.first);
        if a.is_nullable {
            shared.add_all(&context.follow[SCANNED].intersection(&b.first));
        }
        if b.is_nullable {
            shared.add_all(&context.follow[RIVAL].intersection(&a.first));
        }
        if a.is_nullable && b.is_nullable {
            shared.add_all(&context.follow_both);
        }
        shared.intersection(&context.next)
    }

    fn reach(&mut self, pair: Pair, context: Context) {
        if self.start.budget.try_spend(cost::PAIR).is_err() {
            self.found.has_failed = true;
            self.found.is_exhausted = true;
        } else if !self.shared_tokens(pair, &context).is_empty()
            && self.contexts.entry(pair).or_default().merge(&context)
        {
            self.queue.push_back(pair);
        }
    }

    fn step(&mut self, pair: Pair) {
        let view = self.start.view;
        let context = self.contexts[&pair].clone();
        if let Some(at) = self.suffixes.iter().position(|&suffix| suffix == pair.stacks[SCANNED]) {
            self.found.needed_length = self.found.needed_length.max(at + 1);
        }
        let tops = pair.stacks.map(|id| self.stacks[id].top);
        let elements =
            tops.map(|top| if let Top::Symbol(element, below) = top { Some((element, below)) } else { None });
        let rules =
            elements.map(|top| top.and_then(|(element, below)| Some((element.symbol.rule()?, below))));
        let inlined =
            (0..2).find_map(|side| Some((side, rules[side].filter(|&(rule, _)| self.start.inlined[rule])?)));
        match (tops, elements, inlined) {
            ([Top::Bottom(Bottom::EndOfScan), _], ..) => self.fail(pair, &context),
            ([_, Top::Bottom(Bottom::Callers(rule))], ..) => self.leave(pair, &context, rule),
            (_, [Some((a, left)), Some((b, right))], _) if a == b && a.is_deterministic => {
                self.shift(pair, &context, [left, right]);
            }
            (.., Some((side, (rule, below)))) => self.expand(pair, &context, side, rule, below),
            ([Top::Bottom(a), Top::Bottom(b)], ..) if a == b && pair.is_aligned => {}
            _ if rules == [None; 2] => self.conflict(pair, &context),
            _ => {
                if let [Some((a, left)), Some((b, right))] = elements
                    && view.original(a.symbol) == view.original(b.symbol)
                {
                    self.shift(pair, &context, [left, right]);
                }
                // The higher-ranked rule is expanded first, so that a rule both sides start with is on top of both at once.
                let ranks = elements.map(|top| top.map_or(0, |(element, _)| view.rank(element.symbol)));
                for side in (0..2).filter(|&side| ranks[side] >= ranks[1 - side]) {
                    if let Some((rule, below)) = rules[side] {
                        self.enter(pair, &context, side, rule, below);
                    }
                }
            }
        }
    }

    fn shift(&mut self, pair: Pair, context: &Context, stacks: [StackId; 2]) {
        let context = Context { next: self.start.view.tokens.clone(), ..context.clone() };
        self.reach(Pair { is_aligned: pair.is_aligned, ..Pair::at(stacks) }, context);
    }

    /// Puts each alternative of `rule` on top of `below`.
    fn expand(&mut self, pair: Pair, context: &Context, side: usize, rule: RuleId, below: StackId) {
        let view = self.start.view;
        for alternative in &view.rules[rule] {
            let stack = self.push(&alternative.elements, below);
            let mut context = context.clone();
            context.next = context.next.without(&alternative.unless);
            self.reach(pair.with(side, stack), context);
        }
    }

    fn enter(&mut self, mut pair: Pair, context: &Context, side: usize, rule: RuleId, below: StackId) {
        let original = self.start.view.originals[rule];
        self.returns[side]
            .entry(original)
            .or_default()
            .entry(below)
            .or_default()
            .add_all(&context.follow[side]);
        let rest = &self.stacks[below];
        let mut inner = context.clone();
        inner.follow[side].clone_from(&rest.first);
        inner.follow_both = rest.first.intersection(&context.follow[1 - side]);
        if rest.is_nullable {
            inner.follow[side].add_all(&context.follow[side]);
            inner.follow_both.add_all(&context.follow_both);
        }
        pair.has_entered[side] = true;
        pair.is_aligned = pair.has_entered[1 - side];
        let end = self.empty(Bottom::EndOfRule(original));
        self.expand(pair, &inner, side, rule, end);
    }

    /// The rival goes on in each caller of a rule that it was in from the start.
    fn leave(&mut self, pair: Pair, context: &Context, rule: RuleId) {
        let Start { view, program, lookahead, .. } = self.start;
        let next = self.shared_tokens(pair, context);
        self.found.unproved.at_conflicts.add_all(&next);
        for site in &lookahead.sites[rule] {
            let elements = view.elements(&program.routines[site.caller].branches[site.alternative]);
            let bottom = self.empty(Bottom::Callers(site.caller));
            let stack = self.push(&elements[site.position + 1..], bottom);
            self.reach(
                pair.with(RIVAL, stack),
                context.after_return(RIVAL, lookahead.follow(site.caller), &next),
            );
        }
        if program.entries.contains(&rule) {
            let end = Element { symbol: Symbol::Token(TokenId::END), is_deterministic: true };
            let stack = self.push(&[end], pair.stacks[RIVAL]);
            self.reach(pair.with(RIVAL, stack), Context { next, ..context.clone() });
        }
    }

    /// One side is at the end of a rule, and the other at a token or at the end of another rule.
    fn conflict(&mut self, pair: Pair, context: &Context) {
        let ended = pair.stacks.map(|id| {
            if let Top::Bottom(Bottom::EndOfRule(rule)) = self.stacks[id].top { Some(rule) } else { None }
        });
        if !self.is_past_conflicts {
            self.found.conflicting_rules.extend(ended.into_iter().flatten());
            let shared = self.shared_tokens(pair, context);
            self.found.unproved.at_conflicts.add_all(&shared);
        }
        self.conflicts.insert((pair, if ended[SCANNED].is_some() { SCANNED } else { RIVAL }));
    }

    /// The scan succeeds while the rival is alive.
    fn fail(&mut self, pair: Pair, context: &Context) {
        let shared = self.shared_tokens(pair, context);
        let rival = &self.stacks[pair.stacks[RIVAL]];
        self.found.has_failed = true;
        self.found.unproved.after_scan.add_all(&shared.intersection(&rival.first));
        if rival.is_nullable {
            self.conflicts.insert((pair, RIVAL));
        }
    }

    /// Both the conflicts and the places to return to grow, so this is done again whenever the queue runs dry.
    fn return_from_conflicts(&mut self) {
        self.is_past_conflicts = true;
        let returns = self.returns.clone();
        for (pair, side) in self.conflicts.clone() {
            let Bottom::EndOfRule(rule) = self.stacks[pair.stacks[side]].bottom else { continue };
            let context = self.contexts[&pair].clone();
            let next = self.shared_tokens(pair, &context);
            for (&stack, follow) in &returns[side][&rule] {
                self.reach(
                    Pair::at(pair.stacks).with(side, stack),
                    context.after_return(side, follow, &next),
                );
            }
            if self.is_over() {
                return;
            }
        }
    }
}
