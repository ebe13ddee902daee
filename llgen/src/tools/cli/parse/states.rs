//! `llgen parse` with a state grammar: its tree, its steps, or its trace.

use super::show::{self, Row, error_json};
use super::trace::{cut, too_long};
use super::{Arguments, Format, needs_code, note_actions};
use crate::front::grammar::Grammar;
use crate::pipeline::Session;
use crate::support::bnf::{Symbol, TokenId};
use crate::tools::cli::columns::Columns;
use crate::tools::cli::states::Listing;
use crate::tools::cli::{Console, Failure};
use crate::tools::interpret::state_trace::{Configuration, Step, Tracer};
use crate::tools::interpret::{Derived, Scanner, StateInterpreter, Stop};
use crate::tools::workbench::trace::{LONGEST, SHOWN};
use llgen_runtime::{Error, Span};
use serde_json::json;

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
    let (grammar, system) = (&compiled.grammar, &verified.analysis.system);
    let interpreter = StateInterpreter::new(grammar, lexer, &compiled.plan, verified);
    let input = arguments.input.read(console)?;

    let (mut tracer, mut run) = (Tracer::new(system, grammar.entries[entry]), Vec::new());
    let outcome = match arguments.trace {
        true => interpreter.run(entry, &input.text, |made| {
            let step = tracer.step(made).filter(|_| run.len() <= LONGEST);
            run.extend(step.map(|step| tracer.take(step, SHOWN)));
        }),
        false => interpreter
            .parse(entry, &input.text)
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
        let tokens = Scanner::new(grammar, lexer).tokens(&input.text).into_iter().map(|(token, _)| token);
        let trace = Trace { listing: Listing::new(grammar, system), tokens: tokens.collect(), run };
        match arguments.format {
            Format::Json => trace.print_json(error.as_ref(), console),
            _ => trace.print(console),
        }
    }
    match error {
        Some(_) if arguments.trace && arguments.format == Format::Json => Err(Failure::Rejected),
        Some(error) => Err(show::rejection(&error, &input, arguments.format, console)),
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
        let steps = derived.steps.iter().map(|&kind| Row { depth: 0, kind, span: Span::default(), text: "" });
        show::trees(grammar, vec![steps], arguments, console);
    } else {
        let nodes = derived.nodes.iter().map(|&(depth, kind, span)| Row {
            depth,
            kind,
            span,
            text: &input[span.range()],
        });
        show::trees(grammar, vec![nodes], arguments, console);
    }
}

struct Trace<'a> {
    listing: Listing<'a>,
    /// They end in `END`.
    tokens: Vec<TokenId>,
    run: Vec<Configuration>,
}

impl Trace<'_> {
    fn stack(&self, at: &Configuration) -> Vec<String> {
        at.top.iter().map(|&symbol| self.listing.symbol(symbol)).collect()
    }

    fn unread(&self, at: &Configuration) -> Vec<String> {
        self.tokens[at.position..]
            .iter()
            .take(SHOWN)
            .map(|&token| self.listing.symbol(Symbol::Token(token)))
            .collect()
    }

    fn print(&self, console: &mut Console) {
        let (listing, mut columns) = (&self.listing, Columns::default());
        columns.push(["state", "stack", "input", "step"].map(str::to_owned));
        for at in &self.run {
            let step = match at.step {
                Step::Expand(id, above) => {
                    let depth = if above > 0 { format!(" at depth {}", above + 1) } else { String::new() };
                    format!("expand{depth} by {}: {}", listing.number(id), listing.production(id))
                }
                Step::Match(token) => format!("match {}", listing.symbol(Symbol::Token(token))),
                Step::Accept => "accept".to_owned(),
                Step::Error => "error".to_owned(),
            };
            let (stack, unread) =
                (cut(self.stack(at), at.stack_size), cut(self.unread(at), self.tokens.len() - at.position));
            columns.push([listing.state(at.state).to_owned(), stack, unread, step]);
        }
        columns.print(console);
    }

    fn print_json(&self, error: Option<&Error>, console: &mut Console) {
        console.write(format_args!(r#"{{"accepted":{},"k":1,"trace":"#, error.is_none()));
        console.json_array(self.run.iter().map(|at| {
            let (step, expansion) = match at.step {
                Step::Expand(id, above) => ("expand", Some((self.listing.number(id), above + 1))),
                Step::Match(_) => ("match", None),
                Step::Accept => ("accept", None),
                Step::Error => ("error", None),
            };
            json!({
                "state": self.listing.state(at.state),
                "stack": self.stack(at),
                "stack_size": at.stack_size,
                "input": self.unread(at),
                "position": at.position,
                "step": step,
                "alternative": expansion.map(|(number, _)| number),
                "depth": expansion.map(|(_, depth)| depth),
            })
        }));
        console.write(error.map_or(String::new(), |error| format!(r#","error":{}"#, error_json(error))));
        console.line("}");
    }
}
