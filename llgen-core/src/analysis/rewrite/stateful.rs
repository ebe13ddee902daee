//! A scan runs no actions, so it must not reach a predicate whose answer depends on them.

use super::Rewritten;
use crate::analysis::steps::Program;
use crate::front::grammar::{Grammar, PredicateId};
use crate::support::bnf::RuleId;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::graph;
use crate::support::ids::IdVec;
use crate::support::sorted::sorted_unique;

/// For each routine, one such predicate that it can reach.
pub struct Stateful<'a> {
    program: &'a Program,
    predicates: IdVec<RuleId, Option<PredicateId>>,
}

impl<'a> Stateful<'a> {
    pub fn new(grammar: &Grammar, program: &'a Program) -> Self {
        let mut predicates = program.routines.map(|_| None);
        let mut open = Vec::new();
        for (id, routine) in program.routines.entries() {
            let mut own = routine.branches.iter().filter_map(|branch| branch.guard.predicate);
            open.extend(own.find(|&predicate| grammar.shared_parameter(predicate).is_some()).zip(Some(id)));
        }
        let callers = if open.is_empty() { IdVec::default() } else { graph::reversed(&program.calls()) };
        while let Some((predicate, id)) = open.pop() {
            if predicates[id].is_none() {
                predicates[id] = Some(predicate);
                open.extend(callers[id].iter().map(|&caller| (predicate, caller)));
            }
        }
        Self { program, predicates }
    }

    /// One that the first `length` symbols of a branch can reach.
    pub fn within(&self, routine: RuleId, branch: usize, length: usize) -> Option<PredicateId> {
        let steps = self.program.routines[routine].branches[branch].prefix(length);
        steps.iter().find_map(|step| self.predicates[step.op.callee()?])
    }
}

pub fn check_scans(grammar: &Grammar, rewritten: &Rewritten, report: &mut Report) {
    let program = &rewritten.program;
    let stateful = Stateful::new(grammar, &rewritten.program);
    for routine in sorted_unique(rewritten.scans.keys().copied()) {
        for probe in &rewritten.scans[&routine].probes {
            let Some(predicate) = stateful.within(routine, probe.branch, probe.length) else { continue };
            let parameter = grammar.shared_parameter(predicate).unwrap_or_default();
            let span = program.routines[routine].branches[probe.branch].origin.span;
            report.add(
                Problem::new(Code::ScannedPredicate, span, "a scan can reach a predicate that depends on actions")
                    .label("the parser has to scan this, to choose")
                    .also(grammar.predicates[predicate].span, format!("this uses `{parameter}`, and so do actions"))
                    .note("a scan runs no actions, so the predicate would not see what those in the scanned text do")
                    .note("a scan can evaluate a predicate that uses only `peek`, and parameters that no action uses"),
            );
        }
    }
}
