//! Seeded property tests of the whole generator, against the textbook definitions and Earley's parser.

mod checkpoints;
mod compiled;
mod contextual;
mod derived;
mod differential;
mod fix;
mod lexer;
mod lr1;
mod oracle;
mod preferences;
mod random;
mod stack;
mod states;
mod verdict;

use crate::front::grammar::{Grammar, LookaheadLimit, Overrides};
use crate::front::syntax::Input;
use crate::pipeline::{Compiled, Session};
use crate::support::diagnostic::Remedy;
use crate::tools::interpret::Interpreter;
use std::ops::Range;

fn read(text: &str, limit: LookaheadLimit, as_written: bool) -> (Session, Grammar) {
    let overrides =
        Overrides { lookahead: Some(limit), as_written: Some(as_written), ..Overrides::default() };
    read_with(text, &overrides)
}

fn read_with(text: &str, overrides: &Overrides) -> (Session, Grammar) {
    let mut session = Session::default();
    let grammar = session.read(Input::Text { path: "random.ll".into(), text: text.to_owned() }, overrides);
    let grammar = grammar.unwrap_or_else(|| panic!("{}\n{text}", session.take_diagnostics()));
    (session, grammar)
}

fn interpreter(compiled: &Compiled) -> Interpreter {
    Interpreter::new(&compiled.grammar, compiled.lexer.as_ref().unwrap(), &compiled.plan, 0).unwrap()
}

fn edited(text: &str, remedy: &Remedy) -> String {
    let mut text = text.to_owned();
    for (span, new) in remedy.edits.iter().rev() {
        text.replace_range(span.range(), new);
    }
    text
}

fn random_or_confusable(seed: u64) -> random::Grammar {
    if seed.is_multiple_of(2) { random::Grammar::random(seed) } else { random::Grammar::confusable(seed) }
}

/// `LLGEN_SEEDS=5000..9000` tries others.
fn seeds(usual: Range<u64>) -> Range<u64> {
    let given = std::env::var("LLGEN_SEEDS").ok();
    let bounds = given.as_deref().and_then(|range| range.split_once(".."));
    bounds.map_or(usual, |(from, to)| from.parse().unwrap()..to.parse().unwrap())
}
