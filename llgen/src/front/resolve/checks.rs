//! What can be wrong with a grammar whatever kind of parser it is for.

use super::likely_types::likely_differ;
use super::patterns;
use crate::front::grammar::{
    Alternative, Count, Element, ElementKind, Expansion, Grammar, ModeChange, ModeId, Rule, Rust, Type,
    TypeId,
};
use crate::front::syntax::lex;
use crate::support::bnf::{RuleId, Shortest, Symbol, TokenSet};
use crate::support::budget::Budget;
use crate::support::diagnostic::{Code, Problem, Report, listed};
use crate::support::graph::{self, Graph};
use crate::support::limits;
use crate::support::source::{FileId, Span};
use crate::support::work;
use proc_macro2::TokenStream;

pub fn check(grammar: &Grammar, report: &mut Report) {
    let expansion = Expansion::new(grammar);
    let shortest = Shortest::new(&expansion.bnf);
    let reachable = expansion.bnf.reachable();
    for (id, rule) in grammar.rules.entries() {
        // An imported rule may go unused. After an undefined name, an unreachable rule is probably the one that was
        // meant, and needs no warning of its own.
        if !reachable[id]
            && rule.span.file == FileId(0)
            && !rule.name.contains('<')
            && !report.has(Code::Undefined)
        {
            report.add(unreachable(&rule.name, rule.span));
        }
        rule.elements().for_each(|element| check_repetition(element, &shortest, report));
        rule.alternatives.iter().for_each(|alternative| check_value(grammar, rule, alternative, report));
    }
    check_productive(grammar, &expansion, &shortest, report);
    check_empty_derivations(grammar, &expansion, &shortest, report);
    check_modes(grammar, report);
    check_patterns(grammar, report);
    check_unused_tokens(grammar, &expansion, report);
}

/// An imported token may go unused, and so may an `extern` one, which names a token that the user's lexer has anyway.
fn check_unused_tokens(grammar: &Grammar, expansion: &Expansion, report: &mut Report) {
    // After an error, the use may just have been misspelt or refused.
    if report.has_errors() {
        return;
    }
    let symbols = expansion.bnf.rules.iter().flatten().flatten();
    let excluded = grammar.rules.iter().flat_map(Rule::elements).flat_map(|element| match &element.kind {
        ElementKind::AnyBut { excluded, .. } => excluded.as_slice(),
        _ => &[],
    });
    let used: TokenSet = symbols.filter_map(|symbol| symbol.token()).chain(excluded.copied()).collect();
    for (id, token) in grammar.tokens.entries().filter(|&(id, token)| !used.contains(id) && !token.is_skip) {
        let problem =
            Problem::new(Code::UnusedToken, token.span, format!("no rule uses `{}`", token.spelling()));
        if grammar.is_layout(id) {
            report
                .add(problem.help("every input with one is then a syntax error; use it, or drop the option"));
        } else if token.declaration.is_some() && token.span.file == FileId(0) {
            report.add(
                problem.help("use it or remove it; to keep it as a reserved word, add `#[allow(W203)]`"),
            );
        }
    }
}

/// Reports `extern` patterns that can never match, because an earlier line matches all that they do.
fn check_patterns(grammar: &Grammar, report: &mut Report) {
    let mut earlier: Vec<(Span, TokenStream)> = Vec::new();
    let mut budget = Budget::new(work::PATTERN_PAIRS);
    for token in grammar.tokens.iter() {
        let Some(pattern) = token.pattern.as_ref().filter(|_| !budget.is_spent()) else { continue };
        let tokens = lex(&pattern.spelling);
        if let Some(&(wider, _)) =
            earlier.iter().find(|(_, wider)| patterns::covers(wider.clone(), tokens.clone()))
        {
            report.add(
                Problem::new(
                    Code::CoveredToken,
                    pattern.span,
                    format!("the token `{}` never occurs", token.spelling()),
                )
                .also(wider, "this takes all that it matches")
                .help("put the narrower pattern first, or remove it"),
            );
        }
        budget.spend(earlier.len());
        earlier.push((pattern.span, tokens));
    }
}

/// Refuses a rule whose derivation of the empty word is huge, as it becomes with `a = b b; b = c c; ...`. The parser
/// would take exponential time even on a tiny input.
fn check_empty_derivations(
    grammar: &Grammar,
    expansion: &Expansion,
    shortest: &Shortest,
    report: &mut Report,
) {
    let empty_calls = |id: RuleId| {
        let alternative = shortest.alternative(id).filter(|_| shortest.is_nullable(Symbol::Rule(id)));
        alternative
            .into_iter()
            .flat_map(|index| &expansion.bnf.rules[id][index])
            .filter_map(|symbol| symbol.rule())
            .collect()
    };
    let calls: Graph<RuleId> = expansion.bnf.rules.ids().map(empty_calls).collect();
    let mut sizes = calls.map(|_| 1);
    for id in graph::post_order(&calls, calls.ids()) {
        sizes[id] += calls[id].iter().map(|&callee| sizes[callee]).sum::<usize>();
        if sizes[id] > limits::EMPTY_DERIVATION {
            let span = grammar.rules[expansion.owners[id]].span;
            return report.add(Problem::limit(
                span,
                limits::EMPTY_DERIVATION,
                "rules to pass through when this one matches nothing",
            ));
        }
    }
}

pub fn unreachable(name: &str, span: Span) -> Problem {
    Problem::new(Code::Unreachable, span, format!("no entry point reaches `{name}`"))
        .help("use it, remove it, or mark it `pub`")
}

/// Reports the unproductive rules that are the cause, and lists with each the rules that are unproductive only because
/// they use it.
fn check_productive(grammar: &Grammar, expansion: &Expansion, shortest: &Shortest, report: &mut Report) {
    let mut needs: Graph<RuleId> = grammar.rules.map(|_| Vec::new());
    for (rule, called) in expansion.bnf.calls().entries().filter(|&(rule, _)| !shortest.is_productive(rule)) {
        let owner = expansion.owners[rule];
        let barren = called
            .iter()
            .filter(|&&other| other.0 < grammar.rules.len() as u32 && !shortest.is_productive(other));
        needs[owner].extend(barren.filter(|_| !shortest.is_productive(owner)));
    }
    let needed_by = graph::reversed(&needs);
    for members in graph::components(&needs) {
        let is_root = members
            .iter()
            .flat_map(|&member| &needs[member])
            .all(|other| members.binary_search(other).is_ok());
        if shortest.is_productive(members[0]) || !is_root || report.is_full() {
            continue;
        }
        let rule = &grammar.rules[members[0]];
        let affected = graph::reachable(&needed_by, [members[0]]);
        let others = grammar.rules.entries().filter(|&(id, _)| affected[id] && id != members[0]);
        let others: Vec<String> = others.take(8).map(|(_, other)| format!("`{}`", other.name)).collect();
        let mut problem = Problem::new(
            Code::Unproductive,
            rule.span,
            format!("`{}` is unproductive: it matches no input", rule.name),
        )
        .label("none of its alternatives can end")
        .help(format!("give it an alternative that does not lead back to `{}`", rule.name));
        if !others.is_empty() {
            problem = problem.note(format!("this also makes {} unproductive", listed(&others, "and")));
        }
        report.add(problem);
    }
}

fn check_repetition(element: &Element, shortest: &Shortest, report: &mut Report) {
    let ElementKind::Repeat(repeat) = &element.kind else { return };
    if repeat.count != Count::Optional && element.children().iter().all(|part| part.is_nullable(shortest)) {
        report.add(
            Problem::new(Code::EmptyRepetition, repeat.item.span, "the repeated element can match nothing")
                .label("this could repeat for ever without reading any input")
                .help("repeat only what takes at least one token: `x*` rather than `(x?)*`"),
        );
    }
}

/// Whether an action looks like a regex's repetition count, `{2}` or `{2,5}`. Never in an inline macro, whose tokens do
/// not show how they were spaced.
fn is_count(code: &Rust) -> bool {
    let inner = code.text.as_deref().unwrap_or_default().trim_matches(['{', '}']);
    !inner.is_empty() && inner.chars().all(|c| c.is_ascii_digit() || c == ',')
}

fn check_value(grammar: &Grammar, rule: &Rule, alternative: &Alternative, report: &mut Report) {
    if let Some(action) = alternative.action {
        let code = &grammar.actions[action].code;
        if rule.ty == TypeId::UNIT && code.span.start == alternative.span.end && is_count(code) {
            report.add(
                Problem::new(Code::IdleAction, code.span, "this is an action, and a rule without a type drops its value")
                    .help("give the rule a type; or, for a fixed number of repetitions, write the element that many times"),
            );
        }
        let labelled = alternative.elements.iter().filter(|element| element.label.is_some());
        return labelled.for_each(|element| check_groups(grammar, element, report));
    }
    if rule.ty == TypeId::UNIT {
        return;
    }
    if let Some(code) = mismatch(grammar, alternative.ty, rule.ty, report) {
        let (given, wanted) = (grammar.types.show(alternative.ty), grammar.types.show(rule.ty));
        let problem =
            Problem::new(code, alternative.span, format!("this alternative gives `{given}`, not `{wanted}`"))
                .also(rule.span, format!("this rule has the type `{wanted}`"))
                .help("add an action that makes the value");
        report.add(if has_text_in_tuple(grammar, alternative.ty) {
            problem.note(TUPLE_NOTE)
        } else {
            problem
        });
    }
    alternative.kept().into_iter().for_each(|at| check_groups(grammar, &alternative.elements[at], report));
}

const TUPLE_NOTE: &str = "a named token gives its text; to leave it out, write it as a literal, or wrap it in a rule without a type";

/// The diagnostic for a value of one type where the other is wanted, if they differ or seem to.
fn mismatch(grammar: &Grammar, a: TypeId, b: TypeId, report: &Report) -> Option<Code> {
    if grammar.types.differ(a, b) {
        return Some(Code::Value);
    }
    let are_valid = !report.has(Code::Limit) && !report.has(Code::RustSyntax);
    let code = if grammar.options.ast.is_some() { Code::Value } else { Code::LikelyMismatch };
    (are_valid && likely_differ(&grammar.types, a, b)).then_some(code)
}

fn has_text_in_tuple(grammar: &Grammar, ty: TypeId) -> bool {
    match grammar.types.get(ty) {
        Type::Tuple(members) => members.contains(&TypeId::TEXT),
        Type::Option(inner) | Type::List(inner) | Type::Spanned(inner) => has_text_in_tuple(grammar, *inner),
        _ => false,
    }
}

/// In an element whose value is used, the alternatives of each group have to agree on a type.
fn check_groups(grammar: &Grammar, element: &Element, report: &mut Report) {
    match &element.kind {
        ElementKind::Group(alternatives) => {
            let mismatches = alternatives
                .iter()
                .filter_map(|each| Some((mismatch(grammar, each.ty, element.ty, report)?, each)));
            if let Some((code, other)) = mismatches.min_by_key(|(code, _)| *code) {
                let how = if grammar.options.ast.is_some() { "of its own" } else { "with actions" };
                let gives = |each: &Alternative| format!("gives `{}`", grammar.types.show(each.ty));
                report.add(
                    Problem::new(code, other.span, "the alternatives of this group give different types")
                        .label(gives(other))
                        .also(alternatives[0].span, gives(&alternatives[0]))
                        .help(format!("make the group a rule {how}, or take its text with `$(...)`")),
                );
            }
            for each in alternatives {
                each.kept().into_iter().for_each(|at| check_groups(grammar, &each.elements[at], report));
            }
        }
        ElementKind::Repeat(repeat) => check_groups(grammar, &repeat.item, report),
        ElementKind::Spanned(inner) => check_groups(grammar, inner, report),
        _ => {}
    }
}

fn check_modes(grammar: &Grammar, report: &mut Report) {
    let mut leads_to: Graph<ModeId> = grammar.modes.map(|_| Vec::new());
    for token in grammar.tokens.iter() {
        if let Some(target) = token.mode_change.and_then(ModeChange::entered) {
            token.modes.iter().for_each(|&mode| leads_to[mode].push(target));
        }
    }
    let entered =
        graph::reachable(&leads_to, grammar.rules.iter().map(|rule| rule.start_mode).chain([ModeId::MAIN]));
    for (_, mode) in grammar.modes.entries().filter(|&(id, _)| !entered[id]) {
        // After these errors, the `#[push]` that enters the mode may just have been misspelt or refused.
        if !report.has(Code::Undefined) && !report.has(Code::Attribute) {
            let problem =
                Problem::new(Code::Mode, mode.span, format!("no token enters the mode `{}`", mode.text));
            report.add(problem.help(format!("put `#[push({})]` on the token that starts it", mode.text)));
        }
    }
}
