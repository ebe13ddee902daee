//! The options and attributes that have no meaning in a state grammar, each refused with its reason.

use crate::analysis::steps::Program;
use crate::front::grammar::{Backend, Grammar, Overrides};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::source::Span;

fn refusal(span: Span, what: &str, reason: &str, help: &str) -> Problem {
    Problem::new(Code::StateFeature, span, format!("a state grammar cannot have {what}"))
        .note(reason)
        .help(help)
}

/// `written` and `overrides` are needed to tell whether an option was set explicitly or has its default.
pub fn check_options(
    grammar: &Grammar,
    written: &[(&str, Span)],
    overrides: &Overrides,
    report: &mut Report,
) {
    let options = &grammar.options;
    let Some((_, states)) = options.states else { return check_without_states(grammar, report) };
    let mut refuse = |name: &str, is_overridden: bool, what: &str, reason: &str| {
        let written = written.iter().find(|option| option.0 == name);
        if is_overridden {
            let problem = refusal(states, what, reason, "drop the flag or the builder call that asks for it");
            report.add(problem.label("this makes it a state grammar"));
        } else if let Some(&(_, span)) = written {
            report.add(refusal(span, what, reason, "remove this option"));
        }
    };
    if options.backend == Some(Backend::Descent) {
        let reason =
            "a step may rewrite a rule symbol below the top of the stack, which a call stack does not allow";
        refuse("backend", overrides.backend.is_some(), "the descent back end", reason);
    }
    if options.lookahead > 1 {
        let reason = "its table is always LL(1)";
        refuse("lookahead", overrides.lookahead.is_some(), "more than one token of lookahead", reason);
    }
    if options.tree {
        let reason = "`tree_*` goes on after errors, and passing over input would leave the state unknown";
        refuse("tree", overrides.tree.is_some(), "`tree_*` functions", reason);
    }
    let reason = "`complete_*` repairs mistakes, and passing over input would leave the state unknown";
    refuse("complete", false, "`complete_*` functions", reason);
    refuse(
        "language",
        false,
        "`language()`",
        "an editor has to go on after errors, which would leave the state unknown",
    );
    refuse(
        "keep_repaired",
        false,
        "`recover_*` functions",
        "passing over input would leave the state unknown",
    );
    let reason =
        "it counts by nesting, so its trees are as deep as its input is long, too deep to drop or to print";
    refuse("ast", false, "derived types", reason);
    let reason = "it counts by nesting, so its stack is on the heap and grows with the input";
    refuse("max_depth", overrides.max_depth.is_some(), "a `max_depth`", reason);
}

fn check_without_states(grammar: &Grammar, report: &mut Report) {
    let alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    let transitions = alternatives.flat_map(|each| &each.transition).map(|(from, to)| from.span.to(to.span));
    if let Some(span) =
        grammar.options.state_depth.map(|(_, span)| span).into_iter().chain(transitions).next()
    {
        report.add(
            Problem::new(Code::State, span, "the grammar declares no states")
                .help("write `#![states(p, q)]` at the top of the grammar; the first state is the start"),
        );
    }
}

pub fn check_rules(grammar: &Grammar, program: &Program, report: &mut Report) {
    for token in grammar.tokens.iter().filter(|token| token.is_contextual) {
        report.add(refusal(
            token.span,
            "contextual tokens",
            "its table has tokens that cannot come next, since a rule's row is shared by all its contexts",
            "put the token in a mode, or give it a condition",
        ));
    }
    for predicate in grammar.predicates.iter() {
        report.add(refusal(
            predicate.span,
            "predicates",
            "a predicate follows the actions to its left, and here none runs before the whole input is derived",
            "let a state make this choice, or check the condition in an action with `?`",
        ));
    }
    for branch in program.routines.iter().flat_map(|routine| &routine.branches) {
        let Some((span, what)) = branch.attribute() else { continue };
        report.add(refusal(
            span,
            what,
            "the choice that loses may be the only one whose states lead to a sentence",
            "make the choices start with different tokens, or apply in different states",
        ));
    }
    for rule in grammar.rules.iter() {
        for operator in rule.alternatives.iter().filter_map(|alternative| alternative.operator) {
            report.add(refusal(
                operator.span,
                "operator levels",
                "they need the rule to be rewritten, which would change the order of its steps and so the states",
                "write a rule for each level, such as `sum = term (\"+\" term)*;`",
            ));
        }
        if let Some(action) = rule.recover {
            report.add(refusal(
                grammar.actions[action].code.span,
                "`#[recover]`",
                "passing over input would leave the state unknown, and the rule symbols further down half rewritten",
                "remove this alternative; `parse_*` reports the first error",
            ));
        }
    }
}
