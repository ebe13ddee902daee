//! Left recursion to loops, by the left-corner transformation.
//!
//! To parse a *goal* among rules that start with one another, parse an alternative that starts with none of them.
//! Then, having an X, either stop if X is the goal, or go on with the rest of an alternative that starts with X.
//! The value so far, and where it started, are the loop's parameters.
//!
//! ```text
//! path = path "." NAME {field} | NAME {name};
//!
//! path           = NAME {name} having(value)
//! having(so_far) = "." NAME {field} having(value) | ()
//! ```

use super::{Change, Changes, stand_in};
use crate::analysis::steps::{Branch, Choice, Op, Origin, Program, RoutineKind, Var};
use crate::front::grammar::{Grammar, TypeId};
use crate::support::bnf::{RuleId, Shortest, Symbol};
use crate::support::budget::Budget;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::graph::{self, Graph};
use crate::support::ids::IdVec;
use crate::support::work;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

pub fn remove(grammar: &Grammar, program: &mut Program, changes: &mut Changes, report: &mut Report) {
    let bnf = program.bnf();
    let shortest = Shortest::new(&bnf);
    let left_calls = bnf.left_calls(&shortest);
    for members in graph::cycles(&left_calls) {
        let cycle = Cycle { grammar, members: &members, shortest: &shortest, left_calls: &left_calls };
        let refusal = match cycle.obstacle(program, changes) {
            Some(problem) => Some(problem),
            None if grammar.options.as_written => {
                Some(cycle.problem(program).help("drop `as_written`, and llgen turns it into a loop"))
            }
            None => cycle.transform(program).err(),
        };
        if let Some(problem) = refusal {
            report.add(problem);
            cycle.patch(program);
        } else {
            changes.extend(
                members.iter().map(|&member| (program.routines[member].owner, Change::LeftRecursion)),
            );
        }
    }
}

/// The branch without the call at its head, which gave `value` from `start` on.
pub fn without_left_corner(mut branch: Branch, start: Var, value: Var) -> Branch {
    let Some(head) = branch.head() else { return branch };
    branch.take_out(head, value);
    for at in (0..head).rev() {
        if branch.steps[at].op == Op::Start {
            branch.take_out(at, start);
        }
    }
    branch
}

/// Routines that can all start with one another.
struct Cycle<'a> {
    grammar: &'a Grammar,
    members: &'a [RuleId],
    shortest: &'a Shortest,
    left_calls: &'a Graph<RuleId>,
}

impl Cycle<'_> {
    fn has(&self, routine: Option<RuleId>) -> bool {
        routine.is_some_and(|routine| self.members.binary_search(&routine).is_ok())
    }

    fn branches<'p>(&self, program: &'p Program) -> impl Iterator<Item = (RuleId, &'p Branch)> {
        self.members
            .iter()
            .flat_map(|&member| program.routines[member].branches.iter().map(move |branch| (member, branch)))
    }

    /// The report of a shortest cycle, in the user's names.
    fn problem(&self, program: &Program) -> Problem {
        let name = |routine: RuleId| self.grammar.rules[program.routines[routine].owner].name.as_str();
        let cycle = graph::shortest_cycle(self.left_calls, self.members[0]).unwrap_or_default();
        let rules = cycle.iter().filter(|&&routine| program.routines[routine].kind == RoutineKind::Rule);
        let mut names: Vec<&str> = rules.map(|&rule| name(rule)).collect();
        names.push(name(self.members[0]));
        let mut problem = Problem::unplaced(Code::LeftRecursion, format!("`{}` is left-recursive", names[0]));
        let steps = cycle
            .iter()
            .zip(cycle.iter().cycle().skip(1))
            .filter(|&(&from, _)| program.routines[from].kind == RoutineKind::Rule);
        for ((&from, &to), next) in steps.zip(&names[1..]).take(8) {
            let leads =
                |branch: &&Branch| self.shortest.leading(&branch.symbols()).contains(&Symbol::Rule(to));
            let span = program.routines[from]
                .branches
                .iter()
                .find(leads)
                .map_or(self.grammar.rules[from].span, |branch| branch.origin.span);
            problem = problem.also(span, format!("`{}` can start with `{next}`", name(from)));
        }
        if problem.labels.is_empty() {
            problem = problem.also(self.grammar.rules[program.routines[self.members[0]].owner].span, "");
        }
        problem.note(format!("the cycle is {}", names.join(" -> ")))
    }

    fn obstacle(&self, program: &Program, changes: &Changes) -> Option<Problem> {
        let is_hidden = |branch: &Branch| {
            self.shortest.leading(&branch.symbols()).iter().skip(1).any(|symbol| self.has(symbol.rule()))
        };
        if let Some((_, branch)) = self.branches(program).find(|(_, branch)| is_hidden(branch)) {
            return Some(
                self.problem(program)
                    .also(
                        branch.origin.span,
                        "here the recursion comes after something that can match nothing",
                    )
                    .note("no parser can tell how many times that empty part comes before the first token")
                    .help("make that part mandatory, or move it to the right of the recursion"),
            );
        }
        let only_member = |(member, branch): (RuleId, &Branch)| {
            let callee = branch.head_callee().filter(|&callee| self.has(Some(callee)));
            callee
                .filter(|_| self.shortest.all_nullable(branch.symbols().get(1..).unwrap_or_default()))
                .map(|callee| (member, callee))
        };
        let mut derives: Graph<RuleId> = IdVec::filled(Vec::new(), self.members.len());
        let local = |routine: RuleId| RuleId(self.members.partition_point(|&member| member < routine) as u32);
        self.branches(program)
            .filter_map(only_member)
            .for_each(|(member, callee)| derives[local(member)].push(local(callee)));
        if !graph::cycles(&derives).is_empty() {
            return Some(
                self.problem(program)
                    .note("it can derive just itself, so whatever it matches has endlessly many trees")
                    .help("make some alternative on the cycle read a token after the recursion"),
            );
        }
        let has_levels =
            |&&member: &&RuleId| changes.contains(&(program.routines[member].owner, Change::Operators));
        self.members.iter().find(has_levels).map(|&member| {
            let name = &self.grammar.rules[program.routines[member].owner].name;
            self.problem(program)
                .note(format!("`{name}` has operator levels, and this recursion has no level among them"))
                .help(format!("give the alternative that starts with `{name}` a level, such as `#[prec(N)]`, and let `{name}` have it or its rule as an alternative"))
        })
    }

    /// Puts a token of its own in front of each branch, which ends the recursion and hides no other problem.
    fn patch(&self, program: &mut Program) {
        for &member in self.members {
            for index in 0..program.routines[member].branches.len() {
                let step = stand_in(self.grammar, program);
                program.routines[member].branches[index].steps.insert(0, step);
            }
        }
    }

    fn transform(&self, program: &mut Program) -> Result<(), Problem> {
        let mut rules = self.members.to_vec();
        rules.retain(|&id| program.routines[id].kind == RoutineKind::Rule);
        let mut budget = Budget::new(work::LEFT_RECURSION);
        // The alternatives that start with each rule, and under `None` the others.
        let mut corners: BTreeMap<Option<RuleId>, Vec<(RuleId, Branch)>> = BTreeMap::new();
        for &rule in &rules {
            let is_helper = |program: &Program, callee: RuleId| {
                self.has(Some(callee)) && program.routines[callee].kind != RoutineKind::Rule
            };
            let written = program.routines[rule].branches.clone();
            for branch in self.write_out(program, written, &mut budget, is_helper)? {
                let corner = branch.head_callee().filter(|&callee| self.has(Some(callee)));
                // What stood before the recursion matched nothing, in this form of the alternative.
                let is_member = |symbol: &Symbol| symbol.rule().is_some_and(|rule| rules.contains(&rule));
                if corner.is_none() && self.shortest.leading(&branch.symbols()).iter().any(is_member) {
                    let help = "write the alternative so that the recursion comes first";
                    return Err(self.problem(program).help(help));
                }
                corners.entry(corner).or_default().push((rule, branch));
            }
        }

        let size: usize = corners.values().map(Vec::len).sum();
        let mut goals = Vec::new();
        for &goal in &rules {
            budget.try_spend(size).map_err(|_| self.too_large(program))?;
            goals.push((goal, self.climb(program, goal, &rules, &corners, &mut budget)?));
        }
        goals.into_iter().for_each(|(goal, branches)| program.routines[goal].branches = branches);
        Ok(())
    }

    /// The branches of `goal`.
    fn climb(
        &self,
        program: &mut Program,
        goal: RuleId,
        rules: &[RuleId],
        corners: &BTreeMap<Option<RuleId>, Vec<(RuleId, Branch)>>,
        budget: &mut Budget,
    ) -> Result<Vec<Branch>, Problem> {
        let ty = program.routines[goal].result;
        let having: FxHashMap<RuleId, (RuleId, Vec<Var>)> = rules
            .iter()
            .map(|&rule| (rule, program.helper(goal, &[TypeId::POSITION, program.routines[rule].result], ty)))
            .collect();
        let mut leaves = Vec::new();
        for (corner, branches) in corners {
            for (rule, branch) in branches {
                let mut branch = program.copy(branch, []);
                let mut start = branch.steps[0].out;
                if let Some((_, params)) = corner.map(|corner| &having[&corner]) {
                    branch = without_left_corner(branch, params[0], params[1]);
                    start = params[0];
                }
                branch.result = program.append(
                    &mut branch.steps,
                    Op::call(having[rule].0),
                    vec![start, branch.result],
                    ty,
                );
                match corner {
                    Some(corner) => program.routines[having[corner].0].branches.push(branch),
                    None => leaves.push(branch),
                }
            }
        }
        let (last, params) = &having[&goal];
        let end = Origin { span: self.grammar.rules[goal].span, choice: Choice::EndRule };
        program.routines[*last].branches.push(Branch::new(Vec::new(), params[1], end));

        // With `A = B`, a parsed B is also an A. Their loops become one decision, so `#[prefer]` can settle it.
        let loops: Vec<RuleId> = rules.iter().map(|rule| having[rule].0).collect();
        for &routine in &loops {
            let branches = program.routines[routine].branches.clone();
            program.routines[routine].branches =
                self.write_out(program, branches, budget, |_, callee| loops.contains(&callee))?;
        }
        Ok(leaves)
    }

    /// Inlines the call at the head of each branch, repeatedly, while `is_chosen` holds for the callee.
    fn write_out(
        &self,
        program: &mut Program,
        mut open: Vec<Branch>,
        budget: &mut Budget,
        is_chosen: impl Fn(&Program, RuleId) -> bool,
    ) -> Result<Vec<Branch>, Problem> {
        open.reverse();
        let mut done = Vec::new();
        while let Some(branch) = open.pop() {
            let (Some(head), Some(callee)) =
                (branch.head(), branch.head_callee().filter(|&callee| is_chosen(program, callee)))
            else {
                done.push(branch);
                continue;
            };
            budget.try_spend(program.routines[callee].branches.len()).map_err(|_| self.too_large(program))?;
            if !program.can_hoist_guards(&branch) {
                return Err(self
                    .problem(program)
                    .also(
                        branch.origin.span,
                        "a predicate or `#[try]` on the cycle would have to be tested before this alternative's own",
                    )
                    .help("make the recursion direct, or move that test"));
            }
            open.extend(program.substitute_with_origins(&branch, head).into_iter().rev());
        }
        Ok(done)
    }

    fn too_large(&self, program: &Program) -> Problem {
        self.problem(program)
            .note(format!("removing it would take more than {} alternatives", work::LEFT_RECURSION))
            .help("break the cycle, so that fewer rules start with one another")
    }
}
