//! Measures the three parsers on the Lua files that are named, and recovery on inputs that are full of mistakes.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

const ROUNDS: usize = 11;
const MIB: usize = 1 << 20;
/// The files are repeated until they are this long together.
const JOINED: usize = 8_000_000;

type Parser = fn(&str);

const PARSERS: [(&str, Parser); 3] = [
    ("parse_chunk", |input| drop(black_box(lua::parse_chunk(input)))),
    ("recover_chunk", |input| drop(black_box(lua::recover_chunk(input)))),
    ("tree_chunk", |input| drop(black_box(lua::tree_chunk(input)))),
];

fn main() -> Result<(), Box<dyn Error>> {
    let mut files: Vec<String> =
        std::env::args().skip(1).map(std::fs::read_to_string).collect::<Result<_, _>>()?;
    files.retain(|file| !file.starts_with('#') && lua::parse_chunk(file).is_ok());
    if files.is_empty() {
        return Err("usage: speed FILE.lua...".into());
    }
    let blocks: String = files.iter().map(|file| format!("do\n{file}\nend\n")).collect();
    let joined = blocks.repeat(JOINED.div_ceil(blocks.len()));

    // This comes first, since the peak never falls.
    drop(black_box(lua::tree_chunk(&joined)));
    println!("tree_chunk on {:.1} MB: the process peaks at {}", joined.len() as f64 / 1e6, peak_memory());

    compare("each file", &files);
    compare("joined", &[joined]);
    for line in ["local v = f(a, b, c)\n", "local v = f(a, b c)\n", "a b\n", "--[[ "] {
        dense(&format!("{line:?}"), &line.repeat(MIB / line.len() + 1));
    }
    dense("random ASCII", &random_ascii());
    Ok(())
}

fn peak_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    peak.map_or("an unknown size", str::trim).to_owned()
}

/// Prints the median speed of each parser. They take turns, so that noise meets them alike.
fn compare(title: &str, inputs: &[String]) {
    let mut seconds = [[0.0; ROUNDS]; PARSERS.len()];
    for round in 0..ROUNDS {
        for ((_, parse), seconds) in PARSERS.iter().zip(&mut seconds) {
            // Untimed, so that none inherits the heap of another.
            inputs.iter().for_each(|input| parse(input));
            let start = Instant::now();
            inputs.iter().for_each(|input| parse(input));
            seconds[round] = start.elapsed().as_secs_f64();
        }
    }
    let megabytes = inputs.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    let speeds = seconds.map(|mut seconds| {
        seconds.sort_by(f64::total_cmp);
        megabytes / seconds[ROUNDS / 2]
    });
    for ((name, _), speed) in PARSERS.iter().zip(speeds) {
        println!("{title:10} {name:14} {speed:6.1} MB/s {:5.2}x", speed / speeds[0]);
    }
}

fn dense(title: &str, input: &str) {
    print!("{title:26}");
    for size in [MIB / 4, MIB, 4 * MIB] {
        let (input, start) = (&input.repeat(size.div_ceil(MIB))[..size], Instant::now());
        let errors = lua::recover_chunk(input).1.len();
        print!(" | {:4} KiB {:5.2} s {errors:7} errors", size / 1024, start.elapsed().as_secs_f64());
    }
    println!();
}

/// Printable characters in lines. There is no `[`, since a long bracket would swallow the rest.
fn random_ascii() -> String {
    let states =
        std::iter::successors(Some(1_u64), |state| Some(state.wrapping_mul(6_364_136_223_846_793_005) + 1));
    let characters = states.map(|state| char::from(b' ' + ((state >> 33) % 95) as u8));
    characters.map(|c| if c == '[' { '\n' } else { c }).take(MIB).collect()
}
