//! The time of the worst cases for scans, against the length of the input and the depth of its nesting.

use crate::race::{median, timed};
use llgen_runtime::Error;

const ROUNDS: usize = 5;
/// The bytes of an input, and the depth of each of its items.
const SIZES: [(usize, usize); 5] =
    [(100_000, 1_000), (1_000_000, 1_000), (10_000_000, 1_000), (1_000_000, 10_000), (1_000_000, 100_000)];
/// The descent back end recurses for each level.
const STACK_BYTES: usize = 256 << 20;

/// Gives the number of items.
type Parse = fn(&str) -> Result<usize, Error>;

macro_rules! back_ends {
    ($grammar:literal) => {{
        mod descent {
            include!(concat!(env!("OUT_DIR"), "/", $grammar, ".descent.rs"));
        }
        mod table {
            include!(concat!(env!("OUT_DIR"), "/", $grammar, ".table.rs"));
        }
        [("descent", descent::parse_items), ("table", table::parse_items)]
    }};
}

const ARROWS: [(&str, Parse); 2] = back_ends!("arrows");
const RUNS: [(&str, Parse); 2] = back_ends!("runs");
const BRACKETS: [(&str, Parse); 2] = back_ends!("brackets");

pub fn run() -> Result<(), String> {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(measure_all);
    thread.map_err(|error| error.to_string())?.join().map_err(|_| "a scan panicked")?
}

fn measure_all() -> Result<(), String> {
    let headings =
        SIZES.map(|(bytes, depth)| format!("{:>16}", format!("{} MB x {depth}", bytes as f64 / 1e6)));
    println!("{:32}{}", "scans, ns/byte by size x depth", headings.concat());
    for (back_ends, parts) in [
        (ARROWS, ["(", "x", ")"]),
        (ARROWS, ["(", "x", ")=>x"]),
        (RUNS, ["x ", "x", ""]),
        (BRACKETS, ["x ", "e", " d"]),
        (BRACKETS, ["x ", "c", " b"]),
        (BRACKETS, ["x ", "c", " d"]),
    ] {
        measure(back_ends, parts)?;
    }
    println!();
    Ok(())
}

fn measure(back_ends: [(&str, Parse); 2], [before, innermost, after]: [&str; 3]) -> Result<(), String> {
    let nested = |depth| format!("{}{innermost}{}", before.repeat(depth), after.repeat(depth));
    let inputs = SIZES.map(|(bytes, depth)| {
        let item = nested(depth) + ";";
        let count = (bytes / item.len()).max(1);
        (item.repeat(count), count)
    });
    for (name, parse) in back_ends {
        let label = format!("{name:9}{}", nested(2));
        let mut nanoseconds = SIZES.map(|_| Vec::new());
        // The sizes take turns, so that a busy moment does not look like growth.
        for _ in 0..ROUNDS {
            for ((text, count), nanoseconds) in inputs.iter().zip(&mut nanoseconds) {
                let mut outcome = None;
                nanoseconds.push(timed(|| outcome = Some(parse(text))) * 1e9 / text.len() as f64);
                if !matches!(outcome, Some(Ok(found)) if found == *count) {
                    return Err(format!("{label} gave {outcome:?} for {count} items"));
                }
            }
        }
        println!("{label:32}{}", nanoseconds.map(|each| format!("{:>16.1}", median(each))).concat());
    }
    Ok(())
}
