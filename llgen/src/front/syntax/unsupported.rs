//! What people try that the grammar language does not have, each with the way that works.

use super::token::{Kind, Token};
use crate::support::diagnostic::{Code, Problem};

/// Help for one of Rust's own attributes, which a grammar does not take.
pub fn rust_attribute_help(name: &str) -> Option<&'static str> {
    match name {
        "cfg" | "cfg_attr" => Some(
            "a grammar has no conditional parts; start an alternative with the predicate \
             `if { cfg!(feature = \"x\") }`, or put `#[cfg]` on the module that holds the parser",
        ),
        "derive" | "repr" => Some(
            "define the type in Rust, beside the parser, and put the attribute there; \
             for derived types, write `#![ast(derive(Clone))]`",
        ),
        "inline" | "cold" | "must_use" | "deprecated" => {
            Some("put the attribute on a function of your own that calls the generated one")
        }
        _ => None,
    }
}

/// Explains a syntax error between `item`, the tokens of the current item so far, and `rest`.
pub fn explain(item: &[Token], rest: &[Token]) -> Option<Problem> {
    attribute(item, rest).or_else(|| {
        let item = without_attributes(item);
        macro_call(item, rest)
            .or_else(|| parameters(item, rest))
            .or_else(|| token_definition(item, rest))
            .or_else(|| skipped_rule(item, rest))
            .or_else(|| error_token(item, rest))
            .or_else(|| any_order(item, rest))
            .or_else(|| syntactic_predicate(item, rest))
    })
}

/// The part of [`explain`] that is about attributes and doc comments.
pub fn attribute(item: &[Token], rest: &[Token]) -> Option<Problem> {
    rust_attribute(item).or_else(|| misplaced_doc(item, rest))
}

/// Whether the `=` of the item has been passed.
pub fn is_in_body(item: &[Token]) -> bool {
    without_attributes(item).iter().any(|token| token.kind == Kind::Punct('='))
}

/// The item from its first word on.
fn without_attributes(mut item: &[Token]) -> &[Token] {
    loop {
        let last = match item.first().map(|token| token.kind) {
            Some(Kind::Doc) => Some(0),
            Some(Kind::Punct('#')) => item.iter().position(|token| token.kind == Kind::Punct(']')),
            _ => return item,
        };
        item = last.map_or(&[], |last| &item[last + 1..]);
    }
}

fn kinds(tokens: &[Token], count: usize) -> Vec<Kind> {
    tokens.iter().take(count).map(|token| token.kind).collect()
}

/// `#[cfg(feature = "x")]`, whose arguments have no form that a grammar's attributes have.
fn rust_attribute(item: &[Token]) -> Option<Problem> {
    let open = item.iter().rposition(|token| matches!(token.kind, Kind::Punct('[' | ']')))?;
    let name = item.get(open + 1).filter(|_| item[open].kind == Kind::Punct('['))?;
    let help = rust_attribute_help(&name.text)?;
    Some(
        Problem::new(Code::Syntax, name.span, format!("a grammar cannot have `#[{}]`", name.text)).help(help),
    )
}

fn misplaced_doc(item: &[Token], rest: &[Token]) -> Option<Problem> {
    let (item, is_before_option) = match (item.split_last(), kinds(rest, 1).as_slice()) {
        (Some((hash, before)), [Kind::Punct('!')]) if hash.kind == Kind::Punct('#') => (before, true),
        (_, [] | [Kind::Punct('}' | ';' | '|' | ')')]) => (item, false),
        _ => return None,
    };
    let span = match item {
        [.., doc] if doc.kind == Kind::Doc => doc.span,
        // A macro gets the comment as `#[doc = "..."]`.
        [.., hash, _, name, _, _, close] if hash.kind == Kind::Punct('#') && name.text == "doc" => {
            hash.span.to(close.span)
        }
        _ => return None,
    };
    let help = match is_before_option {
        true => "an option has no documentation; write a plain comment with `//`",
        false => "a doc comment stands before a rule or a token; write a plain comment with `//`",
    };
    Some(Problem::new(Code::Syntax, span, "this doc comment documents nothing").help(help))
}

/// `token A = letters!();`. The parser stops at the name where it wants a literal, and elsewhere at the `!`.
fn macro_call(item: &[Token], rest: &[Token]) -> Option<Problem> {
    let (name, after) = match rest.split_first()? {
        (first, after) if first.is_word() => (first, after),
        _ => (item.last().filter(|last| last.is_word())?, rest),
    };
    // With a space between them, `a !(b)` is an element and a negation.
    let is_call = matches!(kinds(after, 2)[..], [Kind::Punct('!'), Kind::Punct('(' | '[') | Kind::Block])
        && name.span.end == after[0].span.start;
    is_call.then(|| {
        Problem::new(Code::Syntax, name.span.to(after[0].span), "a grammar cannot call a macro here")
            .label("macros are expanded only in actions, predicates, types and patterns")
            .help("to share a part of a regex, declare `pattern NAME = r\"[a-z]\";` and use it as `r\"(?&NAME)+\"`")
            .help("to compute a part of the grammar, build its text in a build script, for `Generator::generate_str`")
    })
}

/// `grammar<T: Default>;` and `grammar;`, which read as the start of a rule named `grammar`.
fn parameters(item: &[Token], rest: &[Token]) -> Option<Problem> {
    let word = item.first().filter(|first| first.kind == Kind::Keyword("grammar"))?;
    let problem = |message: &str| Problem::new(Code::Syntax, word.span, message);
    match item.get(1).or(rest.first())?.kind {
        Kind::Punct(';') | Kind::Name => Some(
            problem("a grammar needs no heading")
                .help("remove this line; `grammar(name: Type);` is only for parameters"),
        ),
        Kind::Punct('<') => {
            let mut line = item.iter().chain(rest).take_while(|token| token.kind != Kind::Punct(';'));
            line.all(|token| !matches!(token.kind, Kind::Punct('=' | '('))).then(|| {
                problem("the grammar's generics need a parameter list after them")
                    .help("the list may be empty: `grammar<T: Default>();`")
            })
        }
        _ => None,
    }
}

const USE_A_PATTERN: &str = "to use a name, declare `pattern NAME = r\"[a-z]\";` and write `r\"(?&NAME)\"`";

/// `token A = B;` and `token A = "a" | "b";`
fn token_definition(item: &[Token], rest: &[Token]) -> Option<Problem> {
    let last = item.last()?;
    let found = rest.first()?;
    let is_definition = match item[0].kind {
        Kind::Keyword("token" | "pattern") => item.get(1).is_some_and(Token::is_word),
        Kind::Keyword("skip") => !is_in_body(item) || item.get(1).is_some_and(Token::is_word),
        _ => false,
    };
    let help = match (last.kind, found.kind) {
        (Kind::Punct('='), Kind::Name) => USE_A_PATTERN,
        (Kind::Name, Kind::Punct(';')) if item[0].kind == Kind::Keyword("skip") => {
            return Some(
                Problem::new(Code::Syntax, last.span, "a skip is one string or one regex")
                    .help(USE_A_PATTERN),
            );
        }
        (Kind::Text | Kind::Regex, Kind::Punct('|' | '*' | '+' | '?') | Kind::Text | Kind::Regex) => {
            "write it as one regex, such as `r\"a|b+\"`"
        }
        _ => return None,
    };
    let message = || format!("a {} is one string or one regex", item[0].text);
    is_definition.then(|| Problem::new(Code::Syntax, found.span, message()).help(help))
}

/// `skip "#_" form;`, for a comment that is a piece of syntax.
fn skipped_rule(item: &[Token], rest: &[Token]) -> Option<Problem> {
    let is_after_text = matches!(item.last()?.kind, Kind::Text | Kind::Regex);
    let found = rest.first().filter(|found| found.kind == Kind::Name || found.kind == Kind::Punct('('))?;
    // With a `=` before the next `;`, that is the next item, and the skip only lacks its own `;`.
    let end = rest.iter().find(|token| matches!(token.kind, Kind::Punct(';' | '=')))?;
    (item[0].kind == Kind::Keyword("skip") && is_after_text && end.kind == Kind::Punct(';')).then(|| {
        Problem::new(Code::Syntax, found.span, "a skip is one string or one regex, and cannot hold a rule")
            .help("make it a rule without a type, as in `ignored = \"#_\" form;`, and write `ignored*` where it may stand")
            .help("or let a function find its end: `#[extend(path::to_fn)] skip \"#_\";`")
    })
}

/// Whether the first of the tokens stands right before an element, as a prefix operator does. A macro has no spaces to
/// go by.
fn is_prefix(rest: &[Token]) -> bool {
    let [sign, next, ..] = rest else { return false };
    let starts_element =
        next.is_word() || matches!(next.kind, Kind::Text | Kind::Regex | Kind::Punct('(' | '['));
    starts_element && sign.span.end == next.span.start && sign.trees.is_empty()
}

/// LALRPOP's `!`, which stands for what recovery skips.
fn error_token(item: &[Token], rest: &[Token]) -> Option<Problem> {
    let sign =
        rest.first().filter(|sign| sign.kind == Kind::Punct('!') && is_in_body(item) && !is_prefix(rest))?;
    let problem = Problem::new(Code::Syntax, sign.span, "a grammar has no error token `!`")
        .help("to go on after an error, give the rule the alternative `| #[recover] { value }`, and call `recover_*`; llgen finds the place to go on from by itself")
        .help("to test that a token does not come next, start an alternative or a group with `if { peek(0) != \"x\" }`");
    Some(problem)
}

/// `a? & b?`, for parts in any order.
fn any_order(item: &[Token], rest: &[Token]) -> Option<Problem> {
    let is_after_element = !matches!(item.last()?.kind, Kind::Punct('=' | '|' | '('));
    let sign = rest.first().filter(|sign| sign.kind == Kind::Punct('&') && is_in_body(item))?;
    (is_after_element && !is_prefix(rest)).then(|| {
        Problem::new(Code::Syntax, sign.span, "a grammar has no operator `&` for parts in any order")
            .help("write `(a | b)*`, and refuse a repeated part in the action; or write the orders out: `(a b? | b a?)?`")
            .help("to test the next token, start an alternative or a group with `if { peek(0) == \"x\" }`")
    })
}

/// `!"x"` and `&"x"`, as a parsing expression grammar has them.
fn syntactic_predicate(item: &[Token], rest: &[Token]) -> Option<Problem> {
    let sign = rest.first().filter(|_| is_in_body(item))?;
    let problem = |comparison: &str| {
        Problem::new(Code::Syntax, sign.span, format!("a grammar has no lookahead operator `{}`", sign.text))
            .help(format!(
                "to test the next token, start an alternative or a group with `if {{ peek(0) {comparison} \"x\" }}`"
            ))
    };
    match sign.kind {
        Kind::Punct('!') => Some(
            problem("!=").help("for any token but `x`, write `~x`; for any character but `x`, `r\"[^x]\"`"),
        ),
        Kind::Punct('&') => Some(problem("==")),
        _ => None,
    }
}
