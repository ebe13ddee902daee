//! Seeded property tests of the whole generator, against the textbook definitions and Earley's parser.

mod differential;
mod random;
mod verdict;

use crate::front::grammar::{Grammar, Overrides};
use crate::front::syntax::Input;
use crate::pipeline::Session;

fn read(text: &str, k: usize, as_written: bool) -> (Session, Grammar) {
    let overrides = Overrides { lookahead: Some(k), as_written: Some(as_written), ..Overrides::default() };
    let mut session = Session::default();
    let grammar = session.read(Input::Text { path: "random.ll".into(), text: text.to_owned() }, &overrides);
    let grammar = grammar.unwrap_or_else(|| panic!("{}\n{text}", session.take_diagnostics()));
    (session, grammar)
}
