//! Trees, tokens and errors as text and as JSON. Nothing here recurses, since a tree can be a million deep.

use crate::bnf::TokenId;
use crate::cli::{Console, Format};
use crate::grammar::Grammar;
use crate::interpret::Kind;
use llgen_runtime::{Error, ErrorKind, Span, Tree};
use serde_json::{Value, json};

/// Past this depth a number replaces the indentation, which would make the output quadratic.
const DEEPEST: usize = 64;

/// A node of a tree, in pre-order.
pub struct Row<'a> {
    pub depth: usize,
    pub kind: Kind,
    pub span: Span,
    pub text: &'a str,
}

pub fn tree(
    grammar: &Grammar,
    tree: &Tree<'_, Kind>,
    as_left_parse: bool,
    format: Format,
    console: &mut Console,
) {
    let mut open = Vec::new();
    let rows = tree.nodes().filter(|node| node.kind() != Kind::Token(TokenId::SKIPPED)).map(|node| {
        while open.last().copied() != node.parent() {
            open.pop();
        }
        open.push(node);
        Row { depth: open.len() - 1, kind: node.kind(), span: node.span(), text: node.text() }
    });
    if as_left_parse {
        let numbers: Vec<usize> = rows.filter_map(|row| number(grammar, row.kind)).collect();
        return match format {
            Format::Text => {
                console.line(numbers.iter().map(usize::to_string).collect::<Vec<String>>().join(" "))
            }
            Format::Json => console.line(json!({ "accepted": true, "left_parse": numbers })),
        };
    }
    match format {
        Format::Text => rows.for_each(|row| row_text(grammar, &row, console)),
        Format::Json => {
            console.write(r#"{"accepted":true,"tree":"#);
            rows_json(grammar, rows, console);
            console.line("}");
        }
    }
}

fn number(grammar: &Grammar, kind: Kind) -> Option<usize> {
    if let Kind::Rule(rule, alternative) = kind {
        Some(grammar.rules[rule].first_number + alternative)
    } else {
        None
    }
}

fn row_text(grammar: &Grammar, row: &Row<'_>, console: &mut Console) {
    console.write(format_args!("{:1$}", "", 2 * row.depth.min(DEEPEST)));
    if row.depth > DEEPEST {
        console.write(format_args!("[{}] ", row.depth));
    }
    match row.kind {
        Kind::Rule(rule, _) => console.line(&grammar.rules[rule].name),
        Kind::Token(token) => console.line(token_text(grammar, token, row.text)),
        Kind::Error => console.line("error"),
    }
}

fn token_text(grammar: &Grammar, id: TokenId, text: &str) -> String {
    let token = &grammar.tokens[id];
    if token.name.is_none() && token.text().is_some() {
        format!("{text:?}")
    } else {
        format!("{} {text:?}", token.spelling())
    }
}

fn token_json(grammar: &Grammar, token: TokenId, text: &str, span: Span) -> Value {
    let name = (token != TokenId::INVALID).then(|| grammar.tokens[token].spelling());
    json!({ "token": name, "text": text, "start": span.start, "end": span.end })
}

fn rows_json<'a>(grammar: &Grammar, rows: impl Iterator<Item = Row<'a>>, console: &mut Console) {
    let (mut open, mut is_first) = (0, true);
    for Row { depth, kind, span, text } in rows {
        console.write("]}".repeat(open - depth));
        console.write(if is_first && open == depth { "" } else { "," });
        (open, is_first) = match kind {
            Kind::Rule(rule, _) => {
                let (name, number, Span { start, end }) =
                    (json!(grammar.rules[rule].name), json!(number(grammar, kind)), span);
                console.write(format_args!(
                    r#"{{"rule":{name},"alternative":{number},"start":{start},"end":{end},"children":["#
                ));
                (depth + 1, true)
            }
            Kind::Token(token) => {
                console.write(token_json(grammar, token, text, span));
                (depth, false)
            }
            Kind::Error => (depth, is_first),
        };
    }
    console.write("]}".repeat(open));
}

pub fn tokens(
    grammar: &Grammar,
    input: &str,
    tokens: &[(TokenId, Span)],
    format: Format,
    console: &mut Console,
) {
    if format == Format::Json {
        console.write(r#"{"tokens":["#);
        for (index, &(token, span)) in tokens.iter().enumerate() {
            console.write(format_args!(
                "{}{}",
                if index == 0 { "" } else { "," },
                token_json(grammar, token, &input[span.range()], span)
            ));
        }
        return console.line("]}");
    }
    let (mut line, mut column, mut at) = (1, 1, input.len() - input.trim_start_matches('\u{feff}').len());
    for &(token, span) in tokens {
        for c in input.get(at..span.start).unwrap_or_default().chars() {
            (line, column) = if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        at = span.start;
        console.line(format_args!(
            "{:8}{}",
            format!("{line}:{column} "),
            token_text(grammar, token, &input[span.range()])
        ));
    }
}

pub fn error_json(error: &Error) -> Value {
    let kind = match error.kind() {
        ErrorKind::UnexpectedToken => "unexpected-token",
        ErrorKind::UnexpectedEnd => "unexpected-end",
        ErrorKind::InvalidToken => "invalid-token",
        ErrorKind::TooDeep => "too-deep",
        _ => "other",
    };
    json!({
        "kind": kind,
        "message": error.message(),
        "line": error.line(),
        "column": error.column(),
        "start": error.span().start,
        "end": error.span().end,
        "expected": error.expected(),
    })
}
