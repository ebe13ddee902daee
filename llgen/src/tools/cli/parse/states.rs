//! `llgen parse` with a state grammar: its tree, its steps, or its trace.

use super::arguments::{Arguments, Format};
use super::show::{self, needs_code, note_actions};
use super::trace_output::{self, Line, too_long};
use crate::analysis::states::System;
use crate::front::grammar::Grammar;
use crate::pipeline::Session;
use crate::support::bnf::{RuleId, Symbol, TokenId};
use crate::tools::cli::input::InputText;
use crate::tools::cli::load;
use crate::tools::cli::states::Listing;
use crate::tools::cli::{Console, Failure};
use crate::tools::interpret::state_trace::{Configuration, Step, Tracer};
use crate::tools::interpret::{Derived, StateInterpreter, Stop};
use crate::tools::workbench::rows::{Row, derived_rows, without_hidden};
use crate::tools::workbench::trace::{LONGEST, SHOWN};
use llgen_runtime::Span;

/// As the generated parser would, from the entry with this number.
pub fn run(
    arguments: &Arguments,
    grammar: Grammar,
    entry: usize,
    session: &mut Session,
    console: &mut Console,
) -> Result<(), Failure> {
    let compiled = session.verify(grammar);
    let parts = compiled.as_ref().and_then(|all| Some((all, all.lexer.as_ref()?, all.states.as_ref()?)));
    session.report.drop_warnings();
    let (compiled, lexer, verified) = console.report(session, parts)?;
    let grammar = &compiled.grammar;
    let scanner = load::scanner(grammar, lexer, entry, session, console)?;
    let interpreter = StateInterpreter::new(grammar, lexer, scanner, &compiled.plan, verified);
    arguments.for_each_input(console, |input, console| {
        let start = (&verified.analysis.system, grammar.entries[entry]);
        parse_one(arguments, grammar, start, &interpreter, input, session, console)
    })
}

fn parse_one(
    arguments: &Arguments,
    grammar: &Grammar,
    (system, entry): (&System, RuleId),
    interpreter: &StateInterpreter<'_>,
    input: &InputText,
    session: &mut Session,
    console: &mut Console,
) -> Result<(), Failure> {
    let mut tracer = Tracer::new(system, entry);
    let mut run = Vec::new();
    let outcome = match arguments.trace {
        true => interpreter.run(&input.text, |made| {
            let step = tracer.step(made).filter(|_| run.len() <= LONGEST);
            run.extend(step.map(|step| tracer.take(step, SHOWN)));
        }),
        false => interpreter
            .parse(&input.text)
            .map(|derived| show_tree(arguments, grammar, &derived, &input.text, console)),
    };
    let error = match outcome {
        Ok(()) => None,
        Err(Stop::Rejected(error)) => Some(error),
        Err(Stop::NeedsCode(span)) => return Err(needs_code(span, "this code", session, console)),
    };
    if arguments.trace {
        run.extend(error.as_ref().map(|_| tracer.take(Step::Error, SHOWN)));
        if run.len() > LONGEST {
            return Err(too_long(console));
        }
        let tokens = interpreter.scanner.tokens(&input.text).into_iter().map(|(token, _)| token);
        let listing = Listing::new(grammar, system);
        let tokens = tokens.collect::<Vec<TokenId>>();
        let lines = run.iter().map(|at| line(&listing, &tokens, at));
        trace_output::print(lines, Some(1), error.as_ref(), arguments.format, console);
    }
    match error {
        Some(_) if arguments.trace && arguments.format == Format::Json => Err(Failure::Rejected),
        Some(error) => Err(show::rejection(&error, input, arguments.format, console)),
        None => {
            note_actions(grammar, console);
            Ok(())
        }
    }
}

fn show_tree(
    arguments: &Arguments,
    grammar: &Grammar,
    derived: &Derived,
    input: &str,
    console: &mut Console,
) {
    if arguments.left_parse {
        let steps = derived.steps.iter().map(|&kind| Row {
            depth: 0,
            kind,
            span: Span::default(),
            text: "",
            label: None,
        });
        show::trees(grammar, vec![steps], arguments, console);
    } else {
        show::trees(grammar, vec![without_hidden(grammar, derived_rows(derived, input))], arguments, console);
    }
}

/// `tokens` end in `END`.
fn line<'a>(listing: &'a Listing<'_>, tokens: &[TokenId], at: &Configuration) -> Line<'a> {
    let token = |&token: &TokenId| listing.symbol(Symbol::Token(token));
    Line {
        state: Some(listing.state(at.state)),
        stack: at.top.iter().map(|&symbol| listing.symbol(symbol)).collect(),
        stack_size: at.stack_size,
        input: tokens[at.position..].iter().take(SHOWN).map(token).collect(),
        input_size: tokens.len() - at.position,
        position: at.position,
        step: match at.step {
            Step::Expand(id, above) => trace_output::Step::Expand {
                number: listing.number(id),
                production: listing.production(id),
                depth: above + 1,
            },
            Step::Match(matched) => trace_output::Step::Match(token(&matched)),
            Step::Accept => trace_output::Step::Accept,
            Step::Error => trace_output::Step::Error,
        },
    }
}
