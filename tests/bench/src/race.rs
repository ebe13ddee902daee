//! Times contestants in turns, after checking that they build the same tree.

use std::hint::black_box;
use std::time::Instant;

pub const ROUNDS: usize = 31;

/// A name and a text.
pub type Input = (String, String);

pub type Parse<W> = for<'a> fn(&'a str) -> Option<<W as Workload>::Tree<'a>>;

pub trait Workload: Sized + 'static {
    type Tree<'a>: PartialEq;
    const NAME: &'static str;
    /// llgen's two back ends come first.
    const CONTESTANTS: &'static [(&'static str, Parse<Self>)];
}

pub fn median(mut seconds: Vec<f64>) -> f64 {
    seconds.sort_by(f64::total_cmp);
    seconds[seconds.len() / 2]
}

/// The value is dropped after the clock has stopped.
pub fn timed<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let _value = black_box(work());
    start.elapsed().as_secs_f64()
}

pub fn compare<W: Workload>(inputs: &[Input]) -> Result<(), String> {
    let row = |name: &str, cells: Vec<String>| {
        println!("{name:16}{}", cells.iter().map(|cell| format!("{cell:>15}")).collect::<String>())
    };
    row(&format!("{}, MB/s", W::NAME), W::CONTESTANTS.iter().map(|(name, _)| name.to_string()).collect());
    let mut log_speeds = vec![0.0; W::CONTESTANTS.len()];
    for (name, text) in inputs {
        let reference = W::CONTESTANTS[0].1(text).ok_or(format!("{name} does not parse"))?;
        let mut seconds = vec![Vec::new(); W::CONTESTANTS.len()];
        for _ in 0..ROUNDS {
            for ((contestant, parse), seconds) in W::CONTESTANTS.iter().zip(&mut seconds) {
                // This run also leaves the heap as this contestant likes it, not as the last one did.
                if parse(text).as_ref() != Some(&reference) {
                    return Err(format!("{contestant} disagrees on {name}"));
                }
                seconds.push(timed(|| parse(black_box(text))));
            }
        }
        let speeds: Vec<f64> =
            seconds.into_iter().map(|seconds| text.len() as f64 / 1e6 / median(seconds)).collect();
        log_speeds.iter_mut().zip(&speeds).for_each(|(sum, speed)| *sum += speed.ln() / inputs.len() as f64);
        row(name, speeds.iter().map(|speed| format!("{speed:.0}")).collect());
    }
    for (own, (name, _)) in log_speeds.iter().zip(W::CONTESTANTS).take(2) {
        row(
            &format!("{name} / each"),
            log_speeds.iter().map(|other| format!("{:.2}", (own - other).exp())).collect(),
        );
    }
    println!();
    Ok(())
}

/// One parse, inside a function that `valgrind --tool=callgrind --toggle-collect='*counted*'` can count.
pub fn once<W: Workload>(contestant: &str, text: &str) -> Result<(), String> {
    #[inline(never)]
    fn counted<'a, W: Workload>(parse: Parse<W>, text: &'a str) -> Option<W::Tree<'a>> {
        black_box(parse(text))
    }
    let (_, parse) = W::CONTESTANTS
        .iter()
        .find(|(name, _)| *name == contestant)
        .ok_or(format!("there is no contestant {contestant}"))?;
    counted::<W>(*parse, text).map(drop).ok_or("the input does not parse".to_owned())
}
