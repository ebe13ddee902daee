//! Time and memory against the length of the input, for a grammar whose actions build nothing.

pub mod scans;

use crate::allocations::bytes_allocated;
use crate::race::{median, timed};

mod descent {
    include!(concat!(env!("OUT_DIR"), "/checker.descent.rs"));
}

mod table {
    include!(concat!(env!("OUT_DIR"), "/checker.table.rs"));
}

type Check = fn(&str) -> Result<(), llgen_runtime::Error>;

pub fn run() -> Result<(), String> {
    let line = "total(a.b, [1, 2 ^ -3 ^ x]) = 4 * (limit - 5) + y; // the same on each line\n";
    println!("{:16}{:>8}{:>12}{:>12}{:>18}", "scaling", "MB", "ms", "ns/byte", "bytes allocated");
    for (name, check) in [("descent", descent::parse_lines as Check), ("table", table::parse_lines)] {
        for megabytes in [1, 10, 100] {
            let input = line.repeat(megabytes * 1_000_000 / line.len());
            check(&input).map_err(|error| error.to_string())?;
            let seconds = median((0..5).map(|_| timed(|| check(&input))).collect());
            let bytes = bytes_allocated(|| drop(check(&input)));
            println!(
                "{name:16}{megabytes:>8}{:>12.1}{:>12.2}{bytes:>18}",
                seconds * 1e3,
                seconds * 1e9 / input.len() as f64
            );
        }
    }
    println!();
    Ok(())
}
