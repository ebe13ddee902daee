//! Times aⁿbⁿcⁿ at two sizes, to show that parsing is linear: `cargo run --release -p columns --example growth`.

use std::hint::black_box;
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

/// Both sizes go through the same number of tokens, so that other work on the machine disturbs them alike.
fn time_of_one_parse(n: usize) -> Duration {
    let (input, repeats) = (["a", "b", "c"].map(|letter| letter.repeat(n)).concat(), SIZES[1] / n);
    let start = Instant::now();
    for _ in 0..repeats {
        assert_eq!(abc::parse_s(black_box(&input)).ok(), Some(n));
    }
    start.elapsed() / repeats as u32
}

fn main() {
    let rounds = (0..ROUNDS).map(|_| SIZES.map(time_of_one_parse));
    let best = rounds.fold([Duration::MAX; 2], |best, round| [best[0].min(round[0]), best[1].min(round[1])]);
    for (n, seconds) in SIZES.into_iter().zip(best.map(|time| time.as_secs_f64())) {
        println!("n = {n:>7}: {:6.1} ms, {:.0} ns a token", seconds * 1e3, seconds * 1e9 / (3 * n) as f64);
    }
    println!("10 times the input takes {:.1} times as long", best[1].div_duration_f64(best[0]));
}
