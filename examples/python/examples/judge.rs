//! The Rust half of `scripts/python-conformance`. Standard input holds sources, each after a line with its size in bytes.
//!
//! For each it prints a line: the number of errors from `tree_module`, and the first one. With `--time` it prints only
//! the seconds that `parse_module` and `tree_module` take for all of them.

use python::{parse_module, tree_module};
use std::hint::black_box;
use std::time::{Duration, Instant};

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).expect("the input is UTF-8");
    let (mut rest, mut sources) = (input.as_str(), Vec::new());
    while let Some((size, after)) = rest.split_once('\n') {
        let source;
        (source, rest) = after.split_at(size.parse().expect("a size comes before each source"));
        sources.push(source);
    }
    if std::env::args().any(|argument| argument == "--time") {
        println!("{} {}", seconds(&sources, parse_module), seconds(&sources, tree_module));
    } else {
        sources.into_iter().for_each(judge);
    }
}

fn judge(source: &str) {
    let (tree, errors) = tree_module(source);
    let first = errors.first().map(ToString::to_string);
    let fault = if tree.tokens().map(|token| token.text()).collect::<String>() != source {
        Some("the leaves of the tree do not add up to the input".to_owned())
    } else {
        let strict = parse_module(source).err().map(|error| error.to_string());
        (strict != first).then(|| format!("parse_module gives {strict:?}, but tree_module {first:?}"))
    };
    match fault {
        Some(fault) => println!("fault {fault}"),
        None => println!("{} {}", errors.len(), first.unwrap_or_default()),
    }
}

/// Leaves out the time to drop each result.
fn seconds<'a, T>(sources: &[&'a str], parse: impl Fn(&'a str) -> T) -> f64 {
    let time = |source: &&'a str| {
        let start = Instant::now();
        let _result = black_box(parse(source));
        start.elapsed()
    };
    sources.iter().map(time).sum::<Duration>().as_secs_f64()
}
