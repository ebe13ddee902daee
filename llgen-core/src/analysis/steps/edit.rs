//! Making, copying and splicing branches.

use super::{Branch, Guard, Op, Origin, Program, Routine, RoutineKind, Step, Var};
use crate::front::grammar::TypeId;
use crate::support::bnf::RuleId;
use rustc_hash::{FxHashMap, FxHashSet};

pub type Renaming = FxHashMap<Var, Var>;

impl Branch {
    pub fn new(steps: Vec<Step>, result: Var, origin: Origin) -> Self {
        Self { guard: Guard::default(), steps, result, origin, prefer: None }
    }

    /// Makes the steps that used `old` use `new`.
    pub fn replace(&mut self, old: Var, new: Var) {
        let uses = self.steps.iter_mut().flat_map(|step| &mut step.args).chain([&mut self.result]);
        uses.filter(|var| **var == old).for_each(|var| *var = new);
    }

    /// Removes a step, and makes the users of its value use `var`.
    pub fn take_out(&mut self, at: usize, var: Var) {
        let step = self.steps.remove(at);
        self.replace(step.out, var);
    }

    /// The variables that it uses but does not set, in order of use.
    pub fn free_vars(&self) -> impl Iterator<Item = Var> {
        let mut seen: FxHashSet<Var> = self.steps.iter().map(|step| step.out).collect();
        self.steps
            .iter()
            .flat_map(|step| step.args.iter().copied())
            .chain([self.result])
            .filter(move |&var| seen.insert(var))
    }

    /// Whether it calls anything at the routine's own precedence level.
    pub fn passes_level(&self) -> bool {
        self.steps.iter().any(|step| matches!(step.op, Op::Call(call) if call.level.is_none()))
    }
}

impl Program {
    pub fn step(&mut self, op: Op, args: Vec<Var>, ty: TypeId) -> Step {
        Step { op, args, out: self.vars.push(ty) }
    }

    /// Appends a step, and gives its variable.
    pub fn append(&mut self, steps: &mut Vec<Step>, op: Op, args: Vec<Var>, ty: TypeId) -> Var {
        steps.push(self.step(op, args, ty));
        steps[steps.len() - 1].out
    }

    /// A helper without branches yet, and its parameters.
    pub fn helper(&mut self, owner: RuleId, params: &[TypeId], result: TypeId) -> (RuleId, Vec<Var>) {
        let params: Vec<Var> = params.iter().map(|&ty| self.vars.push(ty)).collect();
        let routine = Routine {
            owner,
            original: self.routines.next_id(),
            kind: RoutineKind::Helper,
            params: params.clone(),
            result,
            branches: Vec::new(),
        };
        (self.routines.push(routine), params)
    }

    pub fn types_of(&self, vars: &[Var]) -> Vec<TypeId> {
        vars.iter().map(|&var| self.vars[var]).collect()
    }

    /// A copy of the branch that assigns to fresh variables. Its free variables are renamed by `renaming`.
    pub fn copy(&mut self, branch: &Branch, renaming: impl IntoIterator<Item = (Var, Var)>) -> Branch {
        let mut copy: Branch = branch.clone();
        let mut renaming: Renaming = renaming.into_iter().collect();
        let renamed = |var: &mut Var, renaming: &Renaming| *var = renaming.get(var).copied().unwrap_or(*var);
        for step in &mut copy.steps {
            step.args.iter_mut().for_each(|arg| renamed(arg, &renaming));
            let out = self.vars.push(self.vars[step.out]);
            renaming.insert(std::mem::replace(&mut step.out, out), out);
        }
        renamed(&mut copy.result, &renaming);
        copy
    }

    pub fn copy_routine(&mut self, id: RuleId) -> RuleId {
        let original = self.routines[id].clone();
        let params: Vec<Var> =
            original.params.iter().map(|&param| self.vars.push(self.vars[param])).collect();
        let renaming = || original.params.iter().copied().zip(params.iter().copied());
        let branches = original.branches.iter().map(|branch| self.copy(branch, renaming())).collect();
        self.routines.push(Routine { params, branches, ..original })
    }

    /// Inlines the call at step `at`, which gives one branch for each of the callee's branches.
    ///
    /// The callee's guards move to the front, so a callee that has any may only be substituted at the head.
    pub fn substitute(&mut self, branch: &Branch, at: usize) -> Vec<Branch> {
        let Op::Call(call) = branch.steps[at].op else { return vec![branch.clone()] };
        let callee = self.routines[call.routine].clone();
        let spliced = callee.branches.iter().map(|inner| {
            let mut outer = self.copy(branch, []);
            let mut inner = self.copy(inner, callee.params.iter().copied().zip(outer.steps[at].args.clone()));
            for step in &mut inner.steps {
                if let Op::Call(nested) = &mut step.op {
                    nested.level = nested.level.or(call.level);
                }
            }
            outer.take_out(at, inner.result);
            outer.steps.splice(at..at, inner.steps);
            outer.guard.predicate = outer.guard.predicate.or(inner.guard.predicate);
            outer.guard.tried = outer.guard.tried.or(inner.guard.tried);
            outer.guard.unless.add_all(&inner.guard.unless);
            outer.prefer = outer.prefer.or(inner.prefer);
            outer
        });
        spliced.collect()
    }

    /// As `substitute`, but each result has the origin of the callee's branch, so reports name that choice.
    pub fn substitute_with_origins(&mut self, branch: &Branch, at: usize) -> Vec<Branch> {
        let mut spliced = self.substitute(branch, at);
        if let Some(callee) = branch.steps[at].op.callee() {
            for (outer, inner) in spliced.iter_mut().zip(&self.routines[callee].branches) {
                outer.origin = inner.origin;
            }
        }
        spliced
    }

    /// Whether the predicates and `#[try]`s of the routine at the head could be tested at the branch's start.
    pub fn can_hoist_guards(&self, branch: &Branch) -> bool {
        let (Some(head), Some(callee)) = (branch.head(), branch.head_callee()) else { return false };
        let runs_code_first = branch.steps[..head].iter().any(|step| step.op.runs_user_code());
        self.routines[callee].branches.iter().all(|inner| {
            (inner.guard.predicate.is_none() || branch.guard.predicate.is_none() && !runs_code_first)
                && (inner.guard.tried.is_none() || branch.guard.tried.is_none())
        })
    }
}
