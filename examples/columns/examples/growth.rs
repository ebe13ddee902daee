//! Times aⁿbⁿcⁿ at two sizes, to show that parsing is linear: `cargo run --release -p columns --example growth`.

use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};

mod abc {
    llgen_macros::ll_grammar! {
        #![states(p, q, r)]
        pub S: usize = #[state(p -> p)] n:A C { n };
        A: usize = #[state(p -> q)] "a" n:A "b" { n + 1 } | #[state(p -> r)] () { 0 };
        C = #[state(q -> p)] "c" C | #[state(r -> r)] ();
    }
}

const SIZES: [usize; 2] = [100_000, 1_000_000];
const ROUNDS: usize = 15;
/// The variable that tells a new process which size to parse.
const SIZE: &str = "GROWTH_SIZE";

fn time_here(n: usize) -> Duration {
    let input = ["a", "b", "c"].map(|letter| letter.repeat(n)).concat();
    let start = Instant::now();
    assert_eq!(abc::parse_s(black_box(&input)).ok(), Some(n));
    start.elapsed()
}

/// Each parse has a process of its own: an allocator would reuse the small size's memory, but not the large one's.
/// Both sizes go through the same number of tokens, so that other work on the machine disturbs them alike.
fn time_of_one_parse(n: usize) -> Duration {
    let in_new_process = |_| {
        let output =
            Command::new(std::env::current_exe().unwrap()).env(SIZE, n.to_string()).output().unwrap();
        Duration::from_nanos(String::from_utf8_lossy(&output.stdout).parse().expect("the parse failed"))
    };
    let repeats = SIZES[1] / n;
    (0..repeats).map(in_new_process).sum::<Duration>() / repeats as u32
}

fn main() {
    if let Some(n) = std::env::var(SIZE).ok().and_then(|n| n.parse().ok()) {
        return print!("{}", time_here(n).as_nanos());
    }
    let rounds = [(); ROUNDS].map(|()| SIZES.map(time_of_one_parse));
    let medians = [0, 1].map(|size| {
        let mut times = rounds.map(|round| round[size]);
        times.sort_unstable();
        times[ROUNDS / 2]
    });
    for (n, seconds) in SIZES.into_iter().zip(medians.map(|time| time.as_secs_f64())) {
        println!("n = {n:>7}: {:6.1} ms, {:.0} ns a token", seconds * 1e3, seconds * 1e9 / (3 * n) as f64);
    }
    println!("10 times the input takes {:.1} times as long", medians[1].div_duration_f64(medians[0]));
}
