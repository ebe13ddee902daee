//! Random grammars that need rewriting or scans, compiled for both back ends, with actions that log their order.

#[allow(dead_code, clippy::pedantic)]
#[path = "../../../llgen/src/tools/properties/random.rs"]
pub mod random;

use llgen_runtime::{Error, Spanned};
pub use random::logged;
use random::{Grammar, Rng};

type Family = fn(u64) -> Grammar;
type Parse = fn(&str, &mut Vec<String>) -> Result<String, Error>;

include!(concat!(env!("OUT_DIR"), "/random.rs"));

/// A value in the form that `Grammar::sentence` predicts.
pub trait Flat {
    fn flat(&self) -> String;
}

impl Flat for String {
    fn flat(&self) -> String {
        self.clone()
    }
}

impl Flat for &str {
    fn flat(&self) -> String {
        (*self).to_owned()
    }
}

impl Flat for () {
    fn flat(&self) -> String {
        String::new()
    }
}

impl<A: Flat, B: Flat> Flat for (A, B) {
    fn flat(&self) -> String {
        self.0.flat() + &self.1.flat()
    }
}

impl<T: Flat> Flat for Option<T> {
    fn flat(&self) -> String {
        format!("<{}>", self.iter().map(T::flat).collect::<String>())
    }
}

impl<T: Flat> Flat for Vec<T> {
    fn flat(&self) -> String {
        format!("<{}>", self.iter().map(T::flat).collect::<Vec<_>>().join(","))
    }
}

impl<T: Flat> Flat for Spanned<T> {
    fn flat(&self) -> String {
        format!("{}@{:?}", self.value.flat(), self.span.range())
    }
}

#[test]
fn values_spans_and_action_order_are_those_of_the_derivation() {
    for &(family, seed, parsers) in COMPILED {
        let (grammar, rng) = (family(seed), &mut Rng(seed));
        for sentence in (0..100).map(|_| grammar.sentence(rng)) {
            for parse in parsers {
                let mut log = Vec::new();
                let value = parse(&sentence.text, &mut log).map_err(|error| error.to_string());
                assert_eq!(
                    (value, &log),
                    (Ok(sentence.value.clone()), &sentence.log),
                    "{:?} in\n{}",
                    sentence.text,
                    grammar.text(false)
                );
            }
        }
    }
}

#[test]
fn the_back_ends_agree_on_errors_and_on_what_ran_before_them() {
    let mut rejected = 0;
    for &(family, seed, parsers) in COMPILED {
        let (grammar, rng) = (family(seed), &mut Rng(seed));
        for _ in 0..200 {
            let input = grammar.sentence(rng).mutated(rng);
            let [descent, table] = parsers.map(|parse| {
                let mut log = Vec::new();
                (parse(&input, &mut log).map_err(|error| format!("{error:?}")), log)
            });
            assert_eq!(descent, table, "{input:?} in\n{}", grammar.text(false));
            rejected += usize::from(descent.0.is_err());
        }
    }
    assert!(rejected > 100 * COMPILED.len());
}
