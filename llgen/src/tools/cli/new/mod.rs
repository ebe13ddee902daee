//! `llgen new`: writes a crate for a new language, from the templates beside this file.

use super::{Console, Failure};
use clap::Args;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Each path, and its text. `@name@` is the language's name, and `@crate@` that as Rust spells it.
const TEMPLATES: [(&str, &str); 14] = [
    ("Cargo.toml", include_str!("Cargo.toml.in")),
    (".gitignore", "target/\nnode_modules/\n*.vsix\n"),
    ("README.md", include_str!("README.md.in")),
    ("build.rs", "fn main() {\n    llgen::build(\"src/grammar.ll\");\n}\n"),
    ("src/grammar.ll", include_str!("grammar.ll.in")),
    ("src/lib.rs", include_str!("lib.rs.in")),
    ("src/main.rs", "fn main() -> std::process::ExitCode {\n    @crate@::tool().main()\n}\n"),
    ("tests/corpus.rs", include_str!("corpus.rs.in")),
    ("tests/corpus/right.@name@", include_str!("right.in")),
    ("tests/corpus/wrong.@name@", include_str!("wrong.in")),
    ("editors/neovim.lua", include_str!("neovim.lua.in")),
    ("editors/vscode/package.json", include_str!("package.json.in")),
    ("editors/vscode/extension.js", include_str!("extension.js.in")),
    ("editors/vscode/language-configuration.json", include_str!("language-configuration.json.in")),
];

/// Cargo refuses these for a package or a command, or the crate needs them for something else.
const RESERVED: [&str; 12] = [
    "alloc",
    "build",
    "core",
    "deps",
    "examples",
    "incremental",
    "proc_macro",
    "std",
    "test",
    "gen",
    "ll",
    "rs",
];

#[derive(Args)]
pub struct Arguments {
    /// The folder to write. Its name is that of the command, and the ending of the language's files
    #[arg(value_name = "NAME")]
    folder: PathBuf,
}

pub fn run(Arguments { folder }: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let crate_name = name.replace('-', "_");
    let is_plain = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_';
    if !name.starts_with(|c: char| c.is_ascii_lowercase()) || !crate_name.chars().all(is_plain) {
        let rule = "start with a letter from a to z, and go on with those, digits, `-` and `_`";
        return Err(Failure::unable(format!("`{name}` cannot name a language: {rule}")));
    }
    if RESERVED.contains(&&*crate_name)
        || name.starts_with("llgen")
        || syn::parse_str::<syn::Ident>(&crate_name).is_err()
    {
        return Err(Failure::unable(format!("Rust, Cargo or llgen needs the name `{name}`; choose another")));
    }
    let checkout = checkout();
    let fill = |template: &str| {
        let mut text = template.replace("@name@", &name).replace("@crate@", &crate_name);
        // VS Code allows no `_` in the name of an extension.
        text = text.replace("@package@", &name.replace('_', "-"));
        text = text.replace("@workspace@", if is_in_workspace(folder) { "\n[workspace]\n" } else { "" });
        for dependency in ["llgen", "llgen-language", "llgen-runtime"] {
            text = text.replace(&format!("@{dependency}@"), &source(dependency, checkout));
        }
        text
    };
    let files = TEMPLATES.map(|(path, text)| (folder.join(fill(path)), fill(text)));
    if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(Failure::unable(format!("`{}` exists already, so nothing was written", path.display())));
    }
    for (path, text) in &files {
        create(path, text)
            .map_err(|error| Failure::unable(format!("cannot write `{}`: {error}", path.display())))?;
    }
    console.line(format_args!(
        "Wrote the language `{name}`. Its README.md says how to go on:\n\n  cd {}\n  cargo run -- check tests/corpus\n  cargo test",
        folder.display()
    ));
    Ok(())
}

fn create(path: &Path, text: &str) -> io::Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    File::create_new(path)?.write_all(text.as_bytes())
}

/// The repository that this command was built from, if it was and that is still there. A registry may not have its version.
fn checkout() -> Option<&'static Path> {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .filter(|root| root.join("llgen-language/Cargo.toml").is_file())
}

/// Where a dependency comes from, in a manifest's words.
fn source(dependency: &str, checkout: Option<&Path>) -> String {
    match checkout {
        // JSON's strings are TOML's too.
        Some(root) => format!("path = {}", serde_json::json!(root.join(dependency).to_string_lossy())),
        None => format!("version = \"{}\"", env!("CARGO_PKG_VERSION")),
    }
}

/// Cargo refuses a crate within a workspace that does not list it, unless it is a workspace itself.
fn is_in_workspace(folder: &Path) -> bool {
    let is_workspace = |folder: &Path| {
        fs::read_to_string(folder.join("Cargo.toml")).is_ok_and(|text| text.contains("[workspace"))
    };
    std::path::absolute(folder).is_ok_and(|folder| folder.ancestors().skip(1).any(is_workspace))
}
