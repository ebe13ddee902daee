//! The Rust type that a rule, a token or an `extern` block declares.

use crate::front::grammar::{Grammar, Rust, TypeId};
use crate::front::syntax::{check_syntax, lex_for_syn, with_input_lifetime};
use crate::support::diagnostic::{Code, Problem, Report};
use syn::parse::Parse;

/// The type that `code` spells, where `bound` gives the types of a rule's parameters.
pub fn read_type(
    code: &Rust,
    bound: Vec<(String, TypeId)>,
    grammar: &mut Grammar,
    report: &mut Report,
) -> TypeId {
    if let Err(problem) = check_syntax(code, "a type", syn::Type::parse) {
        report.add(problem);
    } else if code.mentions("impl") {
        report.add(
            Problem::new(
                Code::OpaqueType,
                code.span,
                "`impl Trait` is another type in each of the parser's functions",
            )
            .help("name the type, or box the value: `Box<dyn Trait>`"),
        );
    }
    grammar.types.rust(code, with_input_lifetime(lex_for_syn(&code.spelling)).to_string(), bound)
}
