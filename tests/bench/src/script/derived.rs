//! The derived tree against the leaner one written by hand, and against actions that build the same types.

use crate::race::{Input, ROUNDS, median, timed};
use std::hint::black_box;

mod descent {
    include!(concat!(env!("OUT_DIR"), "/derived.descent.rs"));
}

mod table {
    include!(concat!(env!("OUT_DIR"), "/derived.table.rs"));
}

mod same_descent {
    include!(concat!(env!("OUT_DIR"), "/same_types.descent.rs"));
}

mod same_table {
    include!(concat!(env!("OUT_DIR"), "/same_types.table.rs"));
}

/// Gives the seconds for one parse. Another goes before it, so that it does not inherit a neighbour's heap.
type Run = fn(&str) -> Option<f64>;

macro_rules! run {
    ($parse:path) => {
        |text| $parse(text).is_ok().then(|| timed(|| $parse(black_box(text))))
    };
}

const RUNS: [(&str, [Run; 3]); 2] = [
    (
        "descent",
        [run!(descent::parse_block), run!(super::descent::parse_block), run!(same_descent::parse_block)],
    ),
    ("table", [run!(table::parse_block), run!(super::table::parse_block), run!(same_table::parse_block)]),
];

pub fn compare(inputs: &[Input]) -> Result<(), String> {
    println!("{:24}{:>15}{:>15}{:>15}", "derived script", "MB/s", "/ by hand", "/ same types");
    for (backend, runs) in RUNS {
        for (name, text) in inputs {
            if descent::parse_block(text).ok() != same_descent::parse_block(text).ok() {
                return Err(format!("the trees disagree on {name}"));
            }
            let mut seconds = [const { Vec::new() }; 3];
            for _ in 0..ROUNDS {
                for (run, seconds) in runs.iter().zip(&mut seconds) {
                    seconds.push(run(text).ok_or(format!("{name} does not parse"))?);
                }
            }
            let [own, by_hand, same] = seconds.map(|seconds| text.len() as f64 / 1e6 / median(seconds));
            println!(
                "{:24}{own:15.0}{:15.2}{:15.2}",
                format!("{backend}, {name}"),
                own / by_hand,
                own / same
            );
        }
    }
    println!();
    Ok(())
}
