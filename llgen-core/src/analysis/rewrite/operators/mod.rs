//! Operators with levels to precedence climbing.
//!
//! The rule keeps its operands and prefix operators, each followed by a loop of the infix and postfix ones. Both
//! take `min`, the lowest level that may come, and a right operand is a call with a higher one:
//!
//! ```text
//! e = #[left(1)] e "+" e | #[right(2)] e "^" e | "x";
//!
//! e(min)    = "x" loop(min)
//! loop(min) = if min <= 1: "+" e(2) loop(min)      a left operator keeps its own level out of its operand
//!           | if min <= 2: "^" e(2) loop(min)      a right one lets it in
//!           | ()
//! ```
//!
//! An operator may stand in a rule of its own, as in `e = not | ...; not = #[prec(2)] "!" e;`. That rule is first
//! written out in `e`.

mod forms;
mod levels;

use super::{Change, Changes};
use crate::analysis::lookahead::Lookahead;
use crate::analysis::steps::{Branch, Choice, Op, Origin, Program};
use crate::front::grammar::{Grammar, Operator};
use crate::support::bnf::{RuleId, Symbol};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use forms::{classify, has_operand};
use levels::Levels;
use rustc_hash::FxHashSet;

/// A branch, with the attribute of the alternative that it comes from.
type Written = (Branch, Option<Operator>);

pub fn compile(grammar: &Grammar, program: &mut Program, changes: &mut Changes, report: &mut Report) {
    if grammar.rules.iter().flat_map(|rule| &rule.alternatives).all(|each| each.operator.is_none()) {
        return;
    }
    let lookahead = Lookahead::new(program);
    let mut rules = Vec::new();
    let mut gathered = FxHashSet::default();
    for id in grammar.rules.ids() {
        let mut gatherer = Gatherer { grammar, program, host: id, taken: FxHashSet::default() };
        let alternatives = gatherer.gather(written(grammar, gatherer.program, id), 0);
        changes.extend(gatherer.taken.iter().map(|&inner| (id, Change::Gathered(inner))));
        gathered.extend(gatherer.taken);
        rules.push((id, alternatives));
    }
    for (id, alternatives) in rules.into_iter().filter(|(id, _)| !gathered.contains(id)) {
        let Some(first) = alternatives.iter().find_map(|(_, operator)| *operator) else { continue };
        if grammar.options.as_written {
            let message = "operator levels need rewriting, which `as_written` turns off";
            let problem = Problem::new(Code::Unsupported, first.span, message);
            report.add(problem.help("drop `as_written`, or write a rule for each level"));
        }
        let rule = &grammar.rules[id];
        let mut forms = Vec::new();
        program.routines[id].branches.clear();
        for (branch, operator) in alternatives {
            forms.extend(classify(program, id, branch, operator, &rule.name, report));
        }
        let levels = Levels::new(&forms, program, report);
        levels.build(program, id, forms, &lookahead, Origin { span: rule.span, choice: Choice::EndRule });
        changes.insert((id, Change::Operators));
    }
}

/// Nothing for an unproductive rule, which a stand-in has replaced.
fn written(grammar: &Grammar, program: &Program, id: RuleId) -> Vec<Written> {
    let branches = program.routines[id].branches.iter().filter(|branch| branch.steps[0].op == Op::Start);
    branches.cloned().zip(grammar.rules[id].alternatives.iter().map(|each| each.operator)).collect()
}

/// Writes out the rules that hold operators of `host`.
struct Gatherer<'a> {
    grammar: &'a Grammar,
    program: &'a mut Program,
    host: RuleId,
    taken: FxHashSet<RuleId>,
}

impl Gatherer<'_> {
    fn gather(&mut self, alternatives: Vec<Written>, depth: usize) -> Vec<Written> {
        let mut all = Vec::new();
        for (branch, operator) in alternatives {
            let inner = self.only_rule(&branch).filter(|&inner| {
                depth < limits::ELEMENT_DEPTH
                    && !self.taken.contains(&inner)
                    && self.holds_operators(inner, operator.is_some())
                    && self.program.can_hoist_guards(&branch)
            });
            let (Some(inner), Some(head)) = (inner, branch.head()) else {
                all.push((branch, operator));
                continue;
            };
            self.taken.insert(inner);
            let spliced = self.program.substitute(&branch, head).into_iter();
            let spliced =
                spliced.zip(written(self.grammar, self.program, inner)).map(|(spliced, (own, level))| {
                    // A level on the outer alternative holds for each operator within it.
                    let passes_on = has_operand(self.program, &own, self.host)
                        || self.only_rule(&own).is_some_and(|rule| self.holds_operators(rule, true));
                    (Branch { origin: own.origin, ..spliced }, level.or(operator.filter(|_| passes_on)))
                });
            all.extend(self.gather(spliced.collect(), depth + 1));
        }
        all
    }

    /// The rule that the branch calls, if it does nothing else and the user wrote that rule.
    fn only_rule(&self, branch: &Branch) -> Option<RuleId> {
        let [Symbol::Rule(rule)] = branch.symbols()[..] else { return None };
        (rule != self.host && self.grammar.rules.get(rule.0 as usize).is_some()).then_some(rule)
    }

    /// Whether `rule` has an operator on the host, or leads to one through alternatives that are one rule each.
    /// A rule with operators on itself keeps them.
    fn holds_operators(&self, rule: RuleId, has_level: bool) -> bool {
        let mut seen = FxHashSet::from_iter([rule]);
        let mut open = vec![(rule, has_level)];
        while let Some((rule, has_level)) = open.pop().filter(|_| seen.len() <= limits::ELEMENT_DEPTH) {
            let alternatives =
                self.program.routines[rule].branches.iter().zip(&self.grammar.rules[rule].alternatives);
            if alternatives
                .clone()
                .any(|(branch, each)| each.operator.is_some() && has_operand(self.program, branch, rule))
            {
                continue;
            }
            for (branch, alternative) in alternatives {
                let has_level = has_level || alternative.operator.is_some();
                if has_level && has_operand(self.program, branch, self.host) {
                    return true;
                }
                open.extend(self.only_rule(branch).filter(|&inner| seen.insert(inner)).zip(Some(has_level)));
            }
        }
        false
    }
}
