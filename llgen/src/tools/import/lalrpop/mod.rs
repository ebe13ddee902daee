//! LALRPOP to llgen, with the actions.
//!
//! `parse` reads the file. `levels` and `conditions` write out what LALRPOP would, and `values` finds the type of each rule and
//! which tokens' values are used. `terminals`, `alternatives` and `write` then print the grammar. The actions are left as they
//! are, and get their errors and positions from `llgen_runtime::lalrpop` and a few `let`s.

mod actions;
mod alternatives;
mod ast;
mod code;
mod conditions;
mod levels;
mod parse;
mod positions;
mod terminals;
mod values;
mod write;

use super::Importer;
use super::settle::Attempt;
use crate::support::diagnostic::Problem;
use std::path::Path;

pub(super) fn translate<'a>(importer: &mut Importer<'a>, path: &Path) -> Result<Attempt<'a>, Problem> {
    let (file, text) = importer.read(path)?;
    let Importer { report, request, .. } = importer;
    let mut grammar = parse::parse(&text.content, file, report)?;
    grammar.choose_entries(request.entries)?;
    levels::write_out(&mut grammar)?;
    conditions::write_out(&mut grammar)?;
    let values = values::Values::new(&grammar)?;
    Ok(Attempt::new(write::draft(&grammar, &values, &text.content, report)?, request.output))
}
