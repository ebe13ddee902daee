//! A short run without the fuzzer: the project's own grammars and samples, with pieces moved about.

#[allow(dead_code)]
#[path = "../../../llgen/src/tools/properties/random.rs"]
mod random;

use random::Rng;
use std::path::Path;

fn texts(directories: &[&str], is_wanted: impl Fn(&Path) -> bool) -> Vec<String> {
    let mut paths: Vec<_> = directories
        .iter()
        .flat_map(|each| std::fs::read_dir(each).unwrap())
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    paths.iter().filter(|path| is_wanted(path)).map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

fn mutated(texts: &[String], rng: &mut Rng) -> String {
    let words = |rng: &mut Rng| {
        texts[rng.below(texts.len())].split_inclusive(|c: char| !c.is_alphanumeric()).collect::<Vec<&str>>()
    };
    let (mut own, other) = (words(rng), words(rng));
    for _ in 0..=rng.below(3) {
        let (at, from) = (rng.below(own.len()), rng.below(other.len()));
        own.splice(at..own.len().min(at + rng.below(3)), other[from..].iter().copied().take(rng.below(4)));
        own.push("\n");
    }
    own.concat()
}

#[test]
fn grammars() {
    let (texts, rng) = (texts(&["../corpus", "../diagnostics"], Path::is_file), &mut Rng(1));
    (0..400).for_each(|_| crate::check_grammar(&mutated(&texts, rng)));
}

#[test]
fn imports() {
    let texts = texts(&["../foreign"], Path::is_file);
    let rng = &mut Rng(1);
    (0..300).for_each(|_| crate::check_import(&mutated(&texts, rng)));
}

#[test]
fn inputs() {
    for crate::Parser { name, check_parsing, check_recovery } in crate::PARSERS {
        let example = format!("../../examples/{name}");
        let (directory, stem) =
            if Path::new(&example).is_dir() { (&*example, "sample") } else { ("samples", name) };
        let (texts, rng) = (texts(&[directory], |path| path.file_stem().unwrap() == stem), &mut Rng(1));
        (0..200).for_each(|_| check_parsing(&mutated(&texts, rng)));
        (0..20).for_each(|_| check_recovery(&mutated(&texts, rng)));
    }
}
