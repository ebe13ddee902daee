//! Turns the grammar that people write into one that lookahead and scans can decide, carrying the actions along.
//!
//! Afterwards there is no left recursion and no `#[prefer]`, and the values, spans and action order are those of
//! the grammar as written. A routine that is still undecided is listed, and is no further from what the user
//! wrote than the factoring of its identical prefixes.

mod absorb;
mod determinize;
mod empty_prefix;
mod factor;
mod ladder;
mod left_recursion;
mod operators;
mod part;
mod prefer;
mod resolver;
mod scans;
mod split;
mod stateful;

pub use part::{Part, rewrite_part};
pub use prefer::{Preference, Preferences};
pub use split::{Unsplit, split_by_context};

use crate::analysis::lookahead::Arm;
use crate::analysis::steps::{self, Branch, Choice, Op, Origin, Program, Step};
use crate::front::grammar::{Grammar, TypeId};
use crate::support::bnf::{RuleId, Shortest, TokenId, TokenSet};
use crate::support::budget::Budget;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::work;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::sync::Arc;

/// One thing that was done to a rule of the user's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    Operators,
    /// This rule was written out in it, because it holds some of its operators.
    Gathered(RuleId),
    LeftRecursion,
    Factored,
    /// This rule was written out in it, to expose a shared prefix.
    Substituted(RuleId),
    /// An optional part was merged with what follows it.
    Absorbed,
    Split,
}

impl Change {
    /// The rule that was written out.
    pub fn written_out(self) -> Option<RuleId> {
        if let Self::Substituted(inner) | Self::Gathered(inner) = self { Some(inner) } else { None }
    }
}

pub type Changes = BTreeSet<(RuleId, Change)>;

#[derive(Clone)]
pub struct Rewritten {
    pub program: Program,
    pub changes: Changes,
    /// The most tokens that a decision may look at.
    pub k: usize,
    /// The routines whose decision neither lookahead nor scans can make.
    pub undecided: Vec<RuleId>,
    /// The decisions that were made together with their scans. Lookahead alone makes the others.
    pub scans: FxHashMap<RuleId, Scan>,
    /// The program before any conflict was resolved, which `preferences` are about.
    pub unresolved: Arc<Program>,
    pub preferences: Arc<Preferences>,
    /// What rewriting has spent. The searches for reports take their own budgets from it.
    pub budget: Budget,
    /// How much of that has gone into attempts that failed.
    pub wasted: usize,
    /// Whether it has given up on a parser, and only looks for the conflicts to report.
    pub has_given_up: bool,
    /// In a trial, the routines that are taken as they are, and count as decided.
    pub left_alone: Option<Arc<FxHashSet<RuleId>>>,
    /// How many errors other than conflicts it reported.
    pub errors: usize,
}

#[derive(Clone)]
pub struct Scan {
    /// A guarded branch that has a probe is taken if its scan succeeds.
    pub arms: Vec<Arm>,
    pub probes: Vec<Probe>,
    /// The whole of each branch that is taken when the scans have failed.
    pub fallbacks: Vec<Probe>,
}

/// What a scan reads: the first `length` symbols of a branch, and then it looks for one of `follow`.
#[derive(Clone)]
pub struct Probe {
    pub branch: usize,
    pub length: usize,
    pub follow: TokenSet,
}

impl Rewritten {
    /// Whether the work for the whole grammar ran out, so that some undecided routines were never tried.
    pub fn is_exhausted(&self) -> bool {
        self.budget.is_spent()
    }
}

pub fn rewrite(grammar: &Grammar, budget: &Budget, report: &mut Report) -> Rewritten {
    let earlier_errors = report.error_count();
    let (start, written) = prepare(grammar, budget, report);
    let rewritten = resolve(grammar, start, &written, report);
    Rewritten { errors: report.error_count() - earlier_errors, ..rewritten }
}

/// Finds conflicts in a small part of the time, for an editor. The result has no scans, so it makes no parser.
pub fn preview(grammar: &Grammar, budget: &Budget, report: &mut Report) -> Rewritten {
    ladder::last_rung(grammar, prepare(grammar, budget, report).0)
}

fn resolve(grammar: &Grammar, start: Rewritten, written: &Program, report: &mut Report) -> Rewritten {
    let rewritten = ladder::resolve(grammar, start, written);
    stateful::check_scans(grammar, &rewritten, report);
    report_lost_recovery(grammar, &rewritten.changes, report);
    rewritten
}

/// Does all that needs no lookahead. Also gives the program before its left recursion was removed.
fn prepare(grammar: &Grammar, budget: &Budget, report: &mut Report) -> (Rewritten, Program) {
    let mut program = steps::lower(grammar);
    let mut changes = Changes::new();
    patch_unproductive(grammar, &mut program);
    if !grammar.options.as_written {
        empty_prefix::move_behind_recursion(&mut program);
    }
    operators::compile(grammar, &mut program, &mut changes, report);
    let written = program.clone();
    left_recursion::remove(grammar, &mut program, &mut changes, report);
    let preferences = Arc::new(prefer::settle(&mut program, grammar.options.as_written, &mut changes));
    let start = Rewritten {
        unresolved: Arc::new(program.clone()),
        program,
        changes,
        k: 1,
        undecided: Vec::new(),
        scans: FxHashMap::default(),
        preferences,
        budget: budget.fresh(work::REWRITING),
        wasted: 0,
        has_given_up: false,
        left_alone: None,
        errors: 0,
    };
    (start, written)
}

fn report_lost_recovery(grammar: &Grammar, changes: &Changes, report: &mut Report) {
    for &(rule, change) in changes {
        let (inner, reason) = match change {
            Change::Substituted(inner) => (inner, "to factor a shared prefix"),
            Change::Gathered(inner) => (inner, "to give its operators their levels"),
            _ => continue,
        };
        let Some(action) = grammar.rules[inner].recover else { continue };
        let inner = &grammar.rules[inner].name;
        let outer = &grammar.rules[rule];
        let message = format!("`{inner}` does not recover at the start of `{}`", outer.name);
        report.add(
            Problem::new(Code::MergedRecovery, grammar.actions[action].code.span, message)
                .also(outer.span, format!("`{inner}` had to be written out here, {reason}"))
                .help("an error there goes to the nearest enclosing rule with `#[recover]`; make sure that there is one"),
        );
    }
}

/// A token that is in no input. It stands in for what has been reported, so that analysis can go on.
fn stand_in(grammar: &Grammar, program: &mut Program) -> Step {
    program.stand_ins += 1;
    program.step(
        Op::Match(TokenId(grammar.tokens.len() as u32 + program.stand_ins)),
        Vec::new(),
        TypeId::LEXEME,
    )
}

fn patch_unproductive(grammar: &Grammar, program: &mut Program) {
    let shortest = Shortest::new(&program.bnf());
    for (id, rule) in grammar.rules.entries().filter(|&(id, _)| !shortest.is_productive(id)) {
        // It has no sentence, so nothing in it can conflict.
        let step = stand_in(grammar, program);
        let origin = Origin { span: rule.span, choice: Choice::Alternative };
        program.routines[id].branches = vec![Branch::new(vec![step.clone()], step.out, origin)];
    }
}
