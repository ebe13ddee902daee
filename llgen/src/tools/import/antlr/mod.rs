//! ANTLR 4 to llgen.
//!
//! `files` reads the grammar with its lexer and its imports. `tokens` translates the lexer, and says what each token's
//! name means in a rule. The rules then pass through `pruning`, `endings`, `idioms` and `naming`, and `write` prints all.

mod ast;
mod endings;
mod files;
mod idioms;
mod laziness;
mod literals;
mod naming;
mod parse;
mod patterns;
mod pruning;
mod recursion;
mod regex;
mod shadows;
mod tokens;
mod uses;
mod write;

use super::Importer;
use super::draft::Draft;
use crate::support::diagnostic::Problem;

pub(super) fn translate(importer: &mut Importer<'_>) -> Result<Draft, Problem> {
    let mut grammar = files::load(importer)?;
    let entries = endings::entries(&grammar.rules, importer.request.entries)?;
    let Importer { report, sources, .. } = importer;
    let mut lexer = tokens::translate(&mut grammar, report, sources)?;
    let uses = uses::Uses::new(&mut grammar, &mut lexer, report)?;
    pruning::prune(&mut grammar, &uses, &entries, report, sources)?;
    endings::remove(&mut grammar.rules, &entries, report);
    idioms::rewrite(&mut grammar, report);
    naming::name_all(&mut grammar, &lexer);
    Ok(write::draft(&grammar, &lexer, &entries))
}
