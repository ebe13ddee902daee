//! Turns the grammar that people write into one that lookahead can decide, carrying the actions along.
//!
//! Afterwards there is no left recursion and no `#[prefer]`, and the values, spans and action order are those of
//! the grammar as written. A routine that is still undecided is listed, and is no further from what the user
//! wrote than the factoring of its identical prefixes.

mod absorb;
mod conflicts;
mod determinize;
mod empty_prefix;
mod factor;
mod left_recursion;
mod operators;
mod prefer;
mod split;

pub use split::{LONGEST_INPUT, Unsplit, split_by_context};

use crate::analysis::steps::{Branch, Choice, Op, Origin, Program, Step};
use crate::front::grammar::{Grammar, TypeId};
use crate::support::bnf::{RuleId, Shortest, TokenId};
use crate::support::diagnostic::Report;
use std::collections::BTreeSet;

/// One thing that was done to a rule of the user's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    Operators,
    LeftRecursion,
    Factored,
    /// This rule was written out in it, to expose a shared prefix.
    Substituted(RuleId),
    /// An optional part was merged with what follows it.
    Absorbed,
    Split,
}

pub type Changes = BTreeSet<(RuleId, Change)>;

#[derive(Clone)]
pub struct Rewritten {
    pub program: Program,
    pub changes: Changes,
    /// The routines whose decision k tokens cannot make.
    pub undecided: Vec<RuleId>,
}

#[derive(Clone, Copy)]
pub struct Settings {
    pub k: usize,
    pub as_written: bool,
}

pub fn rewrite(
    grammar: &Grammar,
    mut program: Program,
    settings: Settings,
    report: &mut Report,
) -> Rewritten {
    let mut changes = Changes::new();
    patch_unproductive(grammar, &mut program);
    if !settings.as_written {
        empty_prefix::move_behind_recursion(&mut program);
    }
    operators::compile(grammar, &mut program, settings, &mut changes, report);
    left_recursion::remove(grammar, &mut program, settings, &mut changes, report);
    prefer::settle(&mut program, settings, &mut changes, report);
    conflicts::resolve(grammar, Rewritten { program, changes, undecided: Vec::new() }, settings, report)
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
