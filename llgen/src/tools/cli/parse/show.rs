//! Trees, tokens and errors as text and as JSON. Nothing here recurses, since a tree can be a million deep.

use super::arguments::{Arguments, Format};
use super::dot;
use crate::front::grammar::Grammar;
use crate::pipeline::Session;
use crate::support::bnf::TokenId;
use crate::support::diagnostic::{Code, Problem};
use crate::support::source;
use crate::tools::cli::input::InputText;
use crate::tools::cli::{Console, Failure};
use crate::tools::interpret::Kind;
use crate::tools::workbench::rows::{Row, number, row_text, token_text};
use llgen_runtime::__private::tools::{Locator, expected};
use llgen_runtime::{Error, ErrorKind, Span};
use serde_json::{Value, json};

/// The tree of an accepted input, or two of them.
pub fn trees<'a>(
    grammar: &Grammar,
    trees: Vec<impl Iterator<Item = Row<'a>>>,
    arguments: &Arguments,
    console: &mut Console,
) {
    let numbers = |rows: &mut dyn Iterator<Item = Row<'a>>| {
        rows.filter_map(|row| number(grammar, row.kind))
            .map(|number| number.to_string())
            .collect::<Vec<String>>()
    };
    match arguments.format {
        Format::Dot => dot::print(grammar, trees, console),
        Format::Text if arguments.left_parse => {
            trees.into_iter().for_each(|mut rows| console.line(numbers(&mut rows).join(" ")))
        }
        Format::Text => {
            for (rows, gap) in trees.into_iter().zip(["", "\n"]) {
                console.write(gap);
                rows.for_each(|row| console.line(row_text(grammar, &row)));
            }
        }
        Format::Json => {
            console.write(r#"{"accepted":true"#);
            if arguments.general {
                console.write(format_args!(r#","ambiguous":{}"#, trees.len() > 1));
            }
            for (mut rows, which) in trees.into_iter().zip(["", "second_"]) {
                if arguments.left_parse {
                    console.write(format_args!(r#","{which}left_parse":[{}]"#, numbers(&mut rows).join(",")));
                } else {
                    console.write(format_args!(r#","{which}tree":"#));
                    rows_json(grammar, rows, console);
                }
            }
            console.line("}");
        }
    }
}

/// The lossless tree, and every error.
pub fn recovered<'a>(
    grammar: &Grammar,
    rows: impl Iterator<Item = Row<'a>>,
    errors: &[Error],
    input: &InputText,
    arguments: &Arguments,
    console: &mut Console,
) -> Result<(), Failure> {
    if arguments.format == Format::Json {
        let all: Value = errors.iter().map(error_json).collect();
        console.write(format_args!(r#"{{"accepted":{},"errors":{all},"tree":"#, errors.is_empty()));
        rows_json(grammar, rows, console);
        console.line("}");
    } else {
        trees(grammar, vec![rows], arguments, console);
        errors.iter().for_each(|error| console.say(error.render(&input.text, &input.name)));
    }
    if errors.is_empty() { Ok(()) } else { Err(Failure::Rejected) }
}

pub fn rejection(error: &Error, input: &InputText, format: Format, console: &mut Console) -> Failure {
    if format == Format::Json {
        console.json(&json!({ "accepted": false, "error": error_json(error) }));
    } else {
        console.say(error.render(&input.text, &input.name));
    }
    Failure::Rejected
}

/// As `rejection`, for several errors about names.
pub fn rejections(errors: &[Error], input: &InputText, format: Format, console: &mut Console) -> Failure {
    if format == Format::Json {
        let all: Value = errors.iter().map(error_json).collect();
        console.json(&json!({ "accepted": false, "error": all[0], "errors": all }));
    } else {
        errors.iter().for_each(|error| console.say(error.render(&input.text, &input.name)));
    }
    Failure::Rejected
}

pub fn note_actions(grammar: &Grammar, console: &mut Console) {
    if grammar.has_failing_actions() {
        console.note("actions are not run here, and one with `?` could still reject this input");
    }
}

pub fn needs_code(span: source::Span, what: &str, session: &mut Session, console: &mut Console) -> Failure {
    session.report.add(
        Problem::new(Code::Unsupported, span, "this command does not run Rust code")
            .label(format!("the outcome depends on {what}"))
            .help("generate the parser, and use that"),
    );
    console.show(&session.take_diagnostics());
    Failure::Unable(None)
}

fn token_json(grammar: &Grammar, token: TokenId, text: &str, span: Span) -> Value {
    if token == TokenId::SKIPPED {
        return json!({ "skipped": true, "text": text, "start": span.start, "end": span.end });
    }
    let name = (token != TokenId::INVALID).then(|| grammar.tokens[token].spelling());
    json!({ "token": name, "text": text, "start": span.start, "end": span.end })
}

fn rows_json<'a>(grammar: &Grammar, rows: impl Iterator<Item = Row<'a>>, console: &mut Console) {
    let mut open = 0;
    let mut is_first = true;
    for Row { depth, kind, span, text, label } in rows {
        console.write("]}".repeat(open - depth));
        console.write(if is_first && open == depth { "" } else { "," });
        (open, is_first) = match kind {
            Kind::Rule(rule, _) => {
                let name = json!(grammar.rules[rule].name);
                let number = json!(number(grammar, kind));
                let Span { start, end } = span;
                let label = label.map(|label| format!(r#""label":{},"#, json!(label))).unwrap_or_default();
                console.write(format_args!(
                    r#"{{"rule":{name},{label}"alternative":{number},"start":{start},"end":{end},"children":["#
                ));
                (depth + 1, true)
            }
            Kind::Token(token) => {
                let mut json = token_json(grammar, token, text, span);
                label.into_iter().for_each(|label| json["label"] = label.into());
                console.write(json);
                (depth, false)
            }
            Kind::Error => {
                console.write(format_args!(
                    r#"{{"error":true,"start":{},"end":{},"children":["#,
                    span.start, span.end
                ));
                (depth + 1, true)
            }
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
    let mut locator = Locator::new(input);
    for &(token, span) in tokens {
        let (line, column) = locator.locate(span.start);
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
    let labels =
        error.labels().map(|(span, text)| json!({ "start": span.start, "end": span.end, "text": text }));
    json!({
        "kind": kind,
        "message": error.message(),
        "line": error.line(),
        "column": error.column(),
        "start": error.span().start,
        "end": error.span().end,
        "expected": expected(error),
        "labels": labels.collect::<Value>(),
        "help": error.help(),
        "incomplete": error.is_incomplete(),
    })
}
