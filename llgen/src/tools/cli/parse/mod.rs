//! `llgen parse`: tries a grammar on an input without compiling anything.

mod arguments;
mod dot;
mod general;
mod show;
mod states;
mod trace;
mod trace_output;

pub use arguments::Arguments;
pub use show::{needs_code, note_actions};

use super::input::InputText;
use super::load::{self, choose_entry};
use super::names::Names;
use super::{Console, Failure};
use crate::front::grammar::{Grammar, Overrides};
use crate::pipeline::Session;
use crate::support::bnf::{RuleId, TokenId};
use crate::support::diagnostic::{Code, Problem};
use crate::tools::interpret::{Interpreter, Kind, Scanner, Stop};
use crate::tools::workbench::Plain;
use crate::tools::workbench::rows::{all_rows, rows};
use crate::tools::workbench::trace::{Written, with_helpers};
use arguments::Format;
use llgen_runtime::{Error, ErrorKind};
use std::sync::Arc;

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    if arguments.format == Format::Dot && (arguments.left_parse || arguments.tokens || arguments.trace) {
        return Err(Failure::unable(
            "`--format dot` draws only trees: drop `--left-parse`, `--tokens` or `--trace`",
        ));
    }
    let mut session = Session::default();
    let overrides = Overrides { max_depth: arguments.max_depth, ..arguments.analysis.overrides() };
    let Some(mut grammar) = session.read(arguments.file.input(), &overrides) else {
        return console.report(&mut session, None);
    };
    if let Some(ty) = &grammar.external {
        return Err(needs_code(ty.span, "the `extern` lexer", &mut session, console));
    }
    if arguments.tokens {
        let lexer = load::lexer(&grammar, &mut session, console)?;
        let scanner = load::scanner(&grammar, &lexer, 0, &mut session, console)?;
        return arguments.for_each_input(console, |input, console| {
            tokens(&grammar, &scanner, input, arguments.format, &mut session, console)
        });
    }
    if arguments.general {
        load::refuse_states(&grammar, &mut session.report);
    }
    if let (true, Some((_, span))) = (arguments.recover, &grammar.options.states) {
        let problem = Problem::new(Code::StateFeature, *span, "a state grammar cannot go on after an error");
        session
            .report
            .add(problem.note("passing over input would leave the state unknown").help("drop `--recover`"));
        return console.report(&mut session, None);
    }
    // These show the derivation, of which every rule is a part.
    if arguments.trace || arguments.left_parse {
        grammar.rules.iter_mut().for_each(|rule| rule.is_hidden = false);
    }
    let first_entry = grammar.entries[0];
    let entry = choose_entry(&mut grammar, arguments.rule.as_deref())?;
    if arguments.general {
        general::run(arguments, &grammar, entry, &mut session, console)
    } else if grammar.options.states.is_some() {
        states::run(arguments, grammar, entry.1, &mut session, console)
    } else {
        deterministic(arguments, grammar, entry, entry.0 == first_entry, &mut session, console)
    }
}

/// As the generated parser would, from the entry with this number.
fn deterministic(
    arguments: &Arguments,
    grammar: Grammar,
    (entry, number): (RuleId, usize),
    is_whole_file: bool,
    session: &mut Session,
    console: &mut Console,
) -> Result<(), Failure> {
    let compiled = session.verify(grammar);
    let parser = compiled.as_ref().and_then(|compiled| {
        let grammar = &compiled.grammar;
        let lexer = compiled.lexer.as_ref()?;
        let parser =
            Interpreter::new(grammar, lexer, &compiled.plan, number).map(Arc::new).and_then(|interpreter| {
                let names = Names::new(grammar, &interpreter, is_whole_file, &arguments.input.files)?;
                Ok(Parser { grammar, entry, interpreter, names })
            });
        parser.map_err(|problem| session.report.add(problem)).ok()
    });
    // Warnings are for `check`; with `--rule` most of the grammar may be unreachable.
    session.report.drop_warnings();
    let is_not_ll = session.report.has(Code::Conflict) || session.report.has(Code::LeftRecursion);
    let mut parser = console.report(session, parser).inspect_err(|_| {
        if is_not_ll {
            console.say("note: `--general` parses with any context-free grammar");
        }
    })?;
    arguments
        .for_each_input(console, |input, console| parse_one(arguments, &mut parser, input, session, console))
}

struct Parser<'a> {
    grammar: &'a Grammar,
    entry: RuleId,
    interpreter: Arc<Interpreter>,
    names: Names,
}

fn parse_one(
    arguments: &Arguments,
    &mut Parser { grammar, entry, ref interpreter, ref mut names }: &mut Parser<'_>,
    input: &InputText,
    session: &mut Session,
    console: &mut Console,
) -> Result<(), Failure> {
    if arguments.recover {
        let (tree, mut errors, doubt) = interpreter.tree(&input.text);
        if let Some((_, code)) = doubt {
            return Err(needs_code(code, "this code", session, console));
        }
        let is_new = |error: &Error| error.kind() == ErrorKind::Action;
        errors.extend(names.errors(input).into_iter().filter(is_new));
        return show::recovered(grammar, all_rows(interpreter, &tree), &errors, input, arguments, console);
    }
    let tokens = || -> Vec<TokenId> {
        interpreter.scanner.tokens(&input.text).into_iter().map(|(token, _)| token).collect()
    };
    match interpreter.parse(&input.text) {
        Ok(tree) if arguments.trace => {
            let nodes = rows(interpreter, &tree).filter_map(|row| match row.kind {
                Kind::Rule(rule, alternative) => Some((row.depth, Written::Rule(rule, alternative))),
                Kind::Token(token) => Some((row.depth, Written::Token(token))),
                Kind::Error => None,
            });
            let plain = Plain::new(grammar);
            let tree = with_helpers(&plain, entry, nodes).map_err(|_| trace_output::too_long(console))?;
            let tree = tree.ok_or_else(|| {
                Failure::unable("the tree does not fit the grammar; this is a bug in llgen")
            })?;
            trace::accepted(arguments, &plain, entry, &tokens(), &tree, console)?;
        }
        Ok(tree) => match names.errors(input).as_slice() {
            [] => show::trees(grammar, vec![rows(interpreter, &tree)], arguments, console),
            errors => return Err(show::rejections(errors, input, arguments.format, console)),
        },
        Err(Stop::NeedsCode(span)) => return Err(needs_code(span, "this code", session, console)),
        Err(Stop::Rejected(error)) if arguments.trace => {
            return Err(trace::rejected(
                arguments,
                &Plain::new(grammar),
                entry,
                &tokens(),
                &error,
                input,
                console,
            ));
        }
        Err(Stop::Rejected(error)) => return Err(show::rejection(&error, input, arguments.format, console)),
    }
    note_actions(grammar, console);
    Ok(())
}

fn tokens(
    grammar: &Grammar,
    scanner: &Scanner,
    input: &InputText,
    format: Format,
    session: &mut Session,
    console: &mut Console,
) -> Result<(), Failure> {
    let mut tokens = scanner.tokens(&input.text);
    tokens.pop();
    if let Some(code) = tokens.last().and_then(|(_, span)| scanner.extension_at(&input.text, span.start)) {
        return Err(needs_code(code, "this code", session, console));
    }
    show::tokens(grammar, &input.text, &tokens, format, console);
    if tokens.iter().any(|&(token, _)| token == TokenId::INVALID) {
        console.say("error: the input has text that is no token");
        return Err(Failure::Rejected);
    }
    Ok(())
}
