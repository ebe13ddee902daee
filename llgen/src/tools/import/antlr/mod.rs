//! ANTLR 4 to llgen.
//!
//! `files` reads the grammar with its lexer and its imports. `tokens` translates the lexer, and says what each token's
//! name means in a rule. The rules then pass through `pruning`, `endings`, `idioms` and `naming`, and `write` prints all.
//! Where the attributes that llgen then adds lose a sentence, `regaining` rearranges the rule for another attempt.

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
mod regaining;
mod regex;
mod shadows;
mod tokens;
mod uses;
mod write;

use super::Importer;
use super::settle::Attempt;
use crate::support::diagnostic::Problem;

pub(super) fn translate<'a>(importer: &mut Importer<'a>) -> Result<Attempt<'a>, Problem> {
    let mut grammar = files::load(importer)?;
    let entries = endings::entries(&grammar.rules, importer.request.entries)?;
    let Importer { report, sources, request } = importer;
    let mut lexer = tokens::translate(&mut grammar, report, sources)?;
    let uses = uses::Uses::new(&mut grammar, &mut lexer, report)?;
    pruning::prune(&mut grammar, &uses, &entries, report, sources)?;
    endings::remove(&mut grammar.rules, &entries, report);
    idioms::rewrite(&mut grammar, report);
    naming::name_all(&mut grammar, &lexer);
    let mut attempt = Attempt::new(write::draft(&grammar, &lexer, &entries), request.output);
    for _ in 0..regaining::rounds(&grammar) {
        let mut notes = report.clone();
        if !attempt.is_accepted() || !regaining::rearrange(&mut grammar, &attempt, &mut notes) {
            break;
        }
        naming::name_all(&mut grammar, &lexer);
        let next = Attempt::new(write::draft(&grammar, &lexer, &entries), request.output);
        if !next.is_accepted() {
            break;
        }
        attempt = next;
        *report = notes;
    }
    Ok(attempt)
}
