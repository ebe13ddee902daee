//! Rust names for the grammar's rules and tokens.

use crate::analysis::plan::Plan;
use crate::analysis::steps::RoutineKind;
use crate::front::grammar::{Grammar, Rule, Token};
use crate::support::bnf::{RuleId, TokenId};
use crate::support::case::{camel_case, snake_case, text_words};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::ids::IdVec;
use crate::support::unique::Unique;
use proc_macro2::Ident;
use quote::format_ident;
use rustc_hash::FxHashMap;

pub struct Names {
    /// The private type that has the parser's functions.
    pub parser: Ident,
    pub tokens: IdVec<TokenId, Ident>,
    /// In snake case, and all different.
    pub routines: FxHashMap<RuleId, String>,
}

impl Names {
    pub fn new(grammar: &Grammar, plan: &Plan) -> Self {
        let mut taken = Unique::new("_", 2);
        let token = |(id, token): (TokenId, &Token)| {
            let name = match id {
                TokenId::END => "end_of_input".to_owned(),
                TokenId::INVALID => "invalid".to_owned(),
                TokenId::SKIPPED => "skipped".to_owned(),
                _ => token_words(token),
            };
            format_ident!("{}", taken.fresh(&ascii(&name, "token").to_uppercase()))
        };
        let tokens = grammar.tokens.entries().map(token).collect();
        let mut taken = Unique::new("_", 2);
        let routines = plan.choices.keys().map(|&id| {
            let routine = &plan.program.routines[id];
            let suffix = match routine.kind {
                RoutineKind::Rule => "",
                RoutineKind::Helper => "_rest",
                RoutineKind::Operators(_) => "_operators",
            };
            (id, taken.fresh(&(ascii(&snake_case(&grammar.rules[routine.owner].name), "rule") + suffix)))
        });
        let entry = ascii(&snake_case(&grammar.rules[grammar.entries[0]].name), "rule");
        Self { parser: format_ident!("__{}Parser", camel_case(&entry)), tokens, routines: routines.collect() }
    }
}

/// Makes `name` fit for a private item: ASCII only, so that no lint fires, starting with a letter, and not too long.
pub fn ascii(name: &str, fallback: &str) -> String {
    let name: String = name.chars().filter(char::is_ascii).take(48).collect();
    match name.trim_matches('_') {
        "" => fallback.to_owned(),
        name if name.starts_with(|c: char| c.is_ascii_digit()) => format!("{fallback}_{name}"),
        name => name.to_owned(),
    }
}

/// The token's name in snake case, or else words for its text.
pub fn token_words(token: &Token) -> String {
    match (&token.name, token.text()) {
        (Some(name), _) => snake_case(name),
        _ if token.is_skip => "skip".to_owned(),
        (None, None) => "regex".to_owned(),
        (None, Some(text)) => text_words(text),
    }
}

/// The name of a public function, such as `parse_expr`.
pub fn entry_function(verb: &str, rule: &Rule) -> String {
    format!("{verb}_{}", snake_case(&rule.name))
}

/// Entry points are public, so two that want one name are an error rather than being numbered.
pub fn check_entry_names(grammar: &Grammar, report: &mut Report) {
    let mut taken = FxHashMap::default();
    for rule in grammar.entries.iter().map(|&entry| &grammar.rules[entry]) {
        let name = entry_function("parse", rule);
        if let Some(first) = taken.insert(name.clone(), rule.span) {
            let problem =
                Problem::new(Code::Duplicate, rule.span, format!("two entry points would both be `{name}`"));
            report.add(problem.also(first, "the other one").help("rename one of them"));
        }
    }
}
