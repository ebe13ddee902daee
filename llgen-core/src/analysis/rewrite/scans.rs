//! Chooses which branches of a decision are scanned, in what order, and how far.
//!
//! The user's `#[try]`s come first. With `lookahead = "any"`, further branches are scanned until lookahead decides
//! among the rest, each only if `proof` shows that it cannot take a rival's input.

use super::resolver::Resolver;
use super::split::split_by_follow;
use super::stateful::Stateful;
use super::{Change, Probe, Scan};
use crate::analysis::lookahead::{Lookahead, Question};
use crate::analysis::proof::{Claim, Prover, Unproved};
use crate::analysis::steps::{Program, RoutineKind};
use crate::front::grammar::Grammar;
use crate::support::bnf::{RuleId, TokenSet};
use crate::support::sorted::sorted_unique;
use crate::support::work::{self, haste};
use rustc_hash::FxHashSet;

/// For one decision: the most splits and merges in a row, and the most call sites of a routine that is merged.
const DEPTH: usize = 6;
const ABSORBED_CALLS: usize = 64;
/// A change for one decision can spoil the proof of another, so all are proved again, this often at most.
const ROUNDS: usize = 12;

impl Resolver<'_> {
    /// Fills in `scans`, and with `proves` takes the routines that it can prove out of `undecided`.
    pub fn add_scans(&mut self, written: &Program, proves: bool, may_rewrite: bool) {
        // Predicates and `#[try]` act only where all the lookahead that the user allows does not decide.
        self.state.k = self.state.k.max(self.grammar.options.usual_lookahead());
        let mut unseparated = None;
        if may_rewrite && !self.tried_routines().is_empty() {
            unseparated = (self.state.undecided.is_empty() && !self.is_trial()).then(|| self.clone());
            self.separate_tried_contexts(written);
        }
        self.choose_scans(written, proves, may_rewrite);
        // The copies only sharpen the `#[try]`s. Where they take all the work, a parser without them beats none.
        if let Some(earlier) =
            unseparated.filter(|_| !self.state.undecided.is_empty() && self.state.is_exhausted())
        {
            *self = earlier;
            self.choose_scans(written, proves, may_rewrite);
        }
    }

    fn choose_scans(&mut self, written: &Program, proves: bool, may_rewrite: bool) {
        let mut hopeless = FxHashSet::default();
        for round in 0.. {
            self.choose_all_probes(written, proves);
            let undecided = self.state.undecided.clone();
            let mut has_changed = false;
            // This is their last chance, so they get all their work until one fails.
            self.state.wasted = 0;
            let goes_on = proves && may_rewrite && round < ROUNDS && !(self.is_trial() && self.is_refused());
            for routine in undecided.into_iter().filter(|_| goes_on) {
                // A copy has fewer contexts than its original, so it is tried again.
                if !hopeless.contains(&routine)
                    && !self.is_plainly_ambiguous(routine)
                    && self.start_on(routine, self.proving_budget(written))
                {
                    self.state.budget.spend(self.state.program.vars.len());
                    let is_provable =
                        !self.is_ambiguous(routine) && self.make_provable(written, routine, DEPTH);
                    if !is_provable {
                        hopeless.insert(routine);
                        self.state.has_given_up = true;
                    }
                    has_changed |= is_provable;
                }
            }
            if !has_changed {
                return;
            }
            self.find_undecided();
        }
    }

    fn proving_budget(&self, written: &Program) -> usize {
        self.effort(work::scaled(work::MAKING_PROVABLE, written.vars.len()), haste::MAKING_PROVABLE)
    }

    fn decision(&self, lookahead: &mut Lookahead, routine: RuleId) -> Decision {
        let question = self.question(routine);
        let all = lookahead.contested_tokens(&question);
        let contested =
            lookahead.first_tokens(&question).iter().map(|first| first.intersection(&all)).collect();
        let vars = self.state.program.vars.len();
        Decision {
            question,
            contested,
            proof_work: self.effort(work::scaled(work::PROOF, vars), haste::PROOF),
            tried_work: work::scaled(work::PROOF_OF_TRY, vars),
        }
    }

    fn tried_routines(&self) -> Vec<RuleId> {
        let mut routines = self.state.program.reachable();
        routines.retain(|&id| {
            let branches = &self.state.program.routines[id].branches;
            self.is_examined(id) && branches.iter().any(|branch| branch.guard.tried.is_some())
        });
        routines
    }

    /// `#[try]` tests whether the next token can follow. Where that depends on the context and matters to a rival,
    /// each context gets its own copy.
    fn separate_tried_contexts(&mut self, written: &Program) {
        let mut open = self.tried_routines();
        let mut has_changed = false;
        let patience = if self.is_trial() || self.is_refused() { 0 } else { work::TRIED_CONTEXTS };
        let patience = self.state.budget.spent() + patience;
        while !open.is_empty() && self.split_next_tried(written, &mut open, patience) {
            has_changed = true;
        }
        if has_changed {
            self.find_undecided();
        }
    }

    /// Takes routines from `open` until one is split, and says whether one was. It makes haste once `patience` is spent.
    fn split_next_tried(&mut self, written: &Program, open: &mut Vec<RuleId>, patience: usize) -> bool {
        let program = &self.state.program.clone();
        let reachable = program.reachable();
        let limit = self.state.budget.limit().min(patience + work::TRIED_CONTEXTS);
        let mut lookahead = Lookahead::new(program);
        let sets = Lookahead::new(program);
        let mut prover = Prover::new(program, written, &sets);
        while let Some(routine) = open.pop().filter(|_| self.state.budget.spent() < limit) {
            if !reachable.contains(&routine) {
                continue;
            }
            let mut decision = self.decision(&mut lookahead, routine);
            if self.state.budget.spent() >= patience {
                decision.tried_work /= haste::PROOF_OF_TRY;
            }
            let mut tokens = TokenSet::default();
            for (scanned, length) in decision.tried(program) {
                let claims = decision.claims(scanned, length, &decision.tested_after(scanned));
                claims.iter().for_each(|claim| tokens.add_all(&prover.contested_follow(claim)));
            }
            self.state.budget.spend(std::mem::take(&mut prover.work));
            self.spend(&mut lookahead);
            if !tokens.is_empty() && self.split(&sets, routine, &tokens).is_some() {
                return true;
            }
        }
        false
    }

    fn split(&mut self, lookahead: &Lookahead, routine: RuleId, tokens: &TokenSet) -> Option<Vec<RuleId>> {
        let (routines, copied) = split_by_follow(&mut self.state.program, lookahead, routine, tokens)?;
        copied.into_iter().for_each(|copied| self.record(copied, Change::Split));
        Some(routines)
    }

    fn choose_all_probes(&mut self, written: &Program, proves: bool) {
        let mut routines = self.tried_routines();
        routines.retain(|routine| !self.state.undecided.contains(routine));
        routines.extend(
            self.state.undecided.iter().filter(|&&routine| proves && !self.is_plainly_ambiguous(routine)),
        );
        let mut scans = std::mem::take(&mut self.state.scans);
        scans.retain(|&routine, _| self.is_left_alone(routine));
        self.state.scans = scans;
        if routines.is_empty() {
            return;
        }
        let program = &self.state.program;
        let mut lookahead = Lookahead::new(program);
        let sets = Lookahead::new(program);
        let mut prover = Prover::new(program, written, &sets);
        let mut spent_on_tries = 0;
        let limit_for_tries = self.state.budget.spent() + self.state.budget.limit().min(work::PASS);
        for routine in sorted_unique(routines) {
            self.state.budget.spend(std::mem::take(&mut prover.work) + std::mem::take(&mut lookahead.work));
            prover.limit = if self.is_refused() { work::HASTY_PROOFS } else { self.work_to_finish() };
            // More lookahead, where it decides, is cheaper than a scan.
            let deepest = Question {
                k: self.grammar.options.lookahead,
                work: work::DEEP_LOOKAHEAD,
                ..self.question(routine)
            };
            let is_tried = deepest.candidates.iter().any(|candidate| candidate.is_guarded);
            // A `#[try]` needs no proof, so failed attempts at other decisions must not leave it without work.
            let has_budget =
                self.work_to_finish() > 0 || is_tried && self.state.budget.spent() < limit_for_tries;
            if has_budget
                && !is_tried
                && let Ok(arms) = lookahead.decide(&deepest)
            {
                self.state.undecided.retain(|&other| other != routine);
                self.state.scans.insert(routine, Scan { arms, probes: Vec::new(), fallbacks: Vec::new() });
                continue;
            }
            if has_budget {
                let mut decision = self.decision(&mut lookahead, routine);
                // A `#[try]` needs no proof. One can only shorten its scan.
                if self.is_refused() || self.is_trial() || spent_on_tries > 3 * work::PROOFS_OF_TRIES {
                    decision.tried_work = 0;
                } else if spent_on_tries > work::PROOFS_OF_TRIES {
                    decision.tried_work /= haste::PROOF_OF_TRY;
                }
                let outcome = choose(self.grammar, program, &mut lookahead, &mut prover, decision);
                spent_on_tries += if is_tried { prover.work } else { 0 };
                if let Ok(scan) = outcome {
                    self.state.undecided.retain(|&other| other != routine);
                    self.state.scans.insert(routine, scan);
                    continue;
                }
                self.state.wasted += prover.work;
            }
            if !self.state.undecided.contains(&routine) {
                self.state.undecided.push(routine);
            }
        }
        self.state.budget.spend(prover.work + lookahead.work);
    }

    /// Whether the routine can be decided with scans, after copying or merging it. If not, nothing has changed.
    fn make_provable(&mut self, written: &Program, routine: RuleId, depth: usize) -> bool {
        let program = &self.state.program;
        let mut lookahead = Lookahead::new(program);
        let sets = Lookahead::new(program);
        if lookahead.decide(&self.question(routine)).is_ok() {
            return true;
        }
        let mut prover = Prover::new(program, written, &sets);
        prover.limit = self.work_limit.saturating_sub(self.state.budget.spent())
            + if self.is_refused() || self.is_trial() { 0 } else { work::PROOF };
        let decision = self.decision(&mut lookahead, routine);
        let outcome = choose(self.grammar, program, &mut lookahead, &mut prover, decision);
        let is_group =
            program.routines[routine].kind == RoutineKind::Helper && sets.sites[routine].len() == 1;
        self.state.budget.spend(prover.work + lookahead.work);
        let Err(mut unproved) = outcome else { return true };
        unproved.at_conflicts.add_all(&unproved.after_scan);

        // `None` is for merging. That is tried first for an option or a group, which has only one caller.
        let mut ways = [Some(&unproved.after_scan), Some(&unproved.at_conflicts), None];
        ways.rotate_right(usize::from(is_group));
        ways.into_iter().any(|way| {
            depth > 0
                && self.has_budget()
                && self.or_undo(|this| {
                    let routines = match way {
                        Some(tokens) => this.split(&sets, routine, tokens),
                        None => this.absorb(routine, ABSORBED_CALLS).map(|merged| {
                            this.factor(merged, false)
                                .into_iter()
                                .flat_map(|(id, _)| this.factor_identical(id))
                                .collect()
                        }),
                    };
                    routines.is_some_and(|all| {
                        all.into_iter().all(|id| this.make_provable(written, id, depth - 1))
                    })
                })
        })
    }
}

/// A decision, and for each branch the first tokens on which lookahead does not settle it.
struct Decision {
    question: Question,
    contested: Vec<TokenSet>,
    /// The work for one claim about a branch without `#[try]`, and about one with it.
    proof_work: usize,
    tried_work: usize,
}

impl Decision {
    /// The contested branches with `#[try]`, and how many symbols of each it covers.
    fn tried(&self, program: &Program) -> Vec<(usize, usize)> {
        let branches = program.routines[self.question.context].branches.iter().enumerate();
        let contested = branches.filter(|&(index, _)| !self.contested[index].is_empty());
        contested.filter_map(|(index, branch)| Some((index, branch.tried_length()?))).collect()
    }

    fn unguarded(&self) -> Vec<usize> {
        (0..self.contested.len()).filter(|&index| !self.question.candidates[index].is_guarded).collect()
    }

    fn tested_after(&self, guarded: usize) -> Vec<usize> {
        (0..self.contested.len())
            .filter(|&index| index > guarded || !self.question.candidates[index].is_guarded)
            .collect()
    }

    fn claims(&self, scanned: usize, length: usize, rivals: &[usize]) -> Vec<Claim> {
        let work =
            if self.question.candidates[scanned].is_guarded { self.tried_work } else { self.proof_work };
        let claims = rivals.iter().filter(|&&rival| rival != scanned).map(|&rival| {
            let tokens = self.contested[scanned].intersection(&self.contested[rival]);
            Claim { routine: self.question.context, scanned, length, rival, tokens, work }
        });
        claims.filter(|claim| !claim.tokens.is_empty()).collect()
    }
}

fn choose(
    grammar: &Grammar,
    program: &Program,
    lookahead: &mut Lookahead,
    prover: &mut Prover<'_>,
    mut decision: Decision,
) -> Result<Scan, Unproved> {
    let routine = decision.question.context;
    let probe = |prover: &Prover<'_>, branch: usize, length: usize| Probe {
        branch,
        length,
        follow: prover.tokens_after(routine, branch, length),
    };
    // The most symbols that it takes to rule out any of the rivals.
    let needed = |prover: &mut Prover<'_>, claims: Vec<Claim>| {
        claims.iter().try_fold(0, |most, claim| Ok::<_, Unproved>(prover.prove(claim)?.max(most)))
    };
    let stateful = Stateful::new(grammar, program);
    let mut probes = Vec::new();
    let can_run = |branch: usize, length: usize| stateful.within(routine, branch, length).is_none();
    for (branch, length) in decision.tried(program) {
        let length =
            needed(prover, decision.claims(branch, length, &decision.tested_after(branch))).unwrap_or(length);
        probes.push(probe(prover, branch, length));
    }

    let by_user = probes.len();
    let mut rivals = decision.unguarded();
    let mut arms = loop {
        let conflict = match lookahead.decide(&decision.question) {
            Ok(arms) => break arms,
            Err(conflict) => conflict,
        };
        let token = conflict.tokens[0];
        let mut unproved = Unproved::default();
        let mut best = None;
        let mut candidates = rivals.clone();
        candidates.retain(|&index| decision.contested[index].contains(token));
        for branch in candidates {
            let whole = decision.question.candidates[branch].symbols.len();
            match needed(prover, decision.claims(branch, whole, &rivals)) {
                Ok(length) => {
                    // A scan that stops before its branch ends does not read a long body, or the rest of a loop.
                    let drawbacks = (!can_run(branch, length), length == whole);
                    best = best.into_iter().chain([(drawbacks, branch, length)]).min();
                    if drawbacks == (false, false) {
                        break;
                    }
                }
                Err(failure) => {
                    unproved.after_scan.add_all(&failure.after_scan);
                    unproved.at_conflicts.add_all(&failure.at_conflicts);
                }
            }
        }
        let (_, branch, length) = best.ok_or(unproved)?;
        probes.push(probe(prover, branch, length));
        rivals.retain(|&rival| rival != branch);
        decision.question.candidates[branch].is_guarded = true;
    };

    for arm in arms.iter_mut().filter(|arm| !arm.guarded.is_empty()) {
        // Running out of work can add tokens to an arm, and no proof has covered a scan on those.
        let is_covered = |&branch: &usize| arm.tokens.is_subset(&decision.contested[branch]);
        if !arm.guarded.iter().all(is_covered) {
            return Err(Unproved::default());
        }
        arm.guarded.sort_by_key(|&branch| probes[by_user..].iter().position(|probe| probe.branch == branch));
    }
    let lengths =
        decision.question.candidates.iter().map(|candidate| candidate.symbols.len()).collect::<Vec<_>>();
    let fallbacks = rivals.into_iter().filter(|&branch| {
        !decision.contested[branch].is_empty() && lengths[branch] > 0 && can_run(branch, lengths[branch])
    });
    let fallbacks = fallbacks.map(|branch| probe(prover, branch, lengths[branch])).collect();
    Ok(Scan { arms, probes, fallbacks })
}
