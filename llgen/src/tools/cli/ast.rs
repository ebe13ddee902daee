//! `llgen ast`: prints the types that `#![ast]` derives.

use super::{Console, Failure, GrammarFile};
use crate::emit;
use crate::front::grammar::Overrides;
use crate::front::resolve;
use crate::pipeline::Session;
use crate::support::diagnostic::{Code, Problem};
use crate::support::source::Span;

/// The types do not depend on how the grammar is parsed, so it may still have conflicts.
pub fn run(file: &GrammarFile, console: &mut Console) -> Result<(), Failure> {
    let mut session = Session::default();
    let grammar = session.read(file.input(), &Overrides::default());
    grammar.iter().for_each(|grammar| resolve::check(grammar, &mut session.report));
    let text = grammar.filter(|_| !session.report.has_errors()).and_then(|grammar| {
        let problem = Problem::new(Code::Unsupported, Span::START, "this grammar derives no types");
        let outcome =
            emit::derived_types(&grammar).unwrap_or(Err(problem.help("write `#![ast]` at its top")));
        outcome.map_err(|problem| session.report.add(problem)).ok()
    });
    let text = console.report(&mut session, text)?;
    console.write(text);
    Ok(())
}
