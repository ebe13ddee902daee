//! `ll1`: a best-first search over substitution, absorption and factoring.
//!
//! Whether a language has an LL(1) grammar is undecidable, so the search is bounded and its failure proves nothing.

use super::draft::Draft;
use super::factor::{self, Tails};
use super::{Refusal, Stage, Step, substitute};
use crate::support::bnf::{RuleId, Shortest, Symbol, TokenId};
use crate::support::graph::{self, Graph};
use crate::support::sorted::sorted_unique;
use crate::support::work;
use crate::tools::theory::{Budget, Conflict, Exhausted, Sets};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::rc::Rc;

/// The grammars to try after the last one that had fewer conflicts than all before it.
const MOST_WITHOUT_PROGRESS: usize = 100;
/// The symbols that the search may add to three times those that it starts with.
const GROWTH: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Move {
    /// In the first rule, write out the second where it starts an alternative.
    Leading(RuleId, RuleId),
    Absorb(RuleId, TokenId),
    /// In the first rule, write out the third where it follows the second, to bring a token next to that.
    Following(RuleId, RuleId, RuleId),
}

/// A grammar and the way to it. Rules that nothing reaches any more stay, since `tails` may bring them back.
#[derive(Clone)]
struct Candidate {
    draft: Draft,
    tails: Tails,
    moves: Vec<Move>,
}

pub fn search(before: &Draft) -> Result<Vec<Stage>, Refusal> {
    let mut stages: Vec<Stage> = Vec::new();
    let mut draft = before.clone();
    for step in [Step::Reduce, Step::RemoveLeftRecursion] {
        for stage in step.apply(&draft)? {
            record(&mut stages, before, stage.title, &stage.draft);
            draft = stage.draft;
        }
    }
    let mut start = Candidate { draft, tails: Tails::default(), moves: Vec::new() };
    factor::all(&mut start.draft, Some(&mut start.tails))?;
    record(&mut stages, before, Step::LeftFactor.to_string(), &start.draft);

    for step in find(&start)? {
        let title = step.title(&start.draft);
        step.apply(&mut start.draft)?;
        record(&mut stages, before, title, &start.draft);
        factor::all(&mut start.draft, Some(&mut start.tails))?;
        record(&mut stages, before, Step::LeftFactor.to_string(), &start.draft);
    }
    if stages.is_empty() {
        stages.push(Stage { title: Step::Ll1.to_string(), draft: start.draft });
    }
    Ok(stages)
}

/// Adds a stage, unless it changes nothing.
fn record(stages: &mut Vec<Stage>, first: &Draft, title: String, draft: &Draft) {
    let mut draft = draft.clone();
    draft.keep_reachable([]);
    if stages.last().map_or(first, |stage| &stage.draft).bnf != draft.bnf {
        stages.push(Stage { title: format!("ll1: {title}"), draft });
    }
}

fn find(start: &Candidate) -> Result<Vec<Move>, Refusal> {
    let budget = &mut Budget::new(work::TEXTBOOK);
    let largest = 3 * start.draft.size() + GROWTH;
    // By the conflicts before the move, and the moves so far: a move has to earn its place.
    let mut queue = BTreeMap::from([((0, 0), (Rc::new(start.clone()), None::<Move>))]);
    let mut tried = 0;
    let mut queued = 0;
    let mut fewest = usize::MAX;
    let mut give_up_at = MOST_WITHOUT_PROGRESS;
    let mut first_conflict = None;
    while let Some((_, (parent, step))) = queue.pop_first().filter(|_| tried < give_up_at) {
        tried += 1;
        let mut candidate = Candidate::clone(&parent);
        if step.is_some_and(|step| candidate.make(step).is_err()) || candidate.draft.size() > largest {
            continue;
        }
        let Ok((sets, conflicts)) = conflicts(&candidate.draft, budget) else { break };
        let Some(conflict) = conflicts.first() else { return Ok(candidate.moves) };
        first_conflict
            .get_or_insert_with(|| (candidate.draft.names[conflict.rule].clone(), conflict.word.clone()));
        if conflicts.len() < fewest {
            fewest = conflicts.len();
            give_up_at = tried + MOST_WITHOUT_PROGRESS;
        }
        let candidate = Rc::new(candidate);
        for step in moves(&candidate.draft, &sets, conflict) {
            queued += 1;
            queue.insert(
                (4 * conflicts.len() + candidate.moves.len(), queued),
                (candidate.clone(), Some(step)),
            );
        }
    }
    Err(Refusal::NotLl1 { tried, conflict: first_conflict })
}

impl Candidate {
    fn make(&mut self, step: Move) -> Result<(), Refusal> {
        self.moves.push(step);
        step.apply(&mut self.draft)?;
        factor::all(&mut self.draft, Some(&mut self.tails))
    }
}

/// One for each pair of alternatives that conflict.
fn conflicts(draft: &Draft, budget: &mut Budget) -> Result<(Sets, Vec<Conflict>), Exhausted> {
    let sets = Sets::new(&draft.bnf, 1, budget)?;
    let mut conflicts = Vec::new();
    let mut seen = FxHashSet::default();
    for rule in draft.bnf.rules.ids().filter(|&rule| draft.bnf.rules[rule].len() > 1) {
        for (word, cell) in sets.row(&draft.bnf, rule, &sets.follow[rule], budget)? {
            let pairs =
                cell.windows(2).map(|pair| [pair[0], pair[1]]).filter(|&pair| seen.insert((rule, pair)));
            conflicts.extend(pairs.map(|alternatives| Conflict { rule, alternatives, word: word.clone() }));
        }
    }
    Ok((sets, conflicts))
}

/// What could bring the conflict's token to the front of both alternatives, where factoring takes it.
fn moves(draft: &Draft, sets: &Sets, conflict: &Conflict) -> Vec<Move> {
    let bnf = &draft.bnf;
    let token = conflict.word[0];
    let shortest = Shortest::new(&draft.bnf);
    let sides = conflict.alternatives.map(|index| &bnf.rules[conflict.rule][index]);
    let starts_with_token = |symbols: &[Symbol]| {
        shortest.leading(symbols).iter().any(|&symbol| match symbol {
            Symbol::Token(other) => other == token,
            Symbol::Rule(rule) => sets.first[rule].contains(&conflict.word),
        })
    };
    if sides.iter().all(|symbols| starts_with_token(symbols)) {
        // A leader that leads to the other is written out first, which keeps the other whole.
        let mut leaders: Vec<RuleId> = sides.iter().filter_map(|symbols| symbols.first()?.rule()).collect();
        if leaders.len() == 2 && graph::reachable(&bnf.left_calls(&shortest), [leaders[1]])[leaders[0]] {
            leaders.reverse();
        }
        return leaders.into_iter().map(|leader| Move::Leading(conflict.rule, leader)).collect();
    }

    // The token follows the rule, perhaps by following another that ends in it.
    let ends_in: Graph<RuleId> = bnf.rules.map(|alternatives| {
        let trailing = alternatives.iter().flat_map(|symbols| {
            &symbols[symbols.iter().rposition(|&symbol| !shortest.is_nullable(symbol)).unwrap_or(0)..]
        });
        trailing.filter_map(|symbol| symbol.rule()).collect()
    });
    let is_ender = graph::reachable(&graph::reversed(&ends_in), [conflict.rule]);
    let mut moves = Vec::new();
    for (user, alternatives) in bnf.rules.entries().filter(|&(user, _)| !sets.follow[user].is_empty()) {
        for rest in alternatives.iter().flat_map(|symbols| (0..symbols.len()).map(|at| &symbols[at..])) {
            if let [Symbol::Rule(ender), next, ..] = *rest
                && is_ender[ender]
                && starts_with_token(&rest[1..])
            {
                moves.push(
                    next.rule().map_or(Move::Absorb(ender, token), |next| Move::Following(user, ender, next)),
                );
            }
        }
    }
    sorted_unique(moves)
}

impl Move {
    fn apply(self, draft: &mut Draft) -> Result<(), Refusal> {
        match self {
            Self::Leading(rule, leader) => draft.expand_leading(rule, |first| first == leader),
            Self::Absorb(rule, token) => substitute::absorb(draft, rule, Some(token)),
            Self::Following(rule, before, inner) => draft.expand_at(rule, |symbols| {
                Some(
                    1 + symbols
                        .windows(2)
                        .position(|pair| pair == [Symbol::Rule(before), Symbol::Rule(inner)])?,
                )
            }),
        }
    }

    fn title(self, draft: &Draft) -> String {
        let names = &draft.names;
        match self {
            Self::Leading(rule, leader) => {
                format!("substitute={} at the start of {}", names[leader], names[rule])
            }
            Self::Absorb(rule, _) => format!("absorb={}", names[rule]),
            Self::Following(rule, before, inner) => {
                format!("substitute={} after {} in {}", names[inner], names[before], names[rule])
            }
        }
    }
}
