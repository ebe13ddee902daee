//! `llgen lsp`: a language server on standard input and output.

use super::Failure;
use crate::tools::server;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
#[command(args_override_self = true)]
pub struct Arguments {
    /// Serve the language that this grammar describes, instead of `.ll` files
    #[arg(long, value_name = "GRAMMAR")]
    grammar: Option<PathBuf>,
    /// Has no effect; some editors pass it to every server
    #[arg(long)]
    stdio: bool,
    /// Has no effect; the server ends when the editor closes its input
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process_id: Option<String>,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let error = server::serve(arguments.grammar.as_deref());
    Err(Failure::unable(format!("cannot start the server: {error}")))
}
