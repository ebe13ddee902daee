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
use super::search::{Search, Sides, State};
use super::suspects::{Blame, Suspects};
use crate::analysis::lookahead::Lookahead;
use crate::analysis::plan::Decider;
use crate::analysis::rewrite::{Preference, Rewritten};
use crate::front::grammar::Grammar;
use crate::support::bnf::{RuleId, Surroundings, Symbol, TokenId, TokenSet};
use crate::support::budget::Budget;
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;
use crate::support::work::{self, cost};
use rustc_hash::FxHashSet;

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

pub struct Finder<'a> {
    grammar: &'a Grammar,
    rewritten: &'a Rewritten,
    /// Made when first needed.
    tools: Option<(Lookahead, Surroundings, Judge<'a>)>,
    pub budget: Budget,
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
        let suspects = Suspects::new(self.rewritten, is_suspect)?;
        let (lookahead, around, judge) =
            self.tools.get_or_insert_with(|| tools(self.grammar, self.rewritten));
        let mut sampler = Sampler::new(lookahead, around);
        let mut tried = FxHashSet::default();
        let mut shortest: Option<Lost> = None;
        let mut steps = 0;
        let earlier = judge.work();
        for &(routine, branch) in suspects.branches.iter().cycle().take(SAMPLES) {
            steps = sampler.work + judge.work() - earlier;
            if steps > work::SAMPLING {
                break;
            }
            if let Some(sample) = sampler.through(routine, branch)
                && shortest.as_ref().is_none_or(|lost| sample.tokens.len() < lost.sentence.len())
                && let Some(blame) = suspects.blame(&sample)
                && tried.insert(sample.tokens.clone())
                && judge.is_lost(sample.entry, &sample.tokens)
            {
                shortest = Some(Lost { sentence: sample.tokens, blame });
            }
        }
        self.budget.spend(steps / cost::SAMPLING_STEPS_IN_A_LOSS_STATE);
        shortest
    }

    fn find_for(&mut self, preference: &Preference) -> Option<Lost> {
        let (lookahead, around, judge) =
            self.tools.get_or_insert_with(|| tools(self.grammar, self.rewritten));
        let branches = &self.rewritten.unresolved.routines[preference.routine].branches;
        let winner = &branches[preference.winner];
        let mut scanned = winner.symbols();
        let rest = scanned.split_off(winner.tried_length().unwrap_or(0));
        let start = Rivals {
            sentence: branches[preference.loser].symbols(),
            scanned: Some(scanned),
            parser: vec![rest],
            next: Some(preference.tokens.clone()),
        };
        let mut search = Search::new(lookahead, around, preference.routine, start);
        let mut tried = FxHashSet::default();
        while !self.budget.is_spent()
            && search.visited() <= work::LOSS
            && search.waiting() <= QUEUED
            && tried.len() <= CANDIDATES
        {
            let state = search.pop()?;
            let (successors, may_be_stuck) = successors(lookahead, &state);
            self.budget.spend(1 + successors.len() / 8);
            if may_be_stuck
                && let Some((entry, sentence)) = search.sentence(&state, &state.sides.sentence)
                && tried.insert(sentence.clone())
                && judge.is_lost(entry, &sentence)
            {
                return Some(Lost { sentence, blame: Blame::of(preference, self.rewritten) });
            }
            for next in successors.into_iter().filter(|next| is_worth_following(lookahead, next)) {
                let symbols = next.sides.sentence.len();
                if let Some(tokens) = lookahead.shortest.length(&next.sides.sentence) {
                    search.push(next, tokens, symbols);
                }
            }
        }
        None
    }
}

fn tools<'a>(grammar: &'a Grammar, rewritten: &'a Rewritten) -> (Lookahead, Surroundings, Judge<'a>) {
    let lookahead = Lookahead::new(&rewritten.unresolved);
    let around = lookahead.shortest.surroundings(&lookahead.bnf, &lookahead.bnf.entries);
    let judge = Judge {
        grammar,
        entries: &rewritten.unresolved.entries,
        written: Recogniser::new(&rewritten.unresolved, None),
        parser: Recogniser::new(&rewritten.program, Some(Decider::new(grammar, rewritten))),
    };
    (lookahead, around, judge)
}

/// Confirms or drops a candidate.
struct Judge<'a> {
    grammar: &'a Grammar,
    entries: &'a [RuleId],
    written: Recogniser<'a>,
    parser: Recogniser<'a>,
}

impl Judge<'_> {
    fn is_lost(&mut self, entry: RuleId, sentence: &[TokenId]) -> bool {
        let Some(entry) = self.entries.iter().position(|&other| other == entry) else { return false };
        self.grammar.has_tokens(sentence)
            && self.parser.accepts(entry, sentence) == Some(false)
            && self.written.accepts(entry, sentence) == Some(true)
    }

    fn work(&self) -> usize {
        self.written.work + self.parser.work
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Rivals {
    /// What the sentence still has to derive.
    sentence: Vec<Symbol>,
    /// What `#[try]` still has to scan before the parser commits, if it has not.
    scanned: Option<Vec<Symbol>>,
    /// What the parser may have to read after that, sorted.
    parser: Vec<Vec<Symbol>>,
    /// If given, the next token has to be one of these.
    next: Option<TokenSet>,
}

impl Sides for Rivals {
    fn on_top_of(&self, below: &[Symbol]) -> Self {
        let extended = |stack: &Vec<Symbol>| [stack, below].concat();
        Self {
            sentence: extended(&self.sentence),
            parser: sorted_unique(self.parser.iter().map(extended)),
            ..self.clone()
        }
    }
}

fn is_worth_following(lookahead: &Lookahead, State { rule, sides, .. }: &State<Rivals>) -> bool {
    let mut next = lookahead.next_tokens(&sides.sentence, *rule);
    if let Some(allowed) = &sides.next {
        next = next.intersection(allowed);
    }
    if let Some(scanned) = sides.scanned.as_ref().filter(|scanned| !lookahead.shortest.all_nullable(scanned))
    {
        next = next.intersection(&lookahead.first_of(scanned));
    }
    let mut stacks = sides.parser.iter().chain(&sides.scanned).chain([&sides.sentence]);
    !next.is_empty() && stacks.all(|stack| stack.len() <= LONGEST_STACK)
}

/// Also says whether the parser may be stuck here.
fn successors(lookahead: &Lookahead, state: &State<Rivals>) -> (Vec<State<Rivals>>, bool) {
    let sides = &state.sides;
    let shortest = &lookahead.shortest;
    if sides.scanned.as_ref().is_some_and(Vec::is_empty) {
        // The scan ends by testing the next token.
        let mut next = TokenSet::default();
        for stack in &sides.parser {
            next.add_all(&lookahead.next_tokens(stack, state.rule));
        }
        if let Some(allowed) = &sides.next {
            next = next.intersection(allowed);
        }
        return (vec![state.with(Rivals { scanned: None, next: Some(next), ..sides.clone() })], false);
    }
    let has_committed = sides.scanned.is_none();
    if has_committed && sides.parser.iter().any(|stack| covers(lookahead, stack, &sides.sentence)) {
        return (Vec::new(), false);
    }
    let mut all = Vec::new();
    let can_end = sides.parser.iter().any(|stack| shortest.all_nullable(stack));
    if sides.sentence.is_empty() || has_committed && can_end {
        all.extend(state.in_callers(lookahead));
    }
    let Some((&top, below)) = sides.sentence.split_first() else {
        let is_at_end = has_committed && sides.next.as_ref().is_none_or(|next| next.contains(TokenId::END));
        return (all, is_at_end && !can_end);
    };

    // A symbol can be passed over as a whole only if the condition on the next token holds for all its texts.
    let is_allowed =
        |next: &TokenSet| !shortest.is_nullable(top) && lookahead.first_of(&[top]).is_subset(next);
    let can_pass = sides.next.as_ref().is_none_or(is_allowed);
    let passed = Rivals { sentence: below.to_vec(), next: None, ..sides.clone() };
    if let Some(scanned) = &sides.scanned {
        if can_pass {
            for rest in after(lookahead, top, std::slice::from_ref(scanned)) {
                all.push(state.past(top, Rivals { scanned: Some(rest), ..passed.clone() }));
            }
        }
        if shortest.all_nullable(scanned) {
            all.push(state.with(Rivals { scanned: Some(Vec::new()), ..sides.clone() }));
        }
    } else if can_pass {
        let parser = after(lookahead, top, &sides.parser);
        if !parser.is_empty() {
            all.push(state.past(top, Rivals { parser, ..passed }));
            return (all, false);
        }
        if top.token().is_some() {
            return (all, true);
        }
    }
    if let Symbol::Rule(rule) = top {
        for symbols in &lookahead.bnf.rules[rule] {
            all.push(state.with(Rivals { sentence: [symbols, below].concat(), ..sides.clone() }));
        }
    }
    (all, false)
}

/// Whether `stack` is `sentence` with some nullable symbols put in, and so derives all that it does.
fn covers(lookahead: &Lookahead, stack: &[Symbol], sentence: &[Symbol]) -> bool {
    let mut wanted = sentence.iter().peekable();
    stack.iter().all(|symbol| wanted.next_if_eq(&symbol).is_some() || lookahead.shortest.is_nullable(*symbol))
        && wanted.peek().is_none()
}

/// What can remain of `stacks` after they have derived `symbol` as a whole.
fn after(lookahead: &Lookahead, symbol: Symbol, stacks: &[Vec<Symbol>]) -> Vec<Vec<Symbol>> {
    let mut open = stacks.to_vec();
    let mut rests = FxHashSet::default();
    let mut seen = FxHashSet::default();
    let first = lookahead.first_of(&[symbol]);
    while let Some(stack) = open.pop().filter(|_| rests.len() < MOST_STACKS && seen.len() < work::LOSS) {
        match stack.split_first() {
            Some((&top, below)) if top == symbol => _ = rests.insert(below.to_vec()),
            Some((&Symbol::Rule(rule), below))
                if first.is_subset(&lookahead.first_of(&stack)) && seen.insert(stack.clone()) =>
            {
                open.extend(lookahead.bnf.rules[rule].iter().map(|symbols| [symbols, below].concat()));
            }
            _ => {}
        }
    }
    sorted_unique(rests)
}
