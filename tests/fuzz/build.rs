//! Generates each example's parser for both back ends, with trees, to stand in a module beside its own types.

use llgen::{Backend, Generator};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = std::path::PathBuf::from(std::env::var("OUT_DIR")?);
    for (example, stem) in
        [("indent", "indent"), ("json", "json"), ("lua", "lua"), ("sql", "select"), ("template", "template")]
    {
        for (name, backend) in [("descent", Backend::Descent), ("table", Backend::Table)] {
            let generated = Generator::new()
                .backend(backend)
                .tree(true)
                .generate(format!("../../examples/{example}/src/{stem}.ll"))?;
            generated.files().iter().for_each(|file| println!("cargo::rerun-if-changed={}", file.display()));
            std::fs::write(
                out.join(format!("{example}.{name}.rs")),
                generated.source().replace("use crate::", "use super::"),
            )?;
        }
    }
    Ok(())
}
