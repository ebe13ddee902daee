//! Translates a grammar of ANTLR 4 or LALRPOP.
//!
//! Each format's module reads its files and writes a `Draft`. `settle` then has llgen's own analysis add the attributes
//! that the draft needs, and formats it. Whatever is not carried over is a note: a warning, and a comment in the result.

mod antlr;
mod draft;
mod fixpoint;
mod lalrpop;
mod probe;
mod reader;
mod settle;

use crate::diagnostic::Diagnostics;
use crate::front::syntax::read_text;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::source::{Content, FileId, Sources, Text};
use settle::Attempt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub struct Request<'a> {
    pub files: &'a [PathBuf],
    /// The entry points. If there are none, the grammar tells.
    pub entries: &'a [String],
    /// What messages call the result.
    pub output: &'a Path,
    /// Also called for the files that those name.
    pub read: &'a dyn Fn(&Path) -> Content,
}

pub struct Imported {
    /// `None` if a source has an error.
    pub grammar: Option<Settled>,
    /// What there is to say about the sources.
    pub diagnostics: Diagnostics,
    /// All files that were read.
    pub sources: Vec<PathBuf>,
}

pub struct Settled {
    pub text: String,
    /// Why llgen refuses the result. It is accepted if there are none.
    pub errors: Diagnostics,
}

/// The sources of one import, and what is said about them.
struct Importer<'a> {
    request: &'a Request<'a>,
    sources: Sources,
    report: Report,
}

pub fn import(request: &Request<'_>) -> Imported {
    let mut importer = Importer { request, sources: Sources::default(), report: Report::default() };
    let grammar = match importer.translate() {
        Ok(attempt) => Some(attempt.finish(&mut importer.report)),
        Err(problem) => {
            importer.report = Report::default();
            importer.report.add(problem);
            None
        }
    };
    let diagnostics = Diagnostics::new(importer.report, &importer.sources);
    Imported { grammar, diagnostics, sources: importer.sources.paths }
}

/// Imports one text that names no other file. Gives the grammar, and whether llgen accepts it.
pub fn import_text(file: &str, text: &str) -> Result<(String, bool), Diagnostics> {
    let read = |path: &Path| {
        if path == Path::new(file) { Ok(text.into()) } else { Err("there is no such file".to_owned()) }
    };
    let imported = import(&Request {
        files: &[file.into()],
        entries: &[],
        output: Path::new("imported.ll"),
        read: &read,
    });
    imported.grammar.map(|grammar| (grammar.text, grammar.errors.is_empty())).ok_or(imported.diagnostics)
}

impl<'a> Importer<'a> {
    fn translate(&mut self) -> Result<Attempt<'a>, Problem> {
        let has_extension =
            |path: &Path, wanted: &str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(wanted));
        match self.request.files {
            [file] if has_extension(file, "lalrpop") => lalrpop::translate(self, file),
            files if !files.is_empty() && files.iter().all(|file| has_extension(file, "g4")) => {
                antlr::translate(self)
            }
            files if files.iter().any(|file| has_extension(file, "pest")) => Err(Problem::unplaced(
                Code::Io,
                "llgen does not import from pest",
            )
            .note("pest has no lexer, so a mechanical port would change the language")
            .help(
                "`docs/reference/migrating.md` in llgen's manual says what to watch for in a port by hand",
            )),
            _ => Err(Problem::unplaced(
                Code::Io,
                "give one `.lalrpop` file, or the `.g4` files of one grammar",
            )),
        }
    }

    fn read(&mut self, path: &Path) -> Result<(FileId, Arc<Text>), Problem> {
        self.sources.paths.push(path.to_owned());
        let bytes = (self.request.read)(path).map_err(|error| {
            Problem::unplaced(Code::Io, format!("cannot read `{}`: {error}", path.display()))
        })?;
        read_text(&bytes, path, "", &mut self.sources)
    }
}
