//! Liveness analysis. A value that nothing uses is not built, though its actions still run.

use crate::analysis::steps::{Branch, Op, Program, Renaming, Step, Var};
use crate::front::grammar::TypeId;
use crate::support::bnf::RuleId;
use crate::support::graph::{self, Graph};
use crate::support::ids::{Id, IdVec};

pub struct Flow {
    /// Whether each variable is live. The result of each routine counts as one more variable, numbered after the real
    /// ones.
    live: IdVec<Var, bool>,
    vars: usize,
    goal: Goal,
}

/// What is built.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Values,
    Tree,
    Nothing,
}

impl Flow {
    pub fn of_values(program: &Program) -> Self {
        Self::new(program, Goal::Values)
    }

    /// The positions that the nodes of a tree need.
    pub fn of_tree(program: &Program) -> Self {
        Self::new(program, Goal::Tree)
    }

    pub fn of_nothing(program: &Program) -> Self {
        Self::new(program, Goal::Nothing)
    }

    fn new(program: &Program, goal: Goal) -> Self {
        let mut flow = Self { live: IdVec::default(), vars: program.vars.len(), goal };
        let mut needs: Graph<Var> = IdVec::filled(Vec::new(), flow.vars + program.routines.len());
        let mut roots: Vec<Var> = program
            .entries
            .iter()
            .filter(|_| goal == Goal::Values)
            .map(|&entry| flow.result_of(entry))
            .collect();
        for id in program.reachable() {
            for branch in &program.routines[id].branches {
                needs[flow.result_of(id)].push(branch.result);
                for step in &branch.steps {
                    if let Some(callee) = step.op.callee() {
                        needs[step.out].push(flow.result_of(callee));
                        program.routines[callee]
                            .params
                            .iter()
                            .zip(&step.args)
                            .for_each(|(&param, &arg)| needs[param].push(arg));
                    } else if flow.always_runs(step.op) {
                        roots.extend(&step.args);
                    } else {
                        needs[step.out].extend(&step.args);
                    }
                }
            }
        }
        // A `()` is never live, since it can be written wherever it is needed.
        let types = program.vars.iter().copied().chain(program.routines.iter().map(|routine| routine.result));
        let is_unit: IdVec<Var, bool> = types.map(|ty| ty == TypeId::UNIT).collect();
        roots.retain(|&var| !is_unit[var]);
        needs.iter_mut().for_each(|needed| needed.retain(|&var| !is_unit[var]));
        flow.live = graph::reachable(&needs, roots);
        flow
    }

    fn result_of(&self, routine: RuleId) -> Var {
        Var::new(self.vars + routine.index())
    }

    fn always_runs(&self, op: Op) -> bool {
        match self.goal {
            Goal::Values => op.runs_user_code(),
            Goal::Tree => matches!(op, Op::Node(..) | Op::Front),
            Goal::Nothing => false,
        }
    }

    pub fn is_live(&self, var: Var) -> bool {
        self.live[var]
    }

    /// Whether the routine returns a value. It does so for all callers if any of them needs it.
    pub fn gives(&self, routine: RuleId) -> bool {
        self.live[self.result_of(routine)]
    }

    pub fn params(&self, program: &Program, routine: RuleId) -> Vec<Var> {
        program.routines[routine].params.iter().copied().filter(|&param| self.is_live(param)).collect()
    }

    /// The branch with only the steps that run, and only the arguments that callees take.
    /// `Push` changes its list in place: its output is the same variable.
    pub fn project(&self, program: &Program, branch: &Branch) -> Branch {
        let mut renamed = Renaming::default();
        let mut steps = Vec::new();
        for step in branch
            .steps
            .iter()
            .filter(|step| step.op.parses() || self.always_runs(step.op) || self.is_live(step.out))
        {
            let mut args: Vec<Var> = step.args.iter().map(|arg| *renamed.get(arg).unwrap_or(arg)).collect();
            if let Some(callee) = step.op.callee() {
                let mut params = program.routines[callee].params.iter();
                args.retain(|_| params.next().is_some_and(|&param| self.is_live(param)));
            }
            let is_same_position = matches!(step.op, Op::Shift(_)) && self.goal != Goal::Tree;
            if is_same_position || step.op == Op::Push {
                renamed.insert(step.out, args[0]);
            }
            let out = *renamed.get(&step.out).unwrap_or(&step.out);
            steps.extend((!is_same_position).then_some(Step { op: step.op, args, out }));
        }
        let result = *renamed.get(&branch.result).unwrap_or(&branch.result);
        Branch { guard: branch.guard.clone(), steps, result, ..*branch }
    }

    /// Whether a branch of `routine`, after `project`, ends in a tail call: one whose result is returned unchanged.
    pub fn ends_with_result(&self, routine: RuleId, branch: &Branch) -> bool {
        let Some((last, callee)) = branch.steps.last().and_then(|last| Some((last, last.op.callee()?)))
        else {
            return false;
        };
        self.gives(routine) == self.gives(callee) && (!self.gives(routine) || last.out == branch.result)
    }
}
