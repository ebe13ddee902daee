//! `llgen doc`: writes the grammar's reference page.

use super::{Console, Failure, GrammarFile};
use crate::api::output;
use crate::front::grammar::Overrides;
use crate::pipeline::Session;
use crate::tools::workbench::page;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    pub file: GrammarFile,
    /// Write the page here, rather than to standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let mut session = Session::default();
    let grammar = arguments.file.context_free(&Overrides::default(), &mut session, console)?;
    let html =
        page::html(&grammar, &arguments.file.grammar.file_name().unwrap_or_default().to_string_lossy());
    let Some(path) = &arguments.output else {
        console.write(html);
        return Ok(());
    };
    output::write(path, &html, &session.sources.paths)
        .map_err(|error| Failure::unable(format!("cannot write `{}`: {error}", path.display())))
}
