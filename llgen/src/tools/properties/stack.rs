//! No input overflows a spawned thread's stack in a debug build, whatever the sizes of the derived types.

use super::compiled::{generated, run};
use super::random::Rng;
use super::seeds;
use crate::front::grammar::Backend;
use std::fmt::Write;

/// Layers of rules within brackets. Each holds the next once or twice, so sizes can double at every layer.
fn layered(rng: &mut Rng) -> String {
    let layers = 2 + rng.below(12);
    let mut text =
        String::from("#![ast(derive(Clone, PartialEq))] token N = r\"[a-z]\"; pub top = first:l0;\n");
    for layer in 0..layers {
        let next = format!("l{}", layer + 1);
        let sign = format!("\"{layer}:\"");
        let boxed = if rng.one_in(8) { "#[boxed] " } else { "" };
        let body = match rng.below(6) {
            0 => format!("left:{next} rest:({sign} {next})*"),
            1 => format!("left:l{layer} {sign} right:{next} => Chain | {next} => Next"),
            2 => format!("left:{next} right:({sign} l{layer})?"),
            _ => format!("left:{next} right:({sign} {next})?"),
        };
        writeln!(text, "{boxed}l{layer} = {body};").unwrap();
    }
    text + &format!("l{layers} = name:N more:N? => Names | \"(\" inner:top \")\" => Group;\n")
}

const CHECK: &str = r##"
pub fn check() {
    crate::try_depths(|input| parse_top(input).map(|tree| assert!(tree.clone() == tree && format!("{tree:?}").len() > 0)));
}
"##;

const HELPERS: &str = r##"
fn try_depths(parse: fn(&str) -> Result<(), llgen_runtime::Error>) {
    let work = move || {
        parse("aa").unwrap();
        for depth in [1, 2, 4, 8, 16, 32, 64, 128, 250, 5_000] {
            for chain in ["a".to_owned(), "a0:".repeat(300) + "a", "a1:".repeat(5_000) + "a"] {
                let input = format!("{}{chain}{}", "(".repeat(depth), ")".repeat(depth));
                let _ = parse(&input);
                // An error drops what has been built where the parser stands.
                assert!(parse(&input.replacen(')', "#", 1)).is_err());
            }
        }
        assert_eq!(parse(&"(".repeat(5_000)).unwrap_err().kind(), llgen_runtime::ErrorKind::TooDeep);
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}
"##;

#[test]
fn random_derived_grammars_never_overflow_the_stack() {
    let mut modules = Vec::new();
    for seed in seeds(0..24) {
        let backend = if seed % 4 == 0 { Backend::Table } else { Backend::Descent };
        modules.extend(generated(&layered(&mut Rng(seed)), backend).map(|(_, source)| source + CHECK));
    }
    assert!(modules.len() >= 12, "{}", modules.len());
    run("stack", HELPERS, &modules);
}
