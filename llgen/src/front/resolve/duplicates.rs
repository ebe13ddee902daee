//! The error for something that is defined twice.

use crate::front::syntax::ast::Name;
use crate::support::diagnostic::{Code, Problem};
use crate::support::source::Span;

pub fn duplicate(what: &str, second: Span, first: Span) -> Problem {
    Problem::new(Code::Duplicate, second, format!("{what} is defined twice"))
        .also(first, "first here")
        .help("rename or remove one of them")
}

pub fn duplicate_name(name: &Name, first: Span) -> Problem {
    duplicate(&format!("`{}`", name.text), name.span, first)
}
