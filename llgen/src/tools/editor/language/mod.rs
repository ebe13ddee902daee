//! The language that a grammar describes, for editors. Its plan is interpreted, so nothing is compiled.

#[cfg(test)]
mod tests;
pub mod textmate;

use crate::front::grammar::Grammar;
use crate::pipeline::Compiled;
use crate::support::diagnostic::{Code, Problem};
use crate::support::source::Span;
use crate::tools::interpret::{self, Interpreter};
use llgen_language::__private::Language;
use std::sync::Arc;

/// Documents are parsed from the first entry point.
const ENTRY: usize = 0;

pub struct Interpreted {
    pub language: Language,
    /// A warning for the user, if parsing needs Rust code, which the interpreter cannot run.
    pub notice: Option<String>,
}

impl Interpreted {
    pub fn new(Compiled { grammar, lexer, plan, .. }: Compiled) -> Result<Self, Problem> {
        if let Some((_, span)) = grammar.options.states {
            let problem =
                Problem::new(Code::StateFeature, span, "a state grammar cannot go on after an error");
            return Err(problem.note("an editor needs that, since most text in it is half typed"));
        }
        let Some(lexer) = lexer else {
            let span = grammar.external.as_ref().map_or(Span::START, |ty| ty.span);
            let problem = Problem::new(
                Code::Unsupported,
                span,
                "an `extern` lexer is Rust code, which llgen cannot run",
            );
            return Err(problem.help("declare the tokens in the grammar"));
        };
        let interpreter = Arc::new(Interpreter::new(&grammar, &lexer, &plan, ENTRY)?);
        Ok(Self { language: interpret::language(&grammar, interpreter)?, notice: notice(&grammar) })
    }
}

fn notice(grammar: &Grammar) -> Option<String> {
    let extends = grammar.tokens.iter().any(|token| token.extend.is_some());
    let code = match (grammar.predicates.is_empty(), extends) {
        (true, false) => return None,
        (false, false) => "predicates",
        (true, true) => "`#[extend]` functions",
        (false, true) => "predicates and `#[extend]` functions",
    };
    Some(format!(
        "The grammar's {code} are Rust code, which llgen cannot run. Errors are shown only up to the first text that needs them."
    ))
}
