//! Left factoring: `α β {1} | α γ {2}` becomes `α (β {1} | γ {2})`.
//!
//! Steps that only some branches take before a shared symbol are delayed past it. That keeps the order of the
//! actions as long as the symbol has none of its own. With `var = NAME {var}` and `label = NAME {label}` written out:
//!
//! ```text
//! s = NAME {var} "," "=" {assign} | NAME {label} "," ":" {jump}
//!
//! s          = NAME "," rest(name)
//! rest(name) = {var} "=" {assign} | {label} ":" {jump}
//! ```
//!
//! `{var}` and `{label}` now run after the `,`, once the next token has told them apart.

use crate::analysis::lookahead::Lookahead;
use crate::analysis::steps::{Branch, Call, CallRole, Guard, Op, Program, Renaming, RoutineKind, Step, Var};
use crate::front::grammar::TypeId;
use crate::support::bnf::RuleId;
use rustc_hash::{FxHashMap, FxHashSet};

/// Branches with their variables numbered in order, so that equal ones compare equal.
type Shape = (Vec<TypeId>, Vec<(Guard, Vec<(Op, Vec<Var>, TypeId)>, Var)>);

/// Branches that start alike but cannot all share are tried in pairs, if there are no more than this.
const MOST_PAIRED: usize = 64;

/// Factors the branches of one rule, and those of the helpers that this makes.
pub struct Factoring<'a> {
    pub program: &'a mut Program,
    pub lookahead: &'a mut Lookahead,
    /// The routine whose FOLLOW comes after all these branches.
    pub root: RuleId,
    /// Meeting the same branches again closes a loop, which is what lets a prefix be of any length.
    known: FxHashMap<Shape, RuleId>,
    /// The helpers that were made, and have not been looked at.
    pub open: Vec<RuleId>,
}

impl<'a> Factoring<'a> {
    pub fn new(program: &'a mut Program, lookahead: &'a mut Lookahead, root: RuleId) -> Self {
        Self { program, lookahead, root, known: FxHashMap::default(), open: vec![root] }
    }

    /// Factors each set of branches that start alike, if one of them `is_wanted`. Says whether there was any.
    pub fn factor_all(&mut self, branches: &mut Vec<Branch>, is_wanted: impl Fn(&Branch) -> bool) -> bool {
        let before = branches.len();
        let mut first = 0;
        while first < branches.len() {
            let alike: Vec<usize> = (first..branches.len())
                .filter(|&other| self.start_alike(&branches[first], &branches[other]))
                .collect();
            // Where one of them has an action in the way, the others may still share.
            let mut sets = vec![alike.clone()];
            if (3..=MOST_PAIRED).contains(&alike.len()) {
                sets.extend(alike[1..].iter().map(|&other| vec![first, other]));
            }
            let factored = sets.into_iter().filter(|set| set.len() > 1).find_map(|set| {
                let chosen: Vec<Branch> = set.iter().map(|&index| branches[index].clone()).collect();
                if chosen.iter().any(&is_wanted) { Some((set, self.factor(chosen)?)) } else { None }
            });
            match factored {
                Some((set, branch)) => {
                    branches[first] = branch;
                    set[1..].iter().rev().for_each(|&index| drop(branches.remove(index)));
                }
                None => first += 1,
            }
        }
        branches.len() < before
    }

    fn start_alike(&self, a: &Branch, b: &Branch) -> bool {
        let (Some(head), Some(other)) = (shareable_head(a), shareable_head(b)) else { return false };
        let excluded = |branch: &Branch| {
            branch.guard.unless.intersection(&self.lookahead.next_tokens(&branch.symbols(), self.root))
        };
        self.same_op(a.steps[head].op, b.steps[other].op, &mut FxHashSet::default())
            && !a.guard.settles_conflicts()
            && !b.guard.settles_conflicts()
            && (a.guard.level, a.guard.nonassoc) == (b.guard.level, b.guard.nonassoc)
            && (a.guard.unless == b.guard.unless || excluded(a) == excluded(b))
    }

    /// For two branches that have not been factored: whether they start with the same routine, which runs any number
    /// of actions. Their own differing actions have to run before those, and no amount of inlining changes that.
    pub fn can_never_share(&self, [a, b]: [&Branch; 2]) -> bool {
        let waiting = |branch: &Branch| -> Vec<Op> {
            let before = branch.steps.iter().map(|step| step.op).take_while(|op| !op.parses());
            before.filter(|op| op.is_ordered()).collect()
        };
        let Some(callee) = a.head_callee().filter(|_| self.start_alike(a, b) && waiting(a) != waiting(b))
        else {
            return false;
        };
        let mut seen = FxHashSet::default();
        let mut open = vec![callee];
        while let Some(routine) = open.pop() {
            let callees = self.program.routines[routine].branches.iter().flat_map(Branch::callees);
            open.extend(callees.filter(|&callee| seen.insert(callee)));
        }
        seen.contains(&callee) && !self.is_silent(callee)
    }

    /// `x*` in two alternatives is two helpers, which count as the same.
    fn same_op(&self, a: Op, b: Op, assumed: &mut FxHashSet<(RuleId, RuleId)>) -> bool {
        let (Op::Call(a), Op::Call(b)) = (a, b) else { return a == b };
        if (a.level, a.role) != (b.level, b.role) {
            return false;
        } else if a.routine == b.routine || !assumed.insert((a.routine, b.routine)) {
            return true;
        }
        let [a, b] = [a, b].map(|call| &self.program.routines[call.routine]);
        if [a.kind, b.kind] != [RoutineKind::Helper; 2]
            || a.branches.len() != b.branches.len()
            || assumed.len() > 64
        {
            return false;
        }
        let prefers_alike =
            a.branches.iter().zip(&b.branches).all(|(a, b)| a.prefer.is_some() == b.prefer.is_some());
        let [a, b] = [a, b].map(|routine| shape(self.program, &routine.params, &routine.branches));
        prefers_alike
            && a.0 == b.0
            && a.1.iter().zip(&b.1).all(|(a, b)| {
                (&a.0, a.1.len(), a.2) == (&b.0, b.1.len(), b.2)
                    && a.1
                        .iter()
                        .zip(&b.1)
                        .all(|(a, b)| (&a.1, a.2) == (&b.1, b.2) && self.same_op(a.0, b.0, assumed))
            })
    }

    /// One branch for all of `rests`, if they can share their first symbol.
    fn factor(&mut self, mut rests: Vec<Branch>) -> Option<Branch> {
        self.lookahead.work += rests.iter().map(|rest| rest.steps.len()).sum::<usize>();
        let mut guard = rests[0].guard.clone();
        guard.unless =
            rests[0].guard.unless.intersection(&self.lookahead.next_tokens(&rests[0].symbols(), self.root));
        let mut shared = Vec::new();
        while let Some((more, shorter)) = self.share_head(&rests) {
            shared.extend(more);
            rests = shorter;
        }
        if shared.is_empty() {
            return None;
        }
        self.share_finishing(&mut rests, &mut shared);

        let origin = rests[0].origin;
        let prefer = rests.iter().find_map(|rest| rest.prefer);
        rests.iter_mut().for_each(|rest| rest.guard = Guard::default());
        let mut seen = FxHashSet::default();
        let args: Vec<Var> =
            rests.iter().flat_map(Branch::free_vars).filter(|&var| seen.insert(var)).collect();
        let level = rests.iter().all(|rest| !rest.passes_level()).then_some(0);
        let call = Call { routine: self.helper(&args, &rests), level, role: CallRole::Plain };
        let result =
            self.program.append(&mut shared, Op::Call(call), args, self.program.routines[self.root].result);
        Some(Branch { guard, steps: shared, result, origin, prefer })
    }

    /// Shares the steps that all branches go on with, such as finishing the same rule.
    ///
    /// Each branch takes the end position again, rather than getting it as a parameter. Otherwise it would differ
    /// from an equal branch that is substituted later, and the two could not share their steps.
    fn share_finishing(&mut self, rests: &mut [Branch], shared: &mut Vec<Step>) {
        let end = self.program.append(shared, Op::End, Vec::new(), TypeId::POSITION);
        for rest in rests.iter_mut() {
            for at in (0..rest.head().unwrap_or(rest.steps.len())).rev() {
                if rest.steps[at].op == Op::End {
                    rest.take_out(at, end);
                }
            }
        }
        let is_shared = |rest: &Branch, first: &Branch| match (rest.steps.first(), first.steps.first()) {
            (Some(step), Some(wanted)) => {
                !step.op.parses() && step.op != Op::Start && self.same_step(step, wanted)
            }
            _ => false,
        };
        while rests.iter().all(|rest| is_shared(rest, &rests[0])) {
            share(rests, |_| 0, shared);
        }
        for rest in rests.iter_mut().filter(|rest| rest.free_vars().any(|var| var == end)) {
            let own = self.program.step(Op::End, Vec::new(), TypeId::POSITION);
            rest.replace(end, own.out);
            rest.steps.insert(0, own);
        }
    }

    fn same_step(&self, a: &Step, b: &Step) -> bool {
        a.op == b.op && a.args == b.args && self.program.vars[a.out] == self.program.vars[b.out]
    }

    /// The steps up to and with the first symbol, and what remains of each branch.
    fn share_head(&mut self, rests: &[Branch]) -> Option<(Vec<Step>, Vec<Branch>)> {
        let head = |rest: &Branch| Some(rest.steps[shareable_head(rest)?].op);
        let heads: Vec<Op> = rests.iter().map(head).collect::<Option<_>>()?;
        if !heads.iter().all(|&head| self.same_op(heads[0], head, &mut FxHashSet::default())) {
            return None;
        }
        let mut rests = rests.to_vec();
        let mut shared = self.hoist_positions(&mut rests);

        // Steps that every branch has, and whose inputs are there, need no delay.
        let mut at = 0;
        while Some(at) != rests[0].head() {
            let wanted = rests[0].steps[at].clone();
            let position_in = |rest: &Branch| {
                let leading = &rest.steps[..rest.head()?];
                let found = leading.iter().position(|step| self.same_step(step, &wanted))?;
                let is_in_the_way = |step: &Step| {
                    wanted.args.contains(&step.out) || step.op.is_ordered() && wanted.op.is_ordered()
                };
                (!leading[..found].iter().any(is_in_the_way)).then_some(found)
            };
            match rests.iter().map(position_in).collect::<Option<Vec<_>>>() {
                Some(matching) if matching[0] == at => {
                    share(&mut rests, |index| matching[index], &mut shared)
                }
                _ => at += 1,
            }
        }

        let positions: Vec<usize> = rests.iter().map(Branch::head).collect::<Option<Vec<_>>>()?;
        let args = &rests[0].steps[positions[0]].args;
        let can_overtake = heads[0].callee().is_none_or(|callee| self.is_silent(callee));
        let can_delay = |(rest, &head): (&Branch, &usize)| {
            rest.steps[head].args == *args
                && rest.steps[..head]
                    .iter()
                    .all(|step| !args.contains(&step.out) && (can_overtake || !step.op.is_ordered()))
        };
        if !rests.iter().zip(&positions).all(can_delay) {
            return None;
        }
        share(&mut rests, |index| positions[index], &mut shared);
        Some((shared, rests))
    }

    /// A position has to be recorded before the shared symbol. Recording one that a branch does not need is harmless.
    fn hoist_positions(&mut self, rests: &mut [Branch]) -> Vec<Step> {
        let hoisted = [Op::Start, Op::End].map(|op| self.program.step(op, Vec::new(), TypeId::POSITION));
        for rest in rests {
            for at in (0..rest.head().unwrap_or(0)).rev() {
                let nodes = rest.steps[..at].iter().filter(|step| matches!(step.op, Op::Node(..))).count();
                match rest.steps[at].op {
                    Op::Start if nodes > 0 => {
                        rest.steps[at].op = Op::Shift(nodes as u16);
                        rest.steps[at].args = vec![hoisted[0].out];
                    }
                    Op::Start => rest.take_out(at, hoisted[0].out),
                    Op::End => rest.take_out(at, hoisted[1].out),
                    _ => {}
                }
            }
        }
        hoisted.into()
    }

    /// Whether nothing in the routine could notice an action that is delayed past it.
    fn is_silent(&self, routine: RuleId) -> bool {
        let mut seen = FxHashSet::default();
        let mut open = vec![routine];
        while let Some(routine) = open.pop() {
            for branch in self.program.routines[routine].branches.iter().filter(|_| !seen.contains(&routine))
            {
                if branch.guard.predicate.is_some() || branch.steps.iter().any(|step| step.op.is_ordered()) {
                    return false;
                }
                open.extend(branch.callees());
            }
            seen.insert(routine);
        }
        true
    }

    fn helper(&mut self, args: &[Var], branches: &[Branch]) -> RuleId {
        let shape = shape(self.program, args, branches);
        if let Some(&known) = self.known.get(&shape) {
            return known;
        }
        let root = &self.program.routines[self.root];
        let (id, params) = self.program.helper(root.owner, &shape.0, root.result);
        let renaming = || args.iter().copied().zip(params.iter().copied());
        self.program.routines[id].branches =
            branches.iter().map(|branch| self.program.copy(branch, renaming())).collect();
        self.lookahead.push(branches.iter().map(Branch::symbols).collect());
        self.known.insert(shape, id);
        self.open.push(id);
        id
    }
}

/// The position of the first symbol, unless it is a right operand, which `lookahead` expects in its operator's branch.
pub fn shareable_head(branch: &Branch) -> Option<usize> {
    let head = branch.head().filter(|&head| branch.steps[head].op.symbol().is_some())?;
    let next = branch.steps[head + 1..].iter().find(|step| matches!(step.op, Op::Match(_) | Op::Call(_)));
    next.is_none_or(|next| !next.op.is_resume()).then_some(head)
}

/// Moves one step of each branch, all the same, to `shared`.
fn share(rests: &mut [Branch], position: impl Fn(usize) -> usize, shared: &mut Vec<Step>) {
    let step = rests[0].steps[position(0)].clone();
    rests.iter_mut().enumerate().for_each(|(index, rest)| rest.take_out(position(index), step.out));
    shared.push(step);
}

fn shape(program: &Program, params: &[Var], branches: &[Branch]) -> Shape {
    let shapes = branches.iter().map(|branch| {
        let defined = params.iter().copied().chain(branch.steps.iter().map(|step| step.out));
        let numbers: Renaming = defined.zip((0..).map(Var)).collect();
        let steps = branch.steps.iter().map(|step| {
            (step.op, step.args.iter().map(|arg| numbers[arg]).collect(), program.vars[step.out])
        });
        (branch.guard.clone(), steps.collect(), numbers[&branch.result])
    });
    (program.types_of(params), shapes.collect())
}
