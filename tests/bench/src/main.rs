//! llgen beside other parsers, and against the size of its input. Only ratios within one run mean anything.

mod allocations;
mod clauses;
mod generator;
mod json;
mod race;
#[allow(dead_code)]
#[path = "../../../llgen/src/tools/properties/random.rs"]
mod random;
mod scaling;
mod script;

use random::Rng;
use std::process::ExitCode;

const USAGE: &str =
    "usage: llgen-bench [speed | derived | scaling | generator | FILE... | once CONTESTANT FILE]
The files all end in .json, in .script, or in .clauses.";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match run(&arguments.iter().map(String::as_str).collect::<Vec<&str>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &[&str]) -> Result<(), String> {
    match arguments {
        [] => ["speed", "derived", "scaling", "generator"].iter().try_for_each(|part| run(&[part])),
        ["speed"] => {
            race::compare::<json::Json>(&json::inputs::all())?;
            race::compare::<script::Script>(&script::inputs::all())?;
            race::compare::<clauses::Clauses>(&clauses::inputs::all())
        }
        ["derived"] => script::derived::compare(&script::inputs::all()),
        ["scaling"] => scaling::run().and_then(|()| scaling::scans::run()),
        ["generator"] => generator::run(),
        ["once", contestant, input] if input.ends_with(".json") => {
            race::once::<json::Json>(contestant, &read(input, json::inputs::all)?.1)
        }
        ["once", contestant, input] if input.ends_with(".clauses") => {
            race::once::<clauses::Clauses>(contestant, &read(input, clauses::inputs::all)?.1)
        }
        ["once", contestant, input] => {
            race::once::<script::Script>(contestant, &read(input, script::inputs::all)?.1)
        }
        files if files.iter().all(|file| file.ends_with(".json")) => {
            race::compare::<json::Json>(&read_all(files)?)
        }
        files if files.iter().all(|file| file.ends_with(".script")) => {
            race::compare::<script::Script>(&read_all(files)?)
        }
        files if files.iter().all(|file| file.ends_with(".clauses")) => {
            race::compare::<clauses::Clauses>(&read_all(files)?)
        }
        _ => Err(USAGE.to_owned()),
    }
}

fn read_all(paths: &[&str]) -> Result<Vec<race::Input>, String> {
    paths.iter().map(|path| read(path, Vec::new)).collect()
}

/// The file, or else the generated input with that name.
fn read(path: &str, generated: fn() -> Vec<race::Input>) -> Result<race::Input, String> {
    let name = std::path::Path::new(path).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    match std::fs::read_to_string(path) {
        Ok(text) => Ok((name, text)),
        Err(error) => generated()
            .into_iter()
            .find(|input| input.0 == name)
            .ok_or(format!("cannot read {path}: {error}")),
    }
}
