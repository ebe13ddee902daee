//! What it takes to parse a grammar that llgen accepts.

use super::rewrites::{changes, describe};
use crate::analysis::rewrite::Change;
use crate::pipeline::Compiled;
use crate::support::bnf::RuleId;
use crate::support::source::{Sources, Span};
use std::collections::{BTreeMap, BTreeSet};

pub fn class(k: usize) -> String {
    match k {
        1 => "LL(1)".to_owned(),
        k => format!("SLL({k})"),
    }
}

pub fn class_of(compiled: &Compiled) -> String {
    class(compiled.plan.k()) + if compiled.plan.scans() { " with scans" } else { "" }
}

/// Each choice that is scanned, once: its rule, its text, and its place.
pub fn scans(compiled: &Compiled, sources: &Sources) -> Vec<(String, String, Span)> {
    let grammar = &compiled.grammar;
    let program = &compiled.plan.program;
    let probes = compiled.plan.probes.iter().filter(|probe| !probe.is_fallback);
    let choices: BTreeSet<(Span, RuleId)> = probes
        .map(|probe| (&program.routines[probe.routine], probe.branch))
        .map(|(routine, branch)| (routine.branches[branch].origin.span, routine.owner))
        .collect();
    let describe = |(span, rule): (Span, RuleId)| {
        let text = sources.text(span.file).map_or("", |text| &text.content[span.range()]);
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        (grammar.rules[rule].name.clone(), text, span)
    };
    choices.into_iter().map(describe).collect()
}

/// For each rule with a decision that needs more than one token, the most that it needs.
pub fn deep_decisions(compiled: &Compiled) -> BTreeMap<RuleId, usize> {
    let mut needs = BTreeMap::new();
    for (&id, choice) in compiled.plan.choices.iter().filter(|(_, choice)| choice.k > 1) {
        let most = needs.entry(compiled.plan.program.routines[id].owner).or_default();
        *most = choice.k.max(*most);
    }
    needs
}

/// The rewritings, the decisions that need more than one token, and the scans.
pub fn lines(compiled: &Compiled, sources: &Sources) -> [Vec<Line>; 3] {
    let name = |rule: RuleId| compiled.grammar.rules[rule].name.clone();
    let rewrites = changes(compiled).map(|(rule, change)| {
        let what = describe(change, &compiled.grammar, |name| format!("`{name}`"));
        Line {
            text: format!("rewrote `{}`: {what}", name(rule)),
            topic: topic(change).to_owned(),
            rule: name(rule),
        }
    });
    let deep = deep_decisions(compiled).into_iter().map(|(rule, k)| Line {
        text: format!("`{}` needs k = {k}", name(rule)),
        topic: format!("k = {k}"),
        rule: name(rule),
    });
    let scans = scans(compiled, sources).into_iter().map(|(rule, text, span)| {
        let at = sources.file_and_line(span).unwrap_or_default();
        Line { text: format!("`{rule}` scans for `{text}`, at {at}"), topic: "scans".to_owned(), rule }
    });
    [rewrites.collect(), deep.collect(), scans.collect()]
}

/// One thing that there is to say about a rule.
pub struct Line {
    pub text: String,
    /// What a summary calls all lines like it.
    pub topic: String,
    pub rule: String,
}

fn topic(change: Change) -> &'static str {
    match change {
        Change::Operators | Change::Gathered(_) => "precedence climbing",
        Change::LeftRecursion => "left recursion turned into a loop",
        Change::Factored | Change::Substituted(_) => "shared prefixes factored",
        Change::Absorbed => "an optional part merged with what follows it",
        Change::Split => "split by context",
    }
}
