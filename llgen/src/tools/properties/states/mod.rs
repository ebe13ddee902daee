//! State grammars: their diagnostics, and the languages that their tables accept.

mod diagnostics;
mod languages;
mod random;

use crate::front::grammar::Overrides;
use crate::front::syntax::Input;
use crate::pipeline::{Compiled, Session};

const ABC: &str = r#"
    #![states(p, q, r)]
    pub S = #[state(p -> p)] A C;
    A = #[state(p -> q)] "a" A "b" | #[state(p -> r)] ();
    C = #[state(q -> p)] "c" C | #[state(r -> r)] ();
"#;

/// The grammar if it is accepted, and each diagnostic as its code and message.
fn compile_with(text: &str, overrides: &Overrides) -> (Option<Compiled>, Vec<String>) {
    let mut session = Session::default();
    let grammar = session.read(Input::Text { path: "test.ll".into(), text: text.to_owned() }, overrides);
    let compiled = grammar.and_then(|grammar| session.verify(grammar));
    let diagnostics = session.take_diagnostics();
    (compiled, diagnostics.iter().map(|each| format!("{} {}", each.code(), each.message())).collect())
}

fn compile(text: &str) -> (Option<Compiled>, Vec<String>) {
    compile_with(text, &Overrides::default())
}

fn interpreter(compiled: &Compiled) -> crate::tools::interpret::StateInterpreter<'_> {
    let Compiled { grammar, lexer, plan, states, .. } = compiled;
    crate::tools::interpret::StateInterpreter::new(
        grammar,
        lexer.as_ref().unwrap(),
        crate::tools::interpret::Scanner::new(grammar, lexer.as_ref().unwrap(), None, 0).unwrap(),
        plan,
        states.as_ref().unwrap(),
    )
}

/// Every word over `alphabet` of up to `longest` letters.
fn words(alphabet: &str, longest: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut next = 0;
    while words[next].len() < longest {
        words.extend(alphabet.chars().map(|letter| format!("{}{letter}", words[next])).collect::<Vec<_>>());
        next += 1;
    }
    words
}
