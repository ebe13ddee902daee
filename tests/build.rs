//! Generates each grammar of the corpus, and some random ones, for both back ends.

#[allow(dead_code)]
#[path = "../llgen/src/tools/properties/random.rs"]
mod random;

use llgen::{Backend, Generator};
use std::fmt::Write;
use std::path::{Path, PathBuf};

const BACKENDS: [(&str, Backend); 2] = [("descent", Backend::Descent), ("table", Backend::Table)];
/// Seeds of random grammars that take much rewriting, of every kind.
const SEEDS: [u64; 36] = [
    4, 31, 74, 98, 102, 118, 129, 196, 228, 267, 337, 386, 417, 454, 475, 478, 487, 532, 561, 649, 657, 694,
    729, 730, 734, 775, 794, 796, 805, 912, 929, 1007, 1015, 1049, 1069, 1165,
];
/// Seeds of confusable grammars that need scans.
const SCANNING_SEEDS: [u64; 10] = [0, 1, 18, 19, 26, 37, 41, 45, 57, 58];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed=corpus");
    for entry in std::fs::read_dir("corpus")? {
        let path = entry?.path();
        let Some(stem) = path.file_stem().filter(|_| path.is_file()) else { continue };
        for (name, backend) in BACKENDS {
            let generated = Generator::new().backend(backend).generate(&path)?;
            assert!(generated.warnings().is_empty(), "{}", generated.warnings());
            generated.write(out.join(format!("{}.{name}.rs", stem.display())))?;
        }
    }
    Generator::new().standalone(true).generate("corpus/statements.ll")?.write(out.join("standalone.rs"))?;
    Generator::new().standalone(true).generate("corpus/tries.ll")?.write(out.join("standalone_scans.rs"))?;
    Generator::new().standalone(true).generate("corpus/lines.ll")?.write(out.join("standalone_lines.rs"))?;
    Generator::new()
        .standalone(true)
        .generate("corpus/derived_names.ll")?
        .write(out.join("standalone_derived.rs"))?;
    println!("cargo::rerun-if-changed=imported");
    let imported = format!("#![ast]\n{}", std::fs::read_to_string("imported/from_antlr.ll")?);
    Generator::new().generate_str(&imported, "from_antlr.ll")?.write(out.join("from_antlr.rs"))?;
    random_grammars(&out)
}

fn random_grammars(out: &Path) -> Result<(), Box<dyn std::error::Error>> {
    let (mut modules, mut list) = (String::new(), String::new());
    let fixed = SEEDS.map(|seed| ("random", seed, Generator::new().lookahead(1 + seed as usize % 3)));
    let scanning = SCANNING_SEEDS.map(|seed| ("confusable", seed, Generator::new().any_lookahead()));
    for (family, seed, generator) in fixed.into_iter().chain(scanning) {
        let scans = family == "confusable";
        let grammar = if scans { random::Grammar::confusable(seed) } else { random::Grammar::random(seed) };
        for (name, backend) in BACKENDS {
            let generated =
                generator.clone().backend(backend).generate_str(&grammar.text(true), "random.ll")?;
            assert_eq!(generated.source().contains("Buffered"), scans, "{family} {seed}");
            writeln!(modules, "mod {name}_{family}_{seed} {{\n{}}}", generated.source())?;
        }
        let parsers = format!("descent_{family}_{seed}::parse_r0, table_{family}_{seed}::parse_r0");
        writeln!(list, "(Grammar::{family}, {seed}, [{parsers}]),")?;
    }
    Ok(std::fs::write(
        out.join("random.rs"),
        format!("{modules}const COMPILED: &[(Family, u64, [Parse; 2])] = &[{list}];"),
    )?)
}
