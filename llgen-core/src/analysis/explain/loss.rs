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
use crate::analysis::lookahead::{Lookahead, Search, Sides, State};
use crate::analysis::plan::Decider;
use crate::analysis::rewrite::{Preference, Rewritten};
use crate::analysis::steps::Origin;
use crate::front::grammar::Grammar;
use crate::support::bnf::{RuleId, Symbol, TokenId, TokenSet};
use crate::support::budget::{Budget, Exhausted};
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;
use crate::support::work::{self, cost};
use rustc_hash::{FxHashMap, FxHashSet};

/// The candidates that are tried for one pair of branches.
const CANDIDATES: usize = 100;
/// The most random sentences in the search for a lost one, and in that for one that takes a choice.
const SAMPLES: usize = 1_000;
const SAMPLES_OF_A_CHOICE: usize = 200;
const LONGEST_STACK: usize = 24;
const MOST_STACKS: usize = 32;

pub struct Lost {
    pub sentence: Vec<TokenId>,
    pub blame: Blame,
}

/// What a sentence has to be accepted by, to count as lost.
pub struct Reference<'a>(Recogniser<'a>);

impl<'a> Reference<'a> {
    pub fn grammar(rewritten: &'a Rewritten) -> Self {
        Self(Recogniser::new(&rewritten.unresolved, None))
    }

    /// Where it has a conflict, it takes every choice.
    pub fn parser(grammar: &Grammar, rewritten: &'a Rewritten) -> Self {
        Self(Recogniser::new(&rewritten.program, Some(Decider::new(grammar, rewritten))))
    }
}

pub struct Finder<'a> {
    rewritten: &'a Rewritten,
    /// Of the program before its conflicts were resolved.
    lookahead: Lookahead,
    judge: Judge<'a>,
    pub budget: Budget,
}

impl<'a> Finder<'a> {
    pub fn new(grammar: &'a Grammar, rewritten: &'a Rewritten) -> Self {
        let parser = Reference::parser(grammar, rewritten).0;
        Self {
            rewritten,
            lookahead: Lookahead::new(&rewritten.unresolved),
            judge: Judge { grammar, entries: &rewritten.unresolved.entries, parser },
            budget: rewritten.budget.fresh(work::LOSSES),
        }
    }

    /// The shortest one found, for the attribute at `span`.
    pub fn find(&mut self, span: Span, reference: &mut Reference<'_>) -> Option<Lost> {
        let rewritten = self.rewritten;
        let preferences: Vec<&Preference> =
            rewritten.preferences.all.iter().filter(|each| each.span == span).collect();
        // An attribute with many rivals shares out the work for two.
        let states = (2 * work::LOSS / preferences.len().max(2)).max(work::NO_LOSS);
        let losses = preferences
            .into_iter()
            .filter_map(|preference| self.search(preference, states, reference).ok()?);
        losses.min_by_key(|lost| lost.sentence.len())
    }

    /// Whether a short search follows all that could be lost to the attributes at `spans`, and nothing is.
    pub fn rules_out_loss(&mut self, spans: &[Span], reference: &mut Reference<'_>) -> bool {
        let rewritten = self.rewritten;
        let mut preferences = rewritten.preferences.all.iter().filter(|each| spans.contains(&each.span));
        preferences.all(|preference| matches!(self.search(preference, work::NO_LOSS, reference), Ok(None)))
    }

    /// The shortest one among random sentences whose loss could be caused only by suspect attributes.
    pub fn find_at_random(
        &mut self,
        is_suspect: &dyn Fn(Span) -> bool,
        reference: &mut Reference<'_>,
    ) -> Option<Lost> {
        let suspects = Suspects::new(self.rewritten, is_suspect)?;
        let mut sampler = Sampler::new(&self.lookahead);
        let mut tried = FxHashSet::default();
        let mut shortest: Option<Lost> = None;
        let mut steps = 0;
        let earlier = self.judge.parser.work + reference.0.work;
        for &(routine, branch) in suspects.branches.iter().cycle().take(SAMPLES) {
            steps = sampler.work + self.judge.parser.work + reference.0.work - earlier;
            if steps > work::SAMPLING {
                break;
            }
            if let Some(sample) = sampler.through(routine, branch)
                && shortest.as_ref().is_none_or(|lost| sample.tokens.len() < lost.sentence.len())
                && let Some(blame) = suspects.blame(&sample)
                && tried.insert(sample.tokens.clone())
                && self.judge.is_lost(sample.entry, &sample.tokens, reference)
            {
                shortest = Some(Lost { sentence: sample.tokens, blame });
            }
        }
        self.budget.spend(steps / cost::SAMPLING_STEPS_IN_A_LOSS_STATE);
        shortest
    }

    /// A choice that loses to an attribute at one of `spans`, and that the parser takes in none of many random sentences
    /// that are derived through it.
    pub fn find_dead_choice(&mut self, spans: &[Span]) -> Option<Origin> {
        let Rewritten { program, unresolved, preferences, .. } = self.rewritten;
        let losers = preferences.all.iter().filter(|each| spans.contains(&each.span));
        let losers = sorted_unique(losers.map(|each| {
            (unresolved.routines[each.routine].branches[each.loser].origin, each.routine, each.loser)
        }));
        // A choice that has been written out in other rules can no longer be told from theirs.
        let branches = program.reachable().into_iter().flat_map(|id| &program.routines[id].branches);
        let remaining: FxHashSet<Origin> = branches.map(|branch| branch.origin).collect();
        let mut sampler = Sampler::new(&self.lookahead);
        let dead = losers.chunk_by(|a, b| a.0 == b.0).filter(|copies| remaining.contains(&copies[0].0)).find(
            |copies| {
                let mut samples = copies.iter().cycle().take(SAMPLES_OF_A_CHOICE);
                let mut has_sample = false;
                let is_taken = samples.any(|&(origin, routine, branch)| {
                    if !self.judge.parser.taken.contains(&origin)
                        && let Some(sample) = sampler.through(routine, branch)
                    {
                        has_sample |= self.judge.accepts(sample.entry, &sample.tokens) == Some(true);
                    }
                    self.judge.parser.taken.contains(&origin)
                });
                has_sample && !is_taken
            },
        );
        self.budget.spend(sampler.work / cost::SAMPLING_STEPS_IN_A_LOSS_STATE);
        dead.map(|copies| copies[0].0)
    }

    /// Fails if it has to stop before it has followed everything.
    fn search(
        &mut self,
        preference: &Preference,
        states: usize,
        reference: &mut Reference<'_>,
    ) -> Result<Option<Lost>, Exhausted> {
        let lookahead = &self.lookahead;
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
        let mut search = Search::new(lookahead, preference.routine, start);
        let mut tried = FxHashSet::default();
        let mut is_complete = true;
        let mut returns = Returns::default();
        while let Some(state) = search.pop() {
            if returns.is_repeated(lookahead, &state) {
                continue;
            }
            if self.budget.is_spent()
                || search.visited() > states
                || search.waiting() > 10 * states
                || tried.len() > CANDIDATES
            {
                return Err(Exhausted);
            }
            let (successors, may_be_stuck) = successors(lookahead, &state);
            self.budget.spend(1 + successors.len() / 8);
            if may_be_stuck
                && let Some((entry, sentence)) = search.sentence(&state, &state.sides.sentence)
                && tried.insert(sentence.clone())
                && self.judge.is_lost(entry, &sentence, reference)
            {
                return Ok(Some(Lost { sentence, blame: Blame::of(preference, self.rewritten) }));
            }
            is_complete &= !may_be_stuck;
            for next in successors.into_iter().filter(|next| can_go_on(lookahead, next)) {
                let Rivals { sentence, scanned, parser, .. } = &next.sides;
                let symbols = sentence.len();
                if parser.iter().chain(scanned).chain([sentence]).any(|stack| stack.len() > LONGEST_STACK) {
                    is_complete = false;
                } else if let Some(tokens) = lookahead.shortest.length(sentence) {
                    search.push(next, tokens, symbols);
                }
            }
        }
        if is_complete { Ok(None) } else { Err(Exhausted) }
    }
}

/// Confirms or drops a candidate.
struct Judge<'a> {
    grammar: &'a Grammar,
    entries: &'a [RuleId],
    parser: Recogniser<'a>,
}

impl Judge<'_> {
    fn number_of(&self, entry: RuleId, sentence: &[TokenId]) -> Option<usize> {
        self.entries.iter().position(|&other| other == entry).filter(|_| self.grammar.has_tokens(sentence))
    }

    fn accepts(&mut self, entry: RuleId, sentence: &[TokenId]) -> Option<bool> {
        self.parser.accepts(self.number_of(entry, sentence)?, sentence)
    }

    fn is_lost(&mut self, entry: RuleId, sentence: &[TokenId], reference: &mut Reference<'_>) -> bool {
        self.accepts(entry, sentence) == Some(false)
            && self.number_of(entry, sentence).and_then(|entry| reference.0.accepts(entry, sentence))
                == Some(true)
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

/// The states in which the sentence has ended its rule. In a recursive rule they come again and again, each time with
/// more that the parser may read but need not, and such a state can lose no more than the earlier one.
#[derive(Default)]
struct Returns(FxHashMap<RuleId, Vec<Rivals>>);

impl Returns {
    fn is_repeated(&mut self, lookahead: &Lookahead, State { rule, sides, .. }: &State<Rivals>) -> bool {
        if !sides.sentence.is_empty() {
            return false;
        }
        let is_covered = |old: &Vec<Symbol>| sides.parser.iter().any(|new| covers(lookahead, new, old));
        let earlier = self.0.entry(*rule).or_default();
        let is_repeated = earlier.iter().any(|old| {
            old.scanned == sides.scanned && old.next == sides.next && old.parser.iter().all(is_covered)
        });
        if !is_repeated {
            earlier.push(sides.clone());
        }
        is_repeated
    }
}

fn can_go_on(lookahead: &Lookahead, State { rule, sides, .. }: &State<Rivals>) -> bool {
    let mut next = lookahead.next_tokens(&sides.sentence, *rule);
    if let Some(allowed) = &sides.next {
        next = next.intersection(allowed);
    }
    if let Some(scanned) = sides.scanned.as_ref().filter(|scanned| !lookahead.shortest.all_nullable(scanned))
    {
        next = next.intersection(&lookahead.first_of(scanned));
    }
    !next.is_empty()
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
        all.extend(lookahead.sites[state.rule].iter().map(|&site| state.returned_to(site, lookahead)));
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
