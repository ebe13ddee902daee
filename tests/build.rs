//! Generates each grammar of the corpus, and some random ones, for both back ends.

#[allow(dead_code)]
#[path = "../llgen/src/properties/random.rs"]
mod random;

use llgen::{Backend, Generator};
use std::fmt::Write;
use std::path::{Path, PathBuf};

const BACKENDS: [(&str, Backend); 2] = [("descent", Backend::Descent), ("table", Backend::Table)];
const RANDOM_GRAMMARS: usize = 36;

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
    random_grammars(&out)
}

/// Takes the first grammars that only rewriting makes acceptable, and whose rules are all used.
fn random_grammars(out: &Path) -> Result<(), Box<dyn std::error::Error>> {
    let (mut modules, mut list, mut count) = (String::new(), String::new(), 0);
    for seed in 0.. {
        let grammar = random::Grammar::random(seed);
        let (text, generator) = (grammar.text(true), Generator::new().lookahead(2));
        let is_interesting = grammar.rules.len() > 1
            && generator
                .generate_str(&text, "random.ll")
                .is_ok_and(|generated| generated.warnings().is_empty())
            && generator.clone().as_written(true).generate_str(&text, "random.ll").is_err();
        if !is_interesting {
            continue;
        }
        for (name, backend) in BACKENDS {
            let generated = generator.clone().backend(backend).generate_str(&text, "random.ll")?;
            writeln!(modules, "mod {name}_{seed} {{\n{}}}", generated.source())?;
        }
        writeln!(list, "({seed}, [descent_{seed}::parse_r0, table_{seed}::parse_r0]),")?;
        count += 1;
        if count == RANDOM_GRAMMARS {
            break;
        }
    }
    Ok(std::fs::write(
        out.join("random.rs"),
        format!("{modules}const COMPILED: &[(u64, [Parse; 2])] = &[{list}];"),
    )?)
}
