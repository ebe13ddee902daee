//! `llgen highlight`: prints a TextMate grammar for the grammar's language.

use super::{Console, Failure, GrammarFile, load};
use crate::pipeline::Session;
use crate::tools::editor::language::textmate;

/// It goes by the tokens alone, so the rules may still have conflicts.
pub fn run(file: &GrammarFile, console: &mut Console) -> Result<(), Failure> {
    let mut session = Session::default();
    let grammar = file.any(1, &mut session, console)?;
    if grammar.external.is_some() {
        console
            .say("note: the tokens of an `extern` lexer are Rust code, so only the literals are highlighted");
    } else {
        load::lexer(&grammar, &mut session, console)?;
    }
    let stem = file.grammar.file_stem().unwrap_or_default().to_string_lossy();
    let name = stem.replace(|c: char| !c.is_alphanumeric() && c != '_', "-");
    let (written, warnings) = textmate::write(&grammar, &name);
    console.json(&written);
    for warning in warnings {
        console.say(format_args!("warning: {warning}"));
    }
    Ok(())
}
