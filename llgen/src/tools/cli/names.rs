//! The errors about names, for `llgen parse` and `llgen test`.

use super::input::InputText;
use crate::front::grammar::Grammar;
use crate::support::diagnostic::Problem;
use crate::tools::interpret::{self, Interpreter};
use llgen_language::Workspace;
use llgen_runtime::Error;
use std::path::PathBuf;
use std::sync::Arc;

/// `None` inside if there are no names to resolve.
pub struct Names(Option<Workspace>);

impl Names {
    /// `files` are the workspace. A rule other than the first entry parses only a part of a file, so its names are left alone.
    pub fn new(
        grammar: &Grammar,
        interpreter: &Arc<Interpreter>,
        is_whole_file: bool,
        files: &[PathBuf],
    ) -> Result<Self, Problem> {
        if !is_whole_file || !grammar.has_names() {
            return Ok(Self(None));
        }
        let mut workspace =
            llgen_language::__private::workspace(interpret::language(grammar, interpreter.clone())?);
        // One that cannot be read is reported when its turn comes.
        files.iter().for_each(|path| _ = workspace.load(path));
        Ok(Self(Some(workspace)))
    }

    /// For an input that parses.
    pub fn errors(&mut self, input: &InputText) -> Vec<Error> {
        let Some(workspace) = &mut self.0 else { return Vec::new() };
        match workspace.document(&input.name).filter(|loaded| loaded.text() == input.text) {
            Some(loaded) => loaded.errors(),
            None => workspace.insert(&input.name, &input.text).errors(),
        }
    }
}
