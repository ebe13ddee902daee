//! Reports the parts of a grammar that no sentence can use, because of the states.

use super::explore::{DeadEnd, Model};
use super::{ProductionId, StateId, System};
use crate::front::grammar::Grammar;
use crate::support::bnf::{RuleId, Shortest};
use crate::support::diagnostic::{Code, Problem, Report, listed};
use crate::support::graph;
use crate::support::source::{FileId, Span};
use rustc_hash::FxHashSet;

/// `used` has the productions that the derivation of some sentence applies.
pub fn check(
    grammar: &Grammar,
    system: &System,
    model: &Model,
    shortest: &Shortest,
    used: &FxHashSet<ProductionId>,
    report: &mut Report,
) {
    let mut is_entered = system.states.map(|_| false);
    is_entered[StateId::START] = true;
    model.marks.keys().for_each(|&(state, _, production)| is_entered[system.after(state, production)] = true);
    for (_, name) in system.states.entries().filter(|&(state, _)| !is_entered[state]) {
        report.add(
            Problem::new(
                Code::UnreachableState,
                name.span,
                format!("no step leads to the state `{}`", name.text),
            )
            .help("move to it from an alternative that applies, or remove it"),
        );
    }

    let entries = grammar.entries.iter().zip(&model.bnf.entries);
    let barren: Vec<RuleId> =
        entries.filter(|(_, node)| !shortest.is_productive(**node)).map(|(&entry, _)| entry).collect();
    for (index, &entry) in barren.iter().enumerate() {
        // The dead end in the shared model may belong to another entry. Finding this entry's takes a new model, so only
        // the first report gets one.
        let dead_end = (index == 0).then(|| Model::new(system, &[entry]).ok()?.dead_end).flatten();
        report.add(no_sentence(grammar, system, entry, dead_end));
    }
    if barren.is_empty() {
        check_alternatives(grammar, system, model, used, |state| is_entered[state], report);
    }
}

fn no_sentence(grammar: &Grammar, system: &System, entry: RuleId, dead_end: Option<DeadEnd>) -> Problem {
    let rule = &grammar.rules[entry];
    let start = &system.states[StateId::START].text;
    let problem =
        Problem::new(Code::NoSentence, rule.span, format!("the states let `{}` match no input", rule.name))
            .label(format!("no derivation that starts here in state `{start}` can end"));
    let Some(DeadEnd { state, waiting }) = dead_end else {
        return problem.help("give each rule an alternative that ends it, in a state that it comes to");
    };
    let mut seen = FxHashSet::default();
    let rules = waiting.iter().map(|&rule| system.mention(grammar, rule));
    let rules: Vec<String> = rules.filter(|rule| seen.insert(rule.clone())).collect();
    let state = &system.states[state].text;
    let deeper = match waiting.len() == system.depth {
        true => {
            format!(", or raise `#![state_depth = {}]` to reach the rule symbols further down", system.depth)
        }
        false => String::new(),
    };
    problem
        .note(format!(
            "a derivation stops in state `{state}`, which has no alternative for {}",
            listed(&rules, "or")
        ))
        .help(format!("add an alternative for that state{deeper}"))
}

fn check_alternatives(
    grammar: &Grammar,
    system: &System,
    model: &Model,
    used: &FxHashSet<ProductionId>,
    is_entered: impl Fn(StateId) -> bool,
    report: &mut Report,
) {
    // The uses of a parameterised rule share its alternatives, which spans identify.
    let span_of = |production: ProductionId| system.productions[production].origin.span;
    let used: FxHashSet<Span> = used.iter().map(|&production| span_of(production)).collect();
    let applied: FxHashSet<Span> = model.marks.keys().map(|&(.., production)| span_of(production)).collect();
    let is_reached = graph::reachable(&system.program.calls(), grammar.entries.iter().copied());
    for production in system.productions.iter().filter(|each| system.is_written(each.routine)) {
        let span = production.origin.span;
        // No warning if the rule or state is unreachable, which has its own, or if the rule is imported, since a
        // grammar need not use all of an imported file.
        let is_explained = !is_reached[production.routine]
            || production.transition.is_some_and(|(from, _)| !is_entered(from));
        if used.contains(&span) || is_explained || span.file != FileId(0) {
            continue;
        }
        let rule = system.mention(grammar, production.routine);
        let reason = match (applied.contains(&span), production.transition) {
            (true, _) => "no derivation that takes it can end".to_owned(),
            (false, Some((from, _))) => {
                format!("in state `{}` it is never the turn of {rule}", system.states[from].text)
            }
            (false, None) => format!("it is never the turn of {rule}"),
        };
        report.add(
            Problem::new(
                Code::UnusedAlternative,
                span,
                format!("no sentence uses this alternative of {rule}"),
            )
            .label(reason)
            .help("check the states on the way to it and after it, and `state_depth`; or remove it"),
        );
    }
}
