//! Times the formatter against `tree_chunk`: `cargo run --release -p lua --example format_speed -- FILE...`.

use std::hint::black_box;
use std::time::Instant;

/// The median of five runs.
fn seconds(mut work: impl FnMut()) -> f64 {
    let mut times = [0.0; 5].map(|_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    });
    times.sort_by(f64::total_cmp);
    times[2]
}

fn formatted(text: &str) -> String {
    llgen_language::format(lua::language(), text).unwrap()
}

fn report(name: &str, texts: &[String]) {
    let tree = seconds(|| texts.iter().for_each(|text| drop(black_box(lua::tree_chunk(text)))));
    let format = seconds(|| texts.iter().for_each(|text| drop(black_box(formatted(text)))));
    let megabytes = texts.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    println!("| {name} | {megabytes:.2} | {:.1} | {:.2} |", megabytes / format, tree / format);
}

fn main() -> std::io::Result<()> {
    let read = |path: String| Ok(String::from_utf8_lossy(&std::fs::read(path)?).into_owned());
    let texts = std::env::args().skip(1).map(read).collect::<std::io::Result<Vec<String>>>()?;
    println!("| Input | MB | MB/s | Against `tree_*` |\n|---|---|---|---|");
    report("The files", &texts);
    report("The files, formatted already", &Vec::from_iter(texts.iter().map(|text| formatted(text))));
    let joined: String = texts
        .iter()
        .filter(|text| !text.starts_with("#!"))
        .map(|text| format!("do\n{text}\nend\n"))
        .collect();
    report("All in one file", std::slice::from_ref(&joined));
    report("Ten times that", &[joined.repeat(10)]);
    for terms in [10_000, 100_000] {
        report(&format!("A chain {terms} deep"), &[format!("x = {}1", "a ..\n".repeat(terms))]);
    }
    Ok(())
}
