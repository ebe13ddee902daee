//! `llgen parse`: tries a grammar on an input without compiling anything.

mod show;

use super::input::{InputArguments, InputText};
use super::{Analysis, Console, Failure, Format, GrammarFile};
use crate::bnf::TokenId;
use crate::diagnostic::{Code, Problem, closest};
use crate::grammar::{Grammar, Overrides};
use crate::interpret::{Interpreter, Scanner, Stop};
use crate::lexer::{self, Lexer};
use crate::pipeline::Session;
use crate::source::Span;
use crate::syntax::{Input, mentions};
use clap::Args;
use serde_json::json;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    file: GrammarFile,
    #[command(flatten)]
    input: InputArguments,
    /// Start from this rule [default: the first entry point]
    #[arg(long, value_name = "R")]
    rule: Option<String>,
    /// Print the numbers of the alternatives in a leftmost derivation: from 1, in the order written
    #[arg(long, group = "view")]
    left_parse: bool,
    /// Print the tokens, without parsing
    #[arg(long, group = "view", conflicts_with = "rule")]
    tokens: bool,
    #[command(flatten)]
    analysis: Analysis,
    /// The levels of nesting to accept [default: the grammar's, or 256]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000_000))]
    max_depth: Option<u32>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let mut session = Session::default();
    let overrides = Overrides { max_depth: arguments.max_depth, ..arguments.analysis.overrides() };
    let Some(mut grammar) = session.read(Input::File(arguments.file.grammar.clone()), &overrides) else {
        return console.report(&mut session, None);
    };
    if let Some(ty) = &grammar.external {
        return Err(needs_code(ty.span, "the `extern` lexer", &mut session, console));
    }
    if arguments.tokens {
        let lexer = lexer::build(&grammar, &mut session.report).filter(|_| !session.report.has_errors());
        let lexer = console.report(&mut session, lexer)?;
        return tokens(
            &grammar,
            &lexer,
            &arguments.input.read(console)?,
            arguments.format,
            &mut session,
            console,
        );
    }

    let entry = choose_entry(&mut grammar, arguments.rule.as_deref())?;
    let compiled = session.verify(grammar);
    let interpreter = compiled.as_ref().and_then(|compiled| {
        let interpreter = Interpreter::new(&compiled.grammar, compiled.lexer.as_ref()?, &compiled.plan);
        Some((&compiled.grammar, interpreter.map_err(|problem| session.report.add(problem)).ok()?))
    });
    // Warnings are for `check`; with `--rule` most of the grammar may be unreachable.
    session.report.drop_warnings();
    let (grammar, interpreter) = console.report(&mut session, interpreter)?;
    let input = arguments.input.read(console)?;
    match interpreter.parse(entry, &input.text) {
        Ok(tree) => {
            if has_failing_actions(grammar) {
                console.say("note: actions are not run here, and one with `?` could still reject this input");
            }
            show::tree(grammar, &tree, arguments.left_parse, arguments.format, console);
            Ok(())
        }
        Err(Stop::NeedsCode(span)) => Err(needs_code(span, "this code", &mut session, console)),
        Err(Stop::Rejected(error)) => {
            match arguments.format {
                Format::Text => console.say(error.render(&input.text, &input.name)),
                Format::Json => {
                    console.json(&json!({ "accepted": false, "error": show::error_json(&error) }))
                }
            }
            Err(Failure::Rejected)
        }
    }
}

/// The number of the entry to start from. Any other rule becomes the only entry.
fn choose_entry(grammar: &mut Grammar, name: Option<&str>) -> Result<usize, Failure> {
    let Some(name) = name else { return Ok(0) };
    let Some((id, _)) = grammar.rules.entries().find(|(_, rule)| rule.name == name) else {
        let close = closest(name, grammar.rules.iter().map(|rule| rule.name.as_str()));
        return Err(Failure::unable(format!(
            "there is no rule `{name}`{}",
            close.map_or(String::new(), |close| format!("; did you mean `{close}`?"))
        )));
    };
    Ok(grammar.entries.iter().position(|&entry| entry == id).unwrap_or_else(|| {
        grammar.entries = vec![id];
        0
    }))
}

fn has_failing_actions(grammar: &Grammar) -> bool {
    let token_actions = grammar.tokens.iter().filter_map(|token| token.action.as_ref());
    grammar
        .actions
        .iter()
        .map(|action| &action.code)
        .chain(token_actions)
        .any(|code| mentions(&code.tokens, "?"))
}

fn needs_code(span: Span, what: &str, session: &mut Session, console: &mut Console) -> Failure {
    session.report.add(
        Problem::new(Code::Unsupported, span, "`llgen parse` does not run Rust code")
            .label(format!("the outcome depends on {what}"))
            .help("generate the parser, and try the input on that"),
    );
    console.show(&session.take_diagnostics());
    Failure::Unable(None)
}

fn tokens(
    grammar: &Grammar,
    lexer: &Lexer,
    input: &InputText,
    format: Format,
    session: &mut Session,
    console: &mut Console,
) -> Result<(), Failure> {
    let scanner = Scanner::new(grammar, lexer);
    let mut tokens = scanner.tokens(&input.text);
    tokens.pop();
    if let Some(code) = tokens.last().and_then(|(_, span)| scanner.extension_at(span.start)) {
        return Err(needs_code(code, "this code", session, console));
    }
    show::tokens(grammar, &input.text, &tokens, format, console);
    if tokens.iter().any(|&(token, _)| token == TokenId::INVALID) {
        console.say("error: the input has text that is no token");
        return Err(Failure::Rejected);
    }
    Ok(())
}
