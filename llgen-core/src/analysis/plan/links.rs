//! Classifies calls: which are tail calls that run as a loop, and which count towards `max_depth`.
//!
//! Routines that call one another as their last symbol form a *group*, which runs as a loop. Of the other calls, enough
//! are marked as nesting that every cycle of calls has one. No more are marked, so that one level of brackets counts
//! once, however many rules it passes through.

use super::Flow;
use crate::analysis::steps::{self, Program, Step, Var};
use crate::support::bnf::{RuleId, Shortest};
use crate::support::budget::Budget;
use crate::support::graph::{self, Graph};
use crate::support::ids::IdVec;
use crate::support::work;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Plain,
    /// It counts towards `max_depth`.
    Nested,
    /// A tail call within a group.
    Jump,
    /// A call within a group that only actions follow. Their arguments are saved on an explicit stack.
    Deferred,
}

pub struct Links {
    /// By the call's variable.
    links: FxHashMap<Var, Link>,
    pub groups: Vec<Vec<RuleId>>,
    /// Whether each routine can be active twice at once.
    pub is_recursive: IdVec<RuleId, bool>,
}

struct Site {
    caller: RuleId,
    callee: RuleId,
    call: Var,
    /// The link if caller and callee are in one group. `None` if something is parsed after the call.
    as_last: Option<Link>,
    /// 1 if a token must follow the call, 2 if one must also precede it, and otherwise 0. Calls that look like the
    /// inside of brackets are the preferred ones to count as nesting.
    enclosure: u8,
}

impl Links {
    pub fn new(program: &Program, values: &Flow, shortest: &Shortest) -> Self {
        let sites = sites(program, values, shortest);
        let mut last_calls: Graph<RuleId> = program.routines.map(|_| Vec::new());
        sites
            .iter()
            .filter(|site| site.as_last.is_some())
            .for_each(|site| last_calls[site.caller].push(site.callee));
        let groups = graph::cycles(&last_calls);
        let mut leader: IdVec<RuleId, RuleId> = program.routines.ids().collect();
        groups.iter().for_each(|group| group.iter().for_each(|&member| leader[member] = group[0]));

        let mut links = FxHashMap::default();
        let mut others = Vec::new();
        for site in sites {
            let (caller, callee) = (leader[site.caller], leader[site.callee]);
            match site.as_last.filter(|_| caller == callee) {
                Some(link) => _ = links.insert(site.call, link),
                None => others.push(Site { caller, callee, ..site }),
            }
        }
        others.sort_by_key(|site| site.enclosure);
        let nests = nesting(&others, program.routines.len());
        links.extend(
            others
                .iter()
                .zip(nests)
                .map(|(site, nests)| (site.call, if nests { Link::Nested } else { Link::Plain })),
        );

        let mut is_recursive = program.routines.map(|_| false);
        graph::cycles(&program.calls()).into_iter().flatten().for_each(|id| is_recursive[id] = true);
        Self { links, groups, is_recursive }
    }

    pub fn of(&self, call: Var) -> Link {
        self.links[&call]
    }
}

fn sites(program: &Program, values: &Flow, shortest: &Shortest) -> Vec<Site> {
    let mut sites = Vec::new();
    let reads = |steps: &[Step]| {
        steps.iter().filter_map(|step| step.op.symbol()).any(|symbol| !shortest.is_nullable(symbol))
    };
    for caller in program.reachable() {
        for branch in program.routines[caller].branches.iter().map(|branch| values.project(program, branch)) {
            for (at, step) in branch.steps.iter().enumerate() {
                let Some(callee) = step.op.callee() else { continue };
                let rest = &branch.steps[at + 1..];
                let is_jump = rest.is_empty() && values.ends_with_result(caller, &branch);
                let is_last = steps::symbols(rest).is_empty();
                let as_last = is_last.then_some(if is_jump { Link::Jump } else { Link::Deferred });
                let enclosure = if reads(rest) { 1 + u8::from(reads(&branch.steps[..at])) } else { 0 };
                sites.push(Site { caller, callee, call: step.out, as_last, enclosure });
            }
        }
    }
    sites
}

/// Which calls count as nesting. Taken in order, a call counts if it would close a cycle of calls that do not count.
fn nesting(sites: &[Site], routines: usize) -> Vec<bool> {
    let mut all: Graph<RuleId> = IdVec::filled(Vec::new(), routines);
    sites.iter().for_each(|site| all[site.caller].push(site.callee));
    let mut component = all.map(|_| 0);
    graph::components(&all)
        .into_iter()
        .enumerate()
        .for_each(|(index, members)| members.into_iter().for_each(|id| component[id] = index));

    let mut plain: Graph<RuleId> = all.map(|_| Vec::new());
    let mut visited = all.map(|_| usize::MAX);
    let mut budget = Budget::new(work::NESTING);
    let mut open = Vec::new();
    let exact = sites.iter().enumerate().map(|(index, site)| {
        if component[site.caller] != component[site.callee] {
            return Some(false);
        }
        open.clear();
        open.push(site.callee);
        while let Some(id) = open.pop().filter(|_| visited[site.caller] != index) {
            if std::mem::replace(&mut visited[id], index) != index {
                for &callee in &plain[id] {
                    open.push(callee);
                }
            }
            budget.try_spend(1).ok()?;
        }
        let nests = visited[site.caller] == index;
        plain[site.caller].extend((!nests).then_some(site.callee));
        Some(nests)
    });
    // Past the budget, the back edges of a depth-first search are used, which may count one level twice.
    exact.collect::<Option<Vec<_>>>().unwrap_or_else(|| {
        let mut finished = all.map(|_| 0);
        graph::post_order(&all, all.ids())
            .into_iter()
            .enumerate()
            .for_each(|(order, id)| finished[id] = order);
        sites.iter().map(|site| finished[site.callee] >= finished[site.caller]).collect()
    })
}
