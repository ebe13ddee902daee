use llgen::{Backend, Generator};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    lalrpop::Configuration::new().emit_rerun_directives(true).process_current_dir()?;
    let out = std::path::PathBuf::from(std::env::var("OUT_DIR")?);
    for (language, grammar) in
        [("json", "src/json/grammar.ll"), ("script", "src/script/grammar.ll"), ("checker", "src/checker.ll")]
    {
        println!("cargo::rerun-if-changed={grammar}");
        for (name, backend) in [("descent", Backend::Descent), ("table", Backend::Table)] {
            Generator::new()
                .backend(backend)
                .generate(grammar)?
                .write(out.join(format!("{language}.{name}.rs")))?;
        }
    }
    Ok(())
}
