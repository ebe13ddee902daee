//! The derived tree against the one written by hand.

use crate::race::{Input, ROUNDS, median, timed};
use std::hint::black_box;

mod descent {
    include!(concat!(env!("OUT_DIR"), "/derived.descent.rs"));
}

mod table {
    include!(concat!(env!("OUT_DIR"), "/derived.table.rs"));
}

/// Parses once without the clock, and once with it. Gives the number of statements, and the seconds.
type Run = fn(&str) -> Option<(usize, f64)>;

macro_rules! run {
    ($parse:path $(, $field:ident)?) => {
        |text| {
            let statements = $parse(text).ok()?$(.$field)?.len();
            Some((statements, timed(|| $parse(black_box(text)))))
        }
    };
}

const PAIRS: [(&str, [Run; 2]); 2] = [
    ("descent", [run!(super::descent::parse_block), run!(descent::parse_block, statements)]),
    ("table", [run!(super::table::parse_block), run!(table::parse_block, statements)]),
];

pub fn compare(inputs: &[Input]) -> Result<(), String> {
    println!("{:24}{:>15}{:>15}{:>15}", "script, MB/s", "by hand", "derived", "ratio");
    for (backend, runs) in PAIRS {
        for (name, text) in inputs {
            let mut seconds = [Vec::new(), Vec::new()];
            for _ in 0..ROUNDS {
                match runs.map(|run| run(text)) {
                    [Some(by_hand), Some(derived)] if by_hand.0 == derived.0 => {
                        seconds[0].push(by_hand.1);
                        seconds[1].push(derived.1);
                    }
                    _ => return Err(format!("the trees disagree on {name}")),
                }
            }
            let [by_hand, derived] = seconds.map(|seconds| text.len() as f64 / 1e6 / median(seconds));
            println!("{:24}{by_hand:15.0}{derived:15.0}{:15.2}", format!("{backend}, {name}"), derived / by_hand);
        }
    }
    println!();
    Ok(())
}
