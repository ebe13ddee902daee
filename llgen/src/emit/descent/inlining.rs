//! Which helpers are written inside their caller, which become loops, and which groups need a driver.

use crate::analysis::plan::{Link, Plan};
use crate::analysis::steps::{Branch, RoutineKind, Var};
use crate::front::grammar::TypeId;
use crate::support::bnf::RuleId;
use crate::support::graph;
use crate::support::ids::IdVec;
use crate::support::sorted::sorted_unique;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// How deeply inlined helpers may be nested in one function.
const DEEPEST: usize = 6;

pub struct Inlining {
    /// The caller that each inlined helper is written in, and how it is called there.
    hosts: FxHashMap<RuleId, (RuleId, Link)>,
    /// The routines that tail-call themselves, directly or from a helper inlined in them. They become loops.
    loops: FxHashSet<RuleId>,
    pub drivers: Vec<Driver>,
    driver_of: FxHashMap<RuleId, usize>,
}

/// Functions that tail-call one another. Each returns the next one to run to their driver loop, so none recurses.
pub struct Driver {
    pub members: Vec<RuleId>,
    /// The calls after which something is left to do, sorted.
    pub deferred: Vec<Deferred>,
    /// The types that the members return.
    pub results: BTreeSet<TypeId>,
    /// The types in the `…Next` enum: `results`, and those of the members' parameters.
    pub carried: BTreeSet<TypeId>,
    /// The types in the `…Rest` enum: those of the values that are saved across deferred calls.
    pub waiting: BTreeSet<TypeId>,
}

impl Driver {
    fn new(plan: &Plan, members: Vec<RuleId>, mut deferred: Vec<Deferred>) -> Self {
        let program = &plan.program;
        deferred.sort_by_key(|each| each.call);
        let results: BTreeSet<TypeId> = members.iter().map(|&member| given_type(plan, member)).collect();
        let params =
            members.iter().flat_map(|&member| program.types_of(&plan.values.params(program, member)));
        let carried = params.chain(results.iter().copied()).collect();
        let waiting = deferred.iter().flat_map(|each| program.types_of(&each.waiting)).collect();
        Self { members, deferred, results, carried, waiting }
    }

    pub fn position_of(&self, call: Var) -> usize {
        self.deferred.partition_point(|each| each.call < call)
    }
}

pub struct Deferred {
    pub call: Var,
    pub callee: RuleId,
    /// The variables that are saved while the callee runs.
    pub waiting: Vec<Var>,
    /// Whether the caller's precedence level is saved too.
    pub keeps_level: bool,
}

impl Inlining {
    pub fn new(plan: &Plan) -> Self {
        let program = &plan.program;
        let mut callers: IdVec<RuleId, Vec<(RuleId, Link)>> = program.routines.map(|_| Vec::new());
        for &id in plan.choices.keys() {
            for step in program.routines[id].branches.iter().flat_map(|branch| &branch.steps) {
                if let Some(callee) = step.op.callee() {
                    callers[callee].push((id, plan.links.of(step.out)));
                }
            }
        }
        let mut inlining = Self {
            hosts: FxHashMap::default(),
            loops: FxHashSet::default(),
            drivers: Vec::new(),
            driver_of: FxHashMap::default(),
        };
        let mut depths = program.routines.map(|_| 0);
        for id in graph::post_order(&program.calls(), program.entries.iter().copied()) {
            let (inside, outside): (Vec<_>, Vec<_>) = callers[id]
                .iter()
                .partition(|&&(caller, link)| link == Link::Jump && inlining.ends(caller, id));
            inlining.loops.extend((!inside.is_empty()).then_some(id));
            let can_inline = program.routines[id].kind == RoutineKind::Helper && depths[id] < DEEPEST;
            if let ([(host, link @ (Link::Plain | Link::Nested | Link::Jump))], true) =
                (outside.as_slice(), can_inline)
            {
                inlining.hosts.insert(id, (*host, *link));
                depths[*host] = depths[*host].max(depths[id] + 1);
            }
        }
        for group in &plan.links.groups {
            let members: Vec<RuleId> = group.iter().copied().filter(|&id| !inlining.is_inlined(id)).collect();
            let branches = group
                .iter()
                .flat_map(|&id| program.routines[id].branches.iter().map(move |branch| (id, branch)));
            let deferred: Vec<Deferred> =
                branches.filter_map(|(id, branch)| deferred(plan, id, branch)).collect();
            if members.len() > 1 || !deferred.is_empty() {
                for member in &members {
                    inlining.driver_of.insert(*member, inlining.drivers.len());
                    inlining.loops.remove(member);
                }
                inlining.drivers.push(Driver::new(plan, members, deferred));
            }
        }
        inlining
    }

    /// Whether `inner` is `outer`, or is inlined in it in tail position.
    fn ends(&self, inner: RuleId, outer: RuleId) -> bool {
        let host =
            |id: &RuleId| self.hosts.get(id).filter(|(_, link)| *link == Link::Jump).map(|&(host, _)| host);
        std::iter::successors(Some(inner), host).any(|id| id == outer)
    }

    pub fn is_inlined(&self, id: RuleId) -> bool {
        self.hosts.contains_key(&id)
    }

    pub fn is_loop(&self, id: RuleId) -> bool {
        self.loops.contains(&id)
    }

    pub fn driver_of(&self, id: RuleId) -> Option<usize> {
        self.driver_of.get(&id).copied()
    }
}

fn deferred(plan: &Plan, routine: RuleId, branch: &Branch) -> Option<Deferred> {
    let mut rest = plan.values.project(&plan.program, branch);
    let at = rest
        .steps
        .iter()
        .position(|step| step.op.callee().is_some() && plan.links.of(step.out) == Link::Deferred)?;
    let call = rest.steps.drain(..=at).next_back()?;
    // `Push` changes its list in place, so the list still has to be saved and does not count as defined here.
    let defined: FxHashSet<Var> = rest
        .steps
        .iter()
        .filter(|step| !step.args.contains(&step.out))
        .map(|step| step.out)
        .chain([call.out])
        .collect();
    let used = rest
        .steps
        .iter()
        .flat_map(|step| step.args.iter().copied())
        .chain(plan.values.gives(routine).then_some(rest.result));
    let waiting = sorted_unique(used.filter(|var| !defined.contains(var) && plan.values.is_live(*var)));
    Some(Deferred { call: call.out, callee: call.op.callee()?, waiting, keeps_level: rest.passes_level() })
}

pub fn given_type(plan: &Plan, id: RuleId) -> TypeId {
    if plan.values.gives(id) { plan.program.routines[id].result } else { TypeId::UNIT }
}

pub fn takes_level(plan: &Plan, id: RuleId) -> bool {
    let routine = &plan.program.routines[id];
    matches!(routine.kind, RoutineKind::Operators(_)) || routine.branches.iter().any(Branch::passes_level)
}
