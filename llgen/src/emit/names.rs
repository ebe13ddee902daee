//! Rust names for the grammar's rules and tokens.

use crate::analysis::plan::Plan;
use crate::analysis::steps::RoutineKind;
use crate::front::grammar::{Grammar, Token};
use crate::support::bnf::{RuleId, TokenId};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::ids::IdVec;
use crate::support::unique::Unique;
use proc_macro2::Ident;
use quote::format_ident;
use std::collections::HashMap;

pub struct Names {
    /// The private type that has the parser's functions.
    pub parser: Ident,
    pub tokens: IdVec<TokenId, Ident>,
    /// In snake case, and all different.
    pub routines: HashMap<RuleId, String>,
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

/// `JsonValue` and `JSONValue` become `json_value`; what cannot be in a name becomes a break between words.
pub fn snake_case(name: &str) -> String {
    let chars: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (at, &c) in chars.iter().enumerate() {
        let before = at.checked_sub(1).map(|before| chars[before]);
        let starts_word = c.is_uppercase()
            && before.is_some_and(|before| {
                before.is_alphanumeric()
                    && (!before.is_uppercase() || chars.get(at + 1).is_some_and(|next| next.is_lowercase()))
            });
        let is_name = unicode_ident::is_xid_continue(c);
        if starts_word || !is_name && !snake.ends_with('_') && at + 1 < chars.len() {
            snake.push('_');
        }
        snake.extend(c.to_lowercase().filter(|_| is_name));
    }
    snake
}

pub fn camel_case(snake: &str) -> String {
    let capitalised = |word: &str| {
        let mut chars = word.chars();
        chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect::<String>()
    };
    snake.split('_').map(capitalised).collect()
}

/// The token's name in snake case, or else words for its text: `less_equal` for `"<="`.
pub fn token_words(token: &Token) -> String {
    match (&token.name, token.text()) {
        (Some(name), _) => snake_case(name),
        _ if token.is_skip => "skip".to_owned(),
        (None, None) => "regex".to_owned(),
        (None, Some(text)) => {
            let word = |c: char| match PUNCTUATION.iter().find(|(sign, _)| *sign == c) {
                Some((_, word)) => format!("_{word}_"),
                None if unicode_ident::is_xid_continue(c) => c.to_lowercase().to_string(),
                None if c == ' ' && text.len() > 1 => "_".to_owned(),
                None => format!("_u{:x}_", u32::from(c)),
            };
            let words: String =
                if text == "_" { "underscore".to_owned() } else { text.chars().map(word).collect() };
            words.split('_').filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_")
        }
    }
}

/// These are in the public `Kind` enum, so none may change.
#[rustfmt::skip]
const PUNCTUATION: [(char, &str); 33] = [
    ('!', "bang"), ('"', "quote"), ('#', "hash"), ('$', "dollar"), ('%', "percent"), ('&', "ampersand"),
    ('\'', "apostrophe"), ('(', "open_paren"), (')', "close_paren"), ('*', "star"), ('+', "plus"), (',', "comma"),
    ('-', "minus"), ('.', "dot"), ('/', "slash"), (':', "colon"), (';', "semicolon"), ('<', "less"), ('=', "equal"),
    ('>', "greater"), ('?', "question"), ('@', "at"), ('[', "open_bracket"), ('\\', "backslash"),
    (']', "close_bracket"), ('^', "caret"), ('`', "backtick"), ('{', "open_brace"), ('|', "pipe"),
    ('}', "close_brace"), ('~', "tilde"), ('\n', "newline"), ('\t', "tab"),
];

/// Entry points are public, so two that want one name are an error rather than being numbered.
pub fn check_entry_names(grammar: &Grammar, report: &mut Report) {
    let mut taken = HashMap::new();
    for rule in grammar.entries.iter().map(|&entry| &grammar.rules[entry]) {
        let name = snake_case(&rule.name);
        if let Some(first) = taken.insert(name.clone(), rule.span) {
            let problem = Problem::new(
                Code::Duplicate,
                rule.span,
                format!("two entry points would both be `parse_{name}`"),
            );
            report.add(problem.also(first, "the other one").help("rename one of them"));
        }
    }
}
