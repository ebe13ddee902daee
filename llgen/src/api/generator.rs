//! The library's way in.

use crate::api::output;
use crate::diagnostic::Diagnostics;
use crate::emit;
use crate::front::grammar::{Backend, LookaheadLimit, Overrides};
use crate::front::syntax::Input;
use crate::pipeline::{Session, on_large_stack};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::source::Sources;
use std::path::{Path, PathBuf};

/// Generates parsers. It never prints and never exits; a setting here overrides the grammar's own option.
///
/// ```
/// let generated = llgen::Generator::new()
///     .backend(llgen::Backend::Table)
///     .generate_str(r#"pub greeting = "hello" "!"?;"#, "greeting.ll")?;
/// assert!(generated.source().contains("pub fn parse_greeting"));
/// # Ok::<(), llgen::Diagnostics>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Generator {
    pub(crate) overrides: Overrides,
    pub(crate) is_standalone: bool,
}

/// A generated parser.
#[derive(Clone, Debug)]
pub struct Generated {
    source: String,
    warnings: Diagnostics,
    files: Vec<PathBuf>,
}

impl Generator {
    /// A generator that follows each grammar's own options.
    pub fn new() -> Self {
        Self::default()
    }

    /// The kind of parser, as `#![backend = "..."]`.
    pub fn backend(mut self, backend: Backend) -> Self {
        self.overrides.backend = Some(backend);
        self
    }

    /// The most tokens that a decision may look at, from 1 to 16, as `#![lookahead = k]`.
    pub fn lookahead(mut self, k: usize) -> Self {
        self.overrides.lookahead = Some(LookaheadLimit::Tokens(k));
        self
    }

    /// Lets a decision scan ahead as far as it takes, as `#![lookahead = "any"]`.
    pub fn any_lookahead(mut self) -> Self {
        self.overrides.lookahead = Some(LookaheadLimit::Any);
        self
    }

    /// The levels of nesting that the parser accepts, as `#![max_depth = n]`.
    pub fn max_depth(mut self, levels: u32) -> Self {
        self.overrides.max_depth = Some(levels);
        self
    }

    /// Whether to refuse a grammar rather than rewrite it, as `#![as_written]`.
    pub fn as_written(mut self, as_written: bool) -> Self {
        self.overrides.as_written = Some(as_written);
        self
    }

    /// Whether tokens match in any case, as `#![case_insensitive]`.
    pub fn case_insensitive(mut self, case_insensitive: bool) -> Self {
        self.overrides.case_insensitive = Some(case_insensitive);
        self
    }

    /// Whether to generate `tree_*` functions, as `#![tree]`.
    pub fn tree(mut self, tree: bool) -> Self {
        self.overrides.tree = Some(tree);
        self
    }

    /// Whether the parser holds its own copy of the runtime, and so needs no crate.
    pub fn standalone(mut self, standalone: bool) -> Self {
        self.is_standalone = standalone;
        self
    }

    /// Generates the parser of a grammar file.
    ///
    /// # Errors
    ///
    /// All of the grammar's errors and warnings, if it has an error or cannot be read.
    pub fn generate(&self, grammar: impl AsRef<Path>) -> Result<Generated, Diagnostics> {
        let path = grammar.as_ref();
        self.run(|| Input::File(path.to_owned())).0
    }

    /// Generates the parser of a grammar's text. Messages call it `path`, and its imports are relative to that.
    ///
    /// # Errors
    ///
    /// All of the grammar's errors and warnings, if it has an error.
    pub fn generate_str(&self, grammar: &str, path: impl AsRef<Path>) -> Result<Generated, Diagnostics> {
        let path = path.as_ref();
        self.run(|| Input::Text { path: path.to_owned(), text: grammar.to_owned() }).0
    }

    /// Also gives the files that were read, which matter after a failure too.
    pub(crate) fn run(
        &self,
        input: impl Fn() -> Input + Sync,
    ) -> (Result<Generated, Diagnostics>, Vec<PathBuf>) {
        on_large_stack(|| {
            let mut session = Session::default();
            let source =
                session.generate(input(), &self.overrides, |job| emit::text(job, self.is_standalone));
            let diagnostics = session.take_diagnostics();
            let files = session.sources.paths;
            match source {
                Some(source) => {
                    (Ok(Generated { source, warnings: diagnostics, files: files.clone() }), files)
                }
                None => (Err(diagnostics), files),
            }
        })
    }
}

impl Generated {
    /// The parser's Rust source.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// What llgen has to say about the grammar, none of it an error.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// The grammar files that were read, imports included.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Writes the source to `path`, unless it is there already. A failure leaves an existing file whole.
    ///
    /// # Errors
    ///
    /// If the file cannot be written, or is one of the grammar's own.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Diagnostics> {
        output::write(path.as_ref(), &self.source, &self.files)
            .map_err(|error| io_failure(format!("cannot write `{}`: {error}", path.as_ref().display())))
    }
}

pub(crate) fn io_failure(message: String) -> Diagnostics {
    let mut report = Report::default();
    report.add(Problem::unplaced(Code::Io, message));
    Diagnostics::new(report, &Sources::default())
}
