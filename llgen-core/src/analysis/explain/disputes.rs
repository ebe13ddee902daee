//! The conflicts that remain, in groups that one remedy has to settle together.

use crate::analysis::lookahead::{Conflict, Lookahead, Question};
use crate::analysis::rewrite::Rewritten;
use crate::analysis::steps::{Origin, Routine, RoutineKind};
use crate::support::bnf::{RuleId, Symbol, TokenSet};
use crate::support::ids::Id;
use crate::support::limits;
use crate::support::sorted::sorted_unique;
use crate::support::work::{self, cost};
use rustc_hash::FxHashSet;

/// Branches of one routine that are linked by tokens on which it is undecided.
pub struct Dispute {
    pub routine: RuleId,
    /// The routine's decision with only the branches that `conflicts` are about.
    pub question: Question,
    /// Those of the first of `pairs`, or of all if none is plainly ambiguous.
    pub conflicts: Vec<Conflict>,
    /// The first tokens on which it is undecided.
    pub tokens: TokenSet,
    /// The choice that each branch of the routine stands for, and those of them that take part.
    pub origins: Vec<Origin>,
    pub choices: FxHashSet<Origin>,
    /// The choices that are plainly ambiguous, or if none are, all that are in conflict. The earlier one comes first.
    pub pairs: Vec<[Origin; 2]>,
    pub is_plainly_ambiguous: bool,
}

/// The work is added to that of `lookahead`.
pub fn find(rewritten: &Rewritten, lookahead: &mut Lookahead) -> Vec<Dispute> {
    let mut disputes = Vec::new();
    let mut unresolved = None;
    let mut known = FxHashSet::default();
    for &routine in rewritten.undecided.iter().take(2 * limits::DIAGNOSTICS) {
        let branches = &rewritten.program.routines[routine].branches;
        let question =
            Question::new(routine, branches, rewritten.k).minimal_if(lookahead.work > work::CONFLICTS);
        let mut conflicts = lookahead.first_conflicts(&question);
        let mut origins: Vec<Origin> = branches.iter().map(|branch| branch.origin).collect();
        if rewritten.program.routines[routine].kind == RoutineKind::Helper {
            let unresolved = unresolved.get_or_insert_with(|| Lookahead::new(&rewritten.unresolved));
            origins = twin_in_conflict(rewritten, unresolved, routine).unwrap_or(origins);
        }
        while !conflicts.is_empty() {
            let (related, members) = take_related(&mut conflicts, &question, lookahead);
            let dispute =
                Dispute::new(rewritten, lookahead, only(&question, &members), origins.clone(), related);
            // Rewriting copies branches, and with them their conflicts.
            let before = known.len();
            known.extend(dispute.pairs.iter().copied());
            if known.len() > before {
                disputes.push(dispute);
            }
        }
    }
    disputes
}

/// In `x* "a" | x*`, factoring keeps the first loop for both, though only the second may have a conflict. For such a
/// helper, this gives the choices of the one that has it.
fn twin_in_conflict(rewritten: &Rewritten, unresolved: &Lookahead, routine: RuleId) -> Option<Vec<Origin>> {
    let routines = &rewritten.unresolved.routines;
    let own = rewritten.program.routines[routine].original;
    let has_rivals = |id: RuleId| {
        let first = unresolved.first_tokens(&Question::new(id, &routines[id].branches, 1));
        (0..first.len()).any(|index| first[..index].iter().any(|earlier| earlier.overlaps(&first[index])))
    };
    let is_same_size =
        |own: &&Routine| own.branches.len() == rewritten.program.routines[routine].branches.len();
    routines.get(own.index()).filter(is_same_size).filter(|_| !has_rivals(own))?;
    let shape = |id: RuleId| -> Vec<Vec<Option<Symbol>>> {
        let named = |&symbol: &Symbol| {
            symbol.rule().is_none_or(|rule| routines[rule].kind == RoutineKind::Rule).then_some(symbol)
        };
        unresolved.bnf.rules[id].iter().map(|symbols| symbols.iter().map(named).collect()).collect()
    };
    let twins = routines
        .ids()
        .filter(|&id| routines[id].kind == RoutineKind::Helper && shape(id) == shape(own) && has_rivals(id));
    let twin = twins
        .min_by_key(|&id| (routines[id].owner != routines[own].owner, id.index().abs_diff(own.index())))?;
    Some(routines[twin].branches.iter().map(|branch| branch.origin).collect())
}

/// The first conflict and all that are linked to it, with the branches that have one of their first tokens.
fn take_related(
    conflicts: &mut Vec<Conflict>,
    question: &Question,
    lookahead: &Lookahead,
) -> (Vec<Conflict>, Vec<usize>) {
    let first = lookahead.first_tokens(question);
    let mut related = vec![conflicts.remove(0)];
    loop {
        let tokens: TokenSet = related.iter().map(|conflict| conflict.tokens[0]).collect();
        let is_member =
            |&index: &usize| !question.candidates[index].is_guarded && first[index].overlaps(&tokens);
        let members: Vec<usize> = (0..first.len()).filter(is_member).collect();
        let count = related.len();
        related.extend(
            conflicts
                .extract_if(.., |other| members.iter().any(|&index| first[index].contains(other.tokens[0]))),
        );
        if related.len() == count {
            return (related, members);
        }
    }
}

/// The question in which all other candidates count as settled.
fn only(question: &Question, candidates: &[usize]) -> Question {
    let mut question = question.clone();
    for (index, candidate) in question.candidates.iter_mut().enumerate() {
        candidate.is_guarded |= !candidates.contains(&index);
    }
    question
}

impl Dispute {
    /// What this much work on it counts for.
    pub fn cost_of(&self, work: usize) -> usize {
        if self.conflicts[0].is_exhausted { cost::of_exhausted(work) } else { work }
    }

    fn new(
        rewritten: &Rewritten,
        lookahead: &mut Lookahead,
        mut question: Question,
        origins: Vec<Origin>,
        conflicts: Vec<Conflict>,
    ) -> Self {
        let routine = question.context;
        let open = origins.iter().zip(&question.candidates).filter(|(_, candidate)| !candidate.is_guarded);
        let choices = open.map(|(&origin, _)| origin).collect();
        let has_work = lookahead.work <= work::CONFLICTS;
        let mut budget = rewritten.budget.fresh(if has_work { work::PLAIN_AMBIGUITIES } else { 0 });
        let mut pairs: Vec<[usize; 2]> = lookahead.plain_ambiguities(&question, &mut budget).collect();
        lookahead.work += budget.spent() * cost::AMBIGUITY_STATE;
        let tokens = conflicts.iter().map(|conflict| conflict.tokens[0]).collect();
        let is_plainly_ambiguous = !pairs.is_empty();
        let mut shown = Vec::new();
        if let Some(pair) = pairs.first() {
            question = only(&question, pair);
            shown = lookahead.first_conflicts(&question);
        } else {
            pairs = sorted_unique(conflicts.iter().map(|conflict| conflict.candidates));
        }
        Self {
            routine,
            question,
            conflicts: if shown.is_empty() { conflicts } else { shown },
            tokens,
            choices,
            pairs: pairs.into_iter().map(|pair| pair.map(|index| origins[index])).collect(),
            origins,
            is_plainly_ambiguous,
        }
    }
}
