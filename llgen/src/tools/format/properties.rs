//! The project's own grammars, with random white space and comments between their words.

use super::{format, read};
use crate::Generator;
use crate::front::syntax::load_alone;
use crate::support::random::Random;
use regex::Regex;
use std::path::{Path, PathBuf};

fn grammars() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut pending =
        ["examples", "tests/corpus", "tests/bench/src"].map(|folder| root.join(folder)).to_vec();
    let mut grammars = Vec::new();
    while let Some(path) = pending.pop() {
        if path.is_dir() && !path.ends_with("target") {
            pending.extend(std::fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "ll") {
            let text = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
            grammars.push((path, text));
        }
    }
    assert!(grammars.len() > 50, "the grammars have moved");
    grammars.sort();
    grammars
}

/// The seed also decides how much is changed, from every gap to few. New comments are numbered `note 0;` and so on.
fn mangle(text: &str, seed: u64) -> String {
    let (mut random, mut mangled, mut notes) = (Random::new(seed), String::new(), 0..);
    let rarity = [1, 3, 10, 40][seed as usize % 4];
    let joins_lines = seed.is_multiple_of(3);
    for word in read::words(text, &load_alone(text).unwrap()).unwrap() {
        if random.below(rarity) > 0 {
            mangled +=
                &if word.starts_line() && !joins_lines { "\n".into() } else { " ".repeat(word.written.gap) };
        } else {
            for _ in 0..=random.below(3) {
                let spaces = [" ", "  ", "\t", "\n", "\n\n\n", " \n      ", "                        "];
                let comments = [" // N  \n", "\n// N\n", " /* N */", "\n/* N */ ", " /* N\n  é漢 */"];
                let gap = random.pick(&[&spaces[..], &spaces, &comments]).and_then(|kind| random.pick(kind));
                match gap.unwrap().split_once('N') {
                    Some((open, close)) => {
                        mangled += &format!("{open}note {};{close}", notes.next().unwrap())
                    }
                    None => mangled += gap.unwrap(),
                }
            }
        }
        mangled += word.text;
        if word.text.starts_with("//") {
            mangled += "\n";
        }
    }
    mangled
}

#[test]
fn formatting_keeps_comments_and_changes_nothing_the_second_time() {
    let note = Regex::new(r"note \d+;").unwrap();
    let notes = |text: &str| note.find_iter(text).map(|found| found.as_str().to_owned()).collect::<Vec<_>>();
    for (path, text) in grammars() {
        for seed in 0..12 {
            let (place, mangled) = (format!("{}, seed {seed}", path.display()), mangle(&text, seed));
            let once = format(&mangled).unwrap_or_else(|problems| panic!("{place}: {problems:?}"));
            assert_eq!(notes(&once), notes(&mangled), "{place}");
            let twice = format(&once).unwrap();
            let difference = once.lines().zip(twice.lines()).find(|(once, twice)| once != twice);
            assert!(once == twice, "{place}: {difference:#?}");
        }
    }
}

#[test]
fn formatting_changes_no_parser() {
    let line_number = Regex::new(r"\.ll:\d+").unwrap();
    let mut compared = 0;
    for (seed, (path, text)) in (0..).zip(grammars()) {
        let parser = |text: &str| {
            let generated = Generator::new().generate_str(text, &path).ok()?;
            Some(line_number.replace_all(generated.source(), ".ll").into_owned())
        };
        // A file that is only meant to be imported gives none.
        let Some(before) = parser(&text) else { continue };
        let after = parser(&format(&mangle(&text, seed)).unwrap()).unwrap();
        let difference = before.lines().zip(after.lines()).find(|(before, after)| before != after);
        assert!(before == after, "{}: {difference:#?}", path.display());
        compared += 1;
    }
    assert!(compared > 50, "only {compared} grammars gave a parser");
}
