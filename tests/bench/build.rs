use llgen::{Backend, Generator};
use std::error::Error;

const WITHOUT_SCANS: [(&str, &str); 5] = [
    ("json", "src/json/grammar.ll"),
    ("script", "src/script/grammar.ll"),
    ("derived", "src/script/derived.ll"),
    ("same_types", "src/script/same_types.ll"),
    ("checker", "src/scaling/checker.ll"),
];
const WITH_SCANS: [(&str, &str); 4] = [
    ("clauses", "src/clauses/grammar.ll"),
    ("arrows", "src/scaling/arrows.ll"),
    ("runs", "src/scaling/runs.ll"),
    ("brackets", "src/scaling/brackets.ll"),
];

fn main() -> Result<(), Box<dyn Error>> {
    lalrpop::Configuration::new().emit_rerun_directives(true).process_current_dir()?;
    let out = std::path::PathBuf::from(std::env::var("OUT_DIR")?);
    for (grammars, must_scan) in [(WITHOUT_SCANS.as_slice(), false), (&WITH_SCANS, true)] {
        for (language, grammar) in grammars {
            println!("cargo::rerun-if-changed={grammar}");
            for (name, backend) in [("descent", Backend::Descent), ("table", Backend::Table)] {
                let generated = Generator::new().backend(backend).generate(grammar)?;
                if must_scan && !decides_by_scans(generated.source()) {
                    return Err(format!("the {name} parser for {grammar} does not measure scans").into());
                }
                generated.write(out.join(format!("{language}.{name}.rs")))?;
            }
        }
    }
    Ok(())
}

/// A parser that also peeks might settle most choices that way, and seldom get to its scans.
fn decides_by_scans(source: &str) -> bool {
    let has_any = |marks: [&str; 2]| marks.iter().any(|mark| source.contains(mark));
    has_any(["PROBES[", "Test::Scan("]) && !has_any(["peek_for", "Then::Peek"])
}
