//! Checks that the parser cannot loop, or take very many steps, without reading input.

use super::explore::{CallId, Model, RunId};
use super::{ProductionId, System};
use crate::front::grammar::Grammar;
use crate::support::bnf::{Shortest, Symbol};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::graph::{self, Graph};
use crate::support::ids::{Id, IdVec, define_id};
use crate::support::limits;
use rustc_hash::{FxHashMap, FxHashSet};

define_id!(
    /// The model's calls, and after them its runs.
    Vertex
);

/// The most cycles that are reported, since each report costs a search of the whole model.
const REPORTED: usize = 8;
const SHOWN_STEPS: usize = 8;

pub fn check(grammar: &Grammar, system: &System, model: &Model, shortest: &Shortest, report: &mut Report) {
    let of_run = |run: RunId| Vertex::new(model.calls.len() + run.index());
    let mut leads_to: Graph<Vertex> = IdVec::filled(Vec::new(), model.calls.len() + model.runs.len());
    // For each edge from a run, the piece at which it makes the call.
    let mut places: IdVec<Vertex, Vec<usize>> = leads_to.map(|_| Vec::new());
    for (id, run) in model.runs.entries() {
        run.causes.iter().for_each(|&(call, ..)| leads_to[Vertex(call.0)].push(of_run(id)));
    }
    for (id, call) in model.calls.entries() {
        for caller in call.callers.iter().filter(|caller| shortest.is_nullable(Symbol::Rule(caller.node))) {
            leads_to[of_run(caller.run)].push(Vertex(id.0));
            places[of_run(caller.run)].push(caller.at);
        }
    }

    let cycles = graph::cycles(&leads_to);
    let mut blamed = FxHashSet::default();
    // Calls come first among the vertices, so each component starts with one.
    let distinct = cycles.iter().filter(|members| blamed.insert(model.calls[CallId(members[0].0)].routine));
    for cycle in distinct.take(REPORTED).filter_map(|members| graph::shortest_cycle(&leads_to, members[0])) {
        let steps = cycle.chunks_exact(2).filter_map(|pair| {
            let causes = &model.runs[RunId::new(pair[1].index() - model.calls.len())].causes;
            causes
                .iter()
                .find(|cause| cause.0.0 == pair[0].0)
                .map(|&(call, production, _)| (call, production))
        });
        report.add(describe(grammar, system, model, &steps.collect::<Vec<_>>()));
    }
    if cycles.is_empty()
        && let Some(call) = too_long(model, &leads_to, &places)
    {
        let span = grammar.rules[system.program.routines[model.calls[call].routine].owner].span;
        report.add(Problem::limit(span, limits::QUIET_STEPS, "steps in a row that read no input"));
    }
}

/// A call that can take too many steps without reading. Even without a cycle, the number can double with each rule. A
/// call costs one step more than its costliest run, and a run the sum over its pieces of the costliest call there.
fn too_long(model: &Model, leads_to: &Graph<Vertex>, places: &IdVec<Vertex, Vec<usize>>) -> Option<CallId> {
    let mut steps: IdVec<Vertex, usize> = leads_to.map(|_| 0);
    for vertex in graph::post_order(leads_to, leads_to.ids()) {
        if vertex.index() < model.calls.len() {
            steps[vertex] = 1 + leads_to[vertex].iter().map(|&run| steps[run]).max().unwrap_or(0);
            if steps[vertex] > limits::QUIET_STEPS {
                return Some(CallId(vertex.0));
            }
        } else {
            let mut longest: FxHashMap<usize, usize> = FxHashMap::default();
            for (&call, &place) in leads_to[vertex].iter().zip(&places[vertex]) {
                let most = longest.entry(place).or_default();
                *most = steps[call].max(*most);
            }
            steps[vertex] = longest.into_values().fold(0, usize::saturating_add).min(limits::QUIET_STEPS);
        }
    }
    None
}

fn describe(grammar: &Grammar, system: &System, model: &Model, steps: &[(CallId, ProductionId)]) -> Problem {
    let place = |call: CallId| {
        let call = &model.calls[call];
        format!("{} in state `{}`", system.mention(grammar, call.routine), system.states[call.state].text)
    };
    let message = format!("{} comes back to itself without reading any input", place(steps[0].0));
    let mut problem = Problem::unplaced(Code::StateCycle, message);
    for (&(_, production), &(next, _)) in steps.iter().zip(steps.iter().cycle().skip(1)).take(SHOWN_STEPS) {
        problem = problem
            .also(system.productions[production].origin.span, format!("this leads to {}", place(next)));
    }
    match steps.iter().find_map(|&(call, _)| model.calls[call].below) {
        Some(above) => {
            let above = system.mention(grammar, above);
            problem
                .note(format!("no token is read while {above} waits on top of the stack"))
                .help(format!("on each round, move to a state in which {above} reads a token"))
        }
        None => problem
            .note("a state grammar is never rewritten, so left recursion stays as it is")
            .help("read a token on each round: `A = \"x\" A | ();` rather than `A = A \"x\" | ();`"),
    }
}
