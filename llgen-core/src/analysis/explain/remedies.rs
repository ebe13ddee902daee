//! Tries changes to the grammar, and keeps those that work.
//!
//! A change works if the conflict is gone, no rule has a conflict or an error that it did not have before, and the
//! search in `loss` finds no sentence that is lost.

use super::edits::{self, Attribute, Edited};
use super::text::Texts;
use super::{loss, matched_else};
use crate::analysis::lookahead::{Arm, Lookahead, Question};
use crate::analysis::rewrite::{self, Rewritten};
use crate::analysis::steps::{CallRole, Choice, Op, Origin, Step};
use crate::front::grammar::{Expansion, Grammar, LookaheadLimit, Options};
use crate::support::bnf::{RuleId, Shortest, TokenId};
use crate::support::budget::Budget;
use crate::support::diagnostic::{Problem, Remedy, Report};
use crate::support::limits;
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;
use crate::support::work::{self, cost};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// A conflict that is to be remedied.
pub struct Dispute {
    pub routine: RuleId,
    /// The two choices that the report shows, and all that are in conflict with those.
    pub pair: [Origin; 2],
    pub all: FxHashSet<Origin>,
    pub is_ambiguous: bool,
}

/// What became of a changed grammar.
struct Outcome {
    /// It has a new error, a conflict in another rule, or an inner operand that takes fewer operators than before.
    has_side_effects: bool,
    /// The choices that are still in a conflict.
    conflicting: FxHashSet<Origin>,
    lost: Option<Vec<TokenId>>,
}

pub struct Trials<'a> {
    texts: Texts<'a>,
    rewritten: &'a Rewritten,
    /// Kept because the remedies that change an option are the same for every conflict.
    outcomes: FxHashMap<Remedy, Rc<Outcome>>,
    budget: Budget,
}

impl<'a> Trials<'a> {
    pub fn new(texts: Texts<'a>, rewritten: &'a Rewritten) -> Self {
        let limit = work::TRIALS / 20 + work::scaled(work::TRIALS, rewritten.unresolved.vars.len());
        // A trial would run out of work as the grammar itself did, and show nothing.
        let budget = rewritten.budget.fresh(if rewritten.is_exhausted() { 0 } else { limit });
        Self { texts, rewritten, outcomes: FxHashMap::default(), budget }
    }

    /// For the `#[prefer]` or `#[try]` at `span`: no attribute at all, or else one that looks further.
    pub fn remedy_loss(&mut self, span: Span) -> Option<Remedy> {
        let before = conflicting(self.rewritten);
        [false, true].into_iter().find_map(|to_try| {
            let edited = edits::without_attribute(self.texts.grammar, span, to_try)?;
            let outcome = self.attempt(&edited)?;
            (!outcome.has_side_effects && outcome.lost.is_none() && outcome.conflicting.is_subset(&before))
                .then_some(edited.remedy)
        })
    }

    /// Whether there is a new conflict without the `#[prefer]` or `#[try]` at `span`. One that settles nothing can still
    /// have steered the rewriting.
    pub fn is_needed(&mut self, span: Span) -> bool {
        let edited = edits::without_attribute(self.texts.grammar, span, false);
        let outcome = edited.and_then(|edited| self.attempt(&edited));
        outcome.is_some_and(|outcome| !outcome.conflicting.is_subset(&conflicting(self.rewritten)))
    }

    pub fn remedy_conflict(&mut self, problem: &mut Problem, dispute: &Dispute, lookahead: &mut Lookahead) {
        let grammar = self.texts.grammar;
        let program = &self.rewritten.program;
        let options = &grammar.options;
        let owner = program.routines[dispute.routine].owner;
        if options.as_written {
            self.offer(problem, dispute, [edits::without_as_written(grammar)]);
        }
        if !dispute.is_ambiguous && !options.any_lookahead {
            let deepest = Question::new(
                dispute.routine,
                &program.routines[dispute.routine].branches,
                limits::LOOKAHEAD,
            );
            let needed = lookahead.decide(&deepest).ok().and_then(|arms| arms.iter().map(Arm::k).max());
            // Rewriting may succeed at a smaller k than lookahead alone, so each k up to the default is tried too.
            let ks = sorted_unique((options.lookahead + 1..=Options::LOOKAHEAD).chain(needed));
            let limits = ks
                .into_iter()
                .filter(|&k| k > options.lookahead)
                .map(LookaheadLimit::Tokens)
                .chain([LookaheadLimit::Any]);
            self.offer(problem, dispute, limits.map(|limit| edits::lookahead(grammar, limit)));
        }
        self.offer(problem, dispute, matched_else::merge(grammar, owner));
        if problem.remedies.is_empty() {
            let shortest = Shortest::new(&Expansion::new(grammar).bnf);
            let skipped = dispute.pair.iter().filter(|origin| origin.choice == Choice::SkipOption);
            let empty =
                skipped.filter_map(|origin| edits::without_empty_choice(grammar, origin.span, &shortest));
            let ends_rule = dispute.pair.iter().any(|origin| origin.choice == Choice::EndRule);
            let levels = ends_rule.then(|| edits::with_levels(grammar, owner)).flatten();
            self.offer(problem, dispute, empty.chain(levels).chain(preferences(grammar, dispute.pair)));
        }
        if problem.remedies.is_empty() {
            let note = match self.budget.is_spent() {
                true => "llgen ran out of work for trying remedies; mend the other conflicts first",
                false => "no option or attribute that llgen tried settles this and keeps the language",
            };
            problem.notes.push(note.to_owned());
        }
    }

    /// Adds the first change that works. If none does, adds a note on the first whose only fault is a lost sentence.
    fn offer(&mut self, problem: &mut Problem, dispute: &Dispute, changes: impl IntoIterator<Item = Edited>) {
        let mut lossy = None;
        for edited in changes {
            let Some(outcome) = self.attempt(&edited) else { break };
            if outcome.has_side_effects || !outcome.conflicting.is_disjoint(&dispute.all) {
                continue;
            }
            let Some(lost) = &outcome.lost else { return problem.remedies.push(edited.remedy) };
            let message = &edited.remedy.message;
            let lost = self.texts.quoted(lost);
            lossy = lossy
                .or(Some(format!("if you {message}, the parser rejects {lost}, which the grammar derives")));
        }
        problem.notes.extend(lossy);
    }

    /// `None` if there is no work left for it.
    fn attempt(&mut self, edited: &Edited) -> Option<Rc<Outcome>> {
        if let Some(known) = self.outcomes.get(&edited.remedy) {
            return Some(known.clone());
        }
        if self.budget.is_spent() {
            return None;
        }
        let rewritten = rewrite::rewrite(&edited.grammar, &self.budget, &mut Report::default());
        let mut finder = loss::Finder::new(&edited.grammar, &rewritten);
        let find = |span: Span| finder.find(span).or_else(|| finder.find_at_random(&|other| other == span));
        let outcome = Rc::new(Outcome {
            has_side_effects: rewritten.errors > self.rewritten.errors
                || bounded_operands(&rewritten) > bounded_operands(self.rewritten)
                || !rules_in_conflict(&rewritten).is_subset(&rules_in_conflict(self.rewritten)),
            conflicting: conflicting(&rewritten),
            lost: edited.preference.and_then(find).map(|lost| lost.sentence),
        });
        self.budget.spend(rewritten.budget.spent() + finder.budget.spent() * cost::LOSS_STATE);
        // Copying the grammar and planning count too, so that many small trials of a large one end.
        self.budget.spend(rewritten.program.vars.len() * cost::TRIED_VAR);
        self.outcomes.insert(edited.remedy.clone(), outcome.clone());
        Some(outcome)
    }
}

/// `#[prefer]` on each choice that can have it, and then `#[try]`.
fn preferences(grammar: &Grammar, pair: [Origin; 2]) -> impl Iterator<Item = Edited> {
    let is_exit = |origin: &Origin| matches!(origin.choice, Choice::SkipOption | Choice::StopRepeating);
    let exit = pair.into_iter().find(is_exit);
    let alternatives = pair
        .into_iter()
        .filter(|origin| origin.choice == Choice::Alternative)
        .map(|origin| (origin.span, false));
    let targets: Vec<(Span, bool)> = alternatives.chain(exit.map(|exit| (exit.span, true))).collect();
    [Attribute::Prefer, Attribute::Try].into_iter().flat_map(move |attribute| {
        targets
            .clone()
            .into_iter()
            .filter_map(move |(span, is_repeat)| edits::with_attribute(grammar, attribute, span, is_repeat))
    })
}

fn bounded_operands(rewritten: &Rewritten) -> usize {
    let branches = rewritten.unresolved.routines.iter().flat_map(|routine| &routine.branches);
    let is_bounded = |step: &&Step| matches!(step.op, Op::Call(call) if call.role == CallRole::Bounded);
    branches.flat_map(|branch| &branch.steps).filter(is_bounded).count()
}

fn rules_in_conflict(rewritten: &Rewritten) -> FxHashSet<RuleId> {
    rewritten.undecided.iter().map(|&routine| rewritten.program.routines[routine].owner).collect()
}

fn conflicting(rewritten: &Rewritten) -> FxHashSet<Origin> {
    let mut lookahead = Lookahead::new(&rewritten.program);
    let mut origins = FxHashSet::default();
    for &routine in rewritten.undecided.iter().take(limits::DIAGNOSTICS) {
        let branches = &rewritten.program.routines[routine].branches;
        let is_spent = lookahead.work > work::LOOKAHEAD;
        let conflicts =
            lookahead.first_conflicts(&Question::new(routine, branches, rewritten.k).minimal_if(is_spent));
        origins.extend(
            conflicts.iter().flat_map(|conflict| conflict.candidates).map(|index| branches[index].origin),
        );
    }
    origins
}
