//! The order in which the remedies for a conflict are tried, and the budget that they share.
//!
//! First a little factoring, then more lookahead, then as much factoring as it takes, then copies by context,
//! and last merging with what follows. A remedy that does not fully succeed is undone.

use super::absorb::absorb;
use super::determinize::{Effort, determinize};
use super::factor::Factoring;
use super::split::{Unsplit, split_by_context};
use super::{Change, Rewritten, Settings};
use crate::analysis::lookahead::{Lookahead, Question, shared_tokens};
use crate::front::grammar::Grammar;
use crate::support::bnf::RuleId;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use std::collections::BTreeSet;

/// Steps of analysis that rewriting may take: a sum, and an amount for each variable of the program.
const WORK: (usize, usize) = (150_000, 500);
/// How many callers up a conflict may be merged.
const ABSORB_DEPTH: usize = 3;

pub fn resolve(grammar: &Grammar, written: Rewritten, settings: Settings, report: &mut Report) -> Rewritten {
    let budget = (WORK.0 + WORK.1 * written.program.vars.len()).min(limits::LOOKAHEAD_WORK);
    let mut resolver = Resolver { grammar, state: written, k: settings.k, budget, was_eager: false };
    if settings.as_written {
        resolver.find_undecided();
        return resolver.state;
    }
    let written = resolver.state.clone();
    resolver.run(true);
    if !resolver.state.undecided.is_empty() && resolver.was_eager {
        // Sharing a helper merges its contexts, so factoring that was not needed can, rarely, cause a conflict.
        let mut cautious =
            Resolver { grammar, state: written, k: settings.k, budget: budget / 4, was_eager: false };
        cautious.run(false);
        if cautious.state.undecided.is_empty() {
            resolver = cautious;
        }
    }
    for &(rule, change) in &resolver.state.changes {
        let Change::Substituted(inner) = change else { continue };
        let Some(action) = grammar.rules[inner].recover else { continue };
        let (inner, outer) = (&grammar.rules[inner].name, &grammar.rules[rule]);
        report.add(
            Problem::new(Code::MergedRecovery, grammar.actions[action].code.span, format!("`{inner}` does not recover at the start of `{}`", outer.name))
                .also(outer.span, format!("`{inner}` had to be written out here, to factor a shared prefix"))
                .help("an error there goes to the nearest enclosing rule with `#[recover]`; make sure that there is one"),
        );
    }
    resolver.state
}

struct Resolver<'a> {
    grammar: &'a Grammar,
    state: Rewritten,
    k: usize,
    budget: usize,
    /// Whether any routine was factored without need.
    was_eager: bool,
}

impl Resolver<'_> {
    fn run(&mut self, is_eager: bool) {
        let (mut factored, mut tried) = (BTreeSet::new(), BTreeSet::new());
        self.state.undecided = self.state.program.reachable();
        loop {
            let fresh: Vec<RuleId> =
                self.state.undecided.iter().copied().filter(|&routine| factored.insert(routine)).collect();
            if !fresh.is_empty() {
                self.factor(&fresh, is_eager);
                self.find_undecided();
                continue;
            }
            let untried: Vec<RuleId> =
                self.state.undecided.iter().copied().filter(|&routine| tried.insert(routine)).collect();
            if untried.is_empty() || self.budget == 0 {
                break;
            }
            for routine in untried {
                if self.budget > 0
                    && self.state.program.reachable().contains(&routine)
                    && !self.remedy(routine, ABSORB_DEPTH)
                {
                    self.factor_identical(routine);
                }
            }
            self.find_undecided();
        }
    }

    fn question(&self, routine: RuleId) -> Question {
        Question::new(routine, &self.state.program.routines[routine].branches, self.k)
    }

    fn spend(&mut self, lookahead: &mut Lookahead) {
        self.budget = self.budget.saturating_sub(std::mem::take(&mut lookahead.work));
    }

    fn find_undecided(&mut self) {
        let mut lookahead = Lookahead::new(&self.state.program);
        let mut undecided = Vec::new();
        for routine in self.state.program.reachable() {
            // Past the limit, planning refuses the grammar in any case.
            if lookahead.work < limits::LOOKAHEAD_WORK && lookahead.decide(&self.question(routine)).is_err() {
                undecided.push(routine);
            }
        }
        self.state.undecided = undecided;
        self.spend(&mut lookahead);
    }

    /// Factors those of `routines` that need it, or with `is_eager` that gain by it. Gives those still undecided.
    fn factor(&mut self, routines: &[RuleId], is_eager: bool) -> Vec<RuleId> {
        let mut lookahead = Lookahead::new(&self.state.program);
        let mut undecided = Vec::new();
        for &routine in routines {
            let question = self.question(routine);
            if self.budget == 0 {
                undecided.push(routine);
            } else if !shared_tokens(&lookahead.first_tokens(&question)).is_empty() {
                let is_slight = is_eager && self.attempt(&mut lookahead, routine, Effort::SLIGHT);
                self.was_eager |= is_slight;
                let is_decided = is_slight
                    || lookahead.decide(&question).is_ok()
                    || self.attempt(&mut lookahead, routine, Effort::thorough(self.k));
                undecided.extend((!is_decided).then_some(routine));
            }
            self.spend(&mut lookahead);
        }
        undecided
    }

    fn attempt(&mut self, lookahead: &mut Lookahead, routine: RuleId, effort: Effort) -> bool {
        let Some(changes) =
            determinize(self.grammar, &mut self.state.program, lookahead, routine, effort, self.budget / 2)
        else {
            return false;
        };
        let owner = self.state.program.routines[routine].owner;
        self.state.changes.extend(changes.into_iter().map(|change| (owner, change)));
        true
    }

    /// Whether `routine` could be decided. If not, nothing has changed.
    fn remedy(&mut self, routine: RuleId, depth: usize) -> bool {
        match split_by_context(&self.state.program, routine, self.k, &mut self.budget) {
            Ok((program, copied)) => {
                let owners = copied.iter().map(|&copy| program.routines[copy].owner);
                self.state.changes.extend(owners.map(|owner| (owner, Change::Split)));
                self.state.program = program;
                return true;
            }
            Err(Unsplit::Real(conflict, _)) if conflict.is_final => return false,
            Err(_) => {}
        }
        if depth == 0 || self.budget == 0 {
            return false;
        }
        let before = self.state.clone();
        let is_decided = absorb(self.grammar, &mut self.state.program, routine).is_some_and(|mut merged| {
            let reachable = self.state.program.reachable();
            merged.retain(|routine| reachable.binary_search(routine).is_ok());
            self.factor(&merged, true).into_iter().all(|routine| self.remedy(routine, depth - 1))
        });
        if is_decided {
            self.state.changes.insert((self.state.program.routines[routine].owner, Change::Absorbed));
        } else {
            self.state = before;
        }
        is_decided
    }

    /// This moves the conflict to where the alternatives part, for the other remedies or for the report.
    fn factor_identical(&mut self, routine: RuleId) {
        let mut lookahead = Lookahead::new(&self.state.program);
        let mut factoring = Factoring::new(&mut self.state.program, &mut lookahead, routine);
        while let Some(id) = factoring.open.pop() {
            let mut branches = factoring.program.routines[id].branches.clone();
            if factoring.factor_all(&mut branches, |_| true) {
                self.state.changes.insert((factoring.program.routines[id].owner, Change::Factored));
                factoring.program.routines[id].branches = branches;
            }
        }
        self.spend(&mut lookahead);
    }
}
