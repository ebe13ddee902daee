//! The lexer, and the check that it loses no input, on random tokens.

mod delimiters;
mod grammars;
mod losses;
mod matching;
mod model;
mod remedies;

use crate::analysis::lexical;
use crate::front::grammar::LookaheadLimit;
use crate::pipeline::Compiled;
use crate::support::diagnostic::{Code, Problem};

const LEXER_CODES: [Code; 7] = [
    Code::ShadowedToken,
    Code::TakenText,
    Code::RunTogether,
    Code::WrongMode,
    Code::WrongLayout,
    Code::WrongPlace,
    Code::PlainText,
];

/// The parser if the grammar is accepted, and all that is reported.
fn check(text: &str) -> (Option<Compiled>, Vec<Problem>) {
    let (mut session, grammar) = super::read(text, LookaheadLimit::Any, false);
    let compiled = session.verify_with(grammar.clone(), |_, _, _, _| {});
    match &compiled {
        Some(Compiled { grammar, lexer: Some(lexer), plan, .. }) => {
            lexical::check(grammar, lexer, plan, &mut session.report)
        }
        _ => lexical::remedy_shadowed_tokens(&grammar, &mut session.report),
    }
    (compiled, session.report.into_problems())
}
