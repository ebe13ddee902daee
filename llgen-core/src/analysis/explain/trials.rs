//! Tries an edit on a copy of the grammar.
//!
//! An edit works if its conflict is gone, no rule has a conflict, an error or a warning that it did not have before,
//! every choice can still be taken, and the search in `loss` finds no sentence that is lost.

use super::disputes::{self, Dispute};
use super::edits::Edited;
use super::loss::{Finder, Reference};
use crate::analysis::lookahead::Lookahead;
use crate::analysis::rewrite::{self, Change, Part, Rewritten};
use crate::analysis::steps::{CallRole, Op, Origin, Step};
use crate::front::grammar::{Grammar, Rust};
use crate::support::bnf::{RuleId, TokenId};
use crate::support::budget::Budget;
use crate::support::diagnostic::Report;
use crate::support::source::Span;
use crate::support::work::{self, cost};
use rustc_hash::FxHashSet;

pub struct Trials<'a> {
    pub grammar: &'a Grammar,
    pub rewritten: &'a Rewritten,
    /// The choices of all conflicts, and the rules that have them.
    conflicting: FxHashSet<Origin>,
    rules_in_conflict: FxHashSet<RuleId>,
    /// Made when first needed.
    reference: Option<Reference<'a>>,
    pub budget: Budget,
    /// The work of the trials that have left their conflict.
    wasted: usize,
}

/// An edited grammar, and what rewriting has made of the part that was edited.
pub struct Trial {
    pub edited: Edited,
    pub rewritten: Rewritten,
    /// The conflicts that the disputed choices still have.
    pub remaining: Vec<Dispute>,
    /// It has a new error, a conflict in another rule, or an inner operand that takes fewer operators than before.
    pub has_side_effects: bool,
}

/// What a `#[prefer]` or `#[try]` that settles its conflict does besides.
pub enum Harm {
    /// The parser rejects this sentence.
    Loses(Vec<TokenId>),
    /// No input was found on which the parser takes this choice.
    Kills(Origin),
}

impl Trial {
    pub fn is_settled(&self) -> bool {
        self.remaining.is_empty() && !self.has_side_effects
    }

    pub fn decides_all(&self) -> bool {
        self.rewritten.undecided.is_empty() && !self.has_side_effects
    }
}

impl<'a> Trials<'a> {
    pub fn new(grammar: &'a Grammar, rewritten: &'a Rewritten, disputes: &[Dispute]) -> Self {
        Self {
            grammar,
            rewritten,
            conflicting: disputes.iter().flat_map(|dispute| &dispute.choices).copied().collect(),
            rules_in_conflict: rewritten
                .undecided
                .iter()
                .map(|&id| rewritten.program.routines[id].owner)
                .collect(),
            reference: None,
            budget: rewritten.budget.fresh(work::TRIALS),
            wasted: 0,
        }
    }

    /// Whether there are so many conflicts that each gets only its most promising edits tried.
    pub fn is_hasty(&self) -> bool {
        self.budget.spent() > work::scaled(work::THOROUGH_TRIALS, self.rewritten.unresolved.vars.len())
    }

    /// `None` if there is no work left for it.
    pub fn run(&mut self, mut edited: Edited, dispute: Option<&Dispute>) -> Option<Trial> {
        if self.budget.is_spent() {
            return None;
        }
        let none = FxHashSet::default();
        let disputed = dispute.map_or(&none, |dispute| &dispute.choices);
        let is_edited = |&rule: &RuleId| {
            let extent = self.grammar.rules[rule].extent;
            edited.places.iter().any(|&place| extent.contains(place))
        };
        let owner = dispute.map(|dispute| self.rewritten.program.routines[dispute.routine].owner);
        let part = Part {
            earlier: self.rewritten,
            rules: self.grammar.rules.ids().filter(is_edited).chain(owner).collect(),
            disputed,
            conflicting: &self.conflicting,
            stand_in: edited.grammar.predicates.push(Rust::empty(Span::START)),
            is_hasty: self.wasted > work::PATIENT_TRIALS || self.is_hasty(),
        };
        let rewritten = rewrite::rewrite_part(&edited.grammar, &part, &mut Report::default());
        let mut work = rewritten.budget.spent();
        let mut found = Vec::new();
        if !rewritten.undecided.is_empty() {
            let mut lookahead = Lookahead::new(&rewritten.program);
            found = disputes::find(&rewritten, &mut lookahead);
            work += lookahead.work;
            self.wasted += work;
        }
        // Copying the grammar counts too, so that many small trials of a large one end.
        let work = dispute.map_or(work, |dispute| dispute.cost_of(work));
        self.budget.spend(work + cost::of_tried_program(rewritten.program.vars.len()));
        let (remaining, others): (Vec<Dispute>, Vec<Dispute>) =
            found.into_iter().partition(|other| !other.choices.is_disjoint(disputed));
        let is_new = |other: &Dispute| {
            !self.rules_in_conflict.contains(&rewritten.program.routines[other.routine].owner)
        };
        let has_side_effects = rewritten.errors > self.rewritten.errors
            || others.iter().any(is_new)
            || bounded_operands(&rewritten) > bounded_operands(self.rewritten)
            || self.has_new_warning(&rewritten);
        Some(Trial { edited, rewritten, remaining, has_side_effects })
    }

    /// Whether an attribute has become needless, or a rule has lost its recovery.
    fn has_new_warning(&self, rewritten: &Rewritten) -> bool {
        let loses_recovery = |&&(_, change): &&(RuleId, Change)| {
            change.written_out().is_some_and(|inner| self.grammar.rules[inner].recover.is_some())
        };
        let earlier = &self.rewritten.preferences.needless;
        rewritten.changes.iter().filter(loses_recovery).any(|change| !self.rewritten.changes.contains(change))
            || rewritten.preferences.needless.iter().any(|attribute| !earlier.contains(attribute))
    }

    /// Whether lookahead alone now makes the decisions that had the attribute at `span`. A guard in its place could
    /// choose other trees.
    pub fn needs_no_guard(&self, span: Span, trial: &Trial) -> bool {
        let Rewritten { unresolved, preferences, .. } = self.rewritten;
        let own = preferences.all.iter().filter(|preference| preference.span == span);
        let choices: FxHashSet<Origin> =
            own.map(|each| unresolved.routines[each.routine].branches[each.winner].origin).collect();
        let Rewritten { program, scans, .. } = &trial.rewritten;
        program.reachable().into_iter().all(|id| {
            let branches = &program.routines[id].branches;
            let is_guarded = branches.iter().any(|branch| branch.guard.restricts())
                || scans.get(&id).is_some_and(|scan| !scan.probes.is_empty());
            !is_guarded || branches.iter().all(|branch| !choices.contains(&branch.origin))
        })
    }

    /// What the attributes that the edit adds do to the inputs that the grammar derives. With `is_relative`, only to
    /// those that the parser could take before.
    pub fn harm(&mut self, trial: &Trial, is_relative: bool) -> Option<Harm> {
        let added = &trial.edited.preferences;
        if added.is_empty() {
            return None;
        }
        let earlier = &self.rewritten.preferences.never_chosen;
        let mut never_chosen = trial.rewritten.preferences.never_chosen.iter();
        if let Some(&(origin, _)) =
            never_chosen.find(|(origin, _)| earlier.iter().all(|(other, _)| other != origin))
        {
            return Some(Harm::Kills(origin));
        }
        let mut finder = Finder::new(&trial.edited.grammar, &trial.rewritten);
        if self.is_hasty() {
            finder.budget = finder.budget.fresh(work::LOSS / 2);
        }
        let mut own = None;
        let reference = if is_relative {
            self.reference.get_or_insert_with(|| Reference::parser(self.grammar, self.rewritten))
        } else {
            own.insert(Reference::grammar(self.rewritten))
        };
        let lost = added.iter().find_map(|&span| finder.find(span, reference));
        let lost = lost.or_else(|| finder.find_at_random(&|span| added.contains(&span), reference));
        let harm = match lost {
            Some(lost) => Some(Harm::Loses(lost.sentence)),
            None => finder.find_dead_choice(added).map(Harm::Kills),
        };
        self.budget.spend(finder.budget.spent() * cost::LOSS_STATE);
        harm
    }
}

fn bounded_operands(rewritten: &Rewritten) -> usize {
    let branches = rewritten.unresolved.routines.iter().flat_map(|routine| &routine.branches);
    let is_bounded = |step: &&Step| matches!(step.op, Op::Call(call) if call.role == CallRole::Bounded);
    branches.flat_map(|branch| &branch.steps).filter(is_bounded).count()
}
