//! The user's own command, and the functions that they add to it.

mod check;
mod command;
mod fix;
mod fmt;

pub use fix::Fix;

use crate::document::Document;
use crate::language::{Language, MOST_ERRORS, guarded};
use crate::names::Finding;
use crate::protocol::capabilities::Capabilities;
use crate::protocol::client::{Client, Request};
use crate::protocol::documents::Documents;
use crate::protocol::{Service, background};
use crate::server::{LanguageServer, Question};
use crate::workspace::Workspace;
use llgen_runtime::{Error, Span};
use serde_json::{Value, json};
use std::ffi::OsString;
use std::process::ExitCode;
use std::sync::Arc;

type Function<Place, Result> = Box<dyn Fn(Document<'_>, Place) -> Result + Send + Sync>;

/// A command for a language, with `check`, `fmt` and `lsp`.
///
/// ```ignore
/// fn main() -> ExitCode {
///     Tool::new("schema", parser::language()).extension("schema").check(my_checks).main()
/// }
/// ```
///
/// Each kind of function can be added more than once. If one panics, that is reported, and the rest goes on. The server
/// talks on standard output, so they must not print there.
pub struct Tool {
    language: Language,
    settings: Settings,
}

pub struct Settings {
    pub name: String,
    pub version: Option<String>,
    pub extensions: Vec<OsString>,
    checks: Vec<Function<(), Vec<Error>>>,
    pub fixes: Vec<Function<Span, Vec<Fix>>>,
    pub hovers: Vec<Function<usize, Option<String>>>,
    pub completions: Vec<Function<usize, Vec<String>>>,
}

impl Tool {
    /// `name` is the command's, and `language` is what the generated `language()` gives.
    #[must_use]
    pub fn new(name: &str, language: llgen_runtime::Language) -> Self {
        Self { language: language.into(), settings: Settings::new(name) }
    }

    /// What `--version` prints after the name.
    #[must_use]
    pub fn version(mut self, version: &str) -> Self {
        self.settings.version = Some(version.to_owned());
        self
    }

    /// Files that end in this are the language's, in a folder that is checked and in the editor's workspace.
    #[must_use]
    pub fn extension(mut self, extension: &str) -> Self {
        self.settings.extensions.push(extension.trim_start_matches('.').into());
        self
    }

    /// Adds errors and warnings, made by [`Error::at`] and [`Error::warning`]. It runs only for a file that parses.
    #[must_use]
    pub fn check(mut self, check: impl Fn(Document<'_>) -> Vec<Error> + Send + Sync + 'static) -> Self {
        self.settings.checks.push(Box::new(move |document, ()| check(document)));
        self
    }

    /// Adds quick fixes for the text that is selected, or for the cursor, which is an empty span.
    #[must_use]
    pub fn quick_fix(
        mut self,
        fixes: impl Fn(Document<'_>, Span) -> Vec<Fix> + Send + Sync + 'static,
    ) -> Self {
        self.settings.fixes.push(Box::new(fixes));
        self
    }

    /// Adds Markdown to the hover at a byte offset.
    #[must_use]
    pub fn hover(
        mut self,
        hover: impl Fn(Document<'_>, usize) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        self.settings.hovers.push(Box::new(hover));
        self
    }

    /// Adds offers for the word at a byte offset. The file may have syntax errors.
    #[must_use]
    pub fn complete(
        mut self,
        offers: impl Fn(Document<'_>, usize) -> Vec<String> + Send + Sync + 'static,
    ) -> Self {
        self.settings.completions.push(Box::new(offers));
        self
    }

    /// A new workspace for its language.
    #[must_use]
    pub fn workspace(&self) -> Workspace {
        Workspace::of(self.language.clone())
    }

    /// What `check` would report for one file: [`Document::errors`], and those of the added checks.
    #[must_use]
    pub fn errors(&self, document: Document<'_>) -> Vec<Error> {
        document.located(self.settings.findings(document))
    }

    /// Runs the command with the arguments of this process. The exit status is 0 for success, 1 if a file has an error,
    /// and 2 for bad usage or I/O.
    #[must_use]
    pub fn main(self) -> ExitCode {
        let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
        let thread = std::thread::Builder::new().stack_size(background::LARGE_STACK);
        let status =
            thread.spawn(move || command::run(self, &arguments)).ok().and_then(|thread| thread.join().ok());
        ExitCode::from(status.unwrap_or(command::UNABLE))
    }
}

impl std::fmt::Debug for Tool {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Tool").field("name", &self.settings.name).finish_non_exhaustive()
    }
}

impl Settings {
    pub fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            version: None,
            extensions: Vec::new(),
            checks: Vec::new(),
            fixes: Vec::new(),
            hovers: Vec::new(),
            completions: Vec::new(),
        }
    }

    pub fn findings<'w>(&self, document: Document<'w>) -> Vec<Finding<'w>> {
        let mut findings = document.workspace().findings(document.file);
        for check in self.checks.iter().filter(|_| document.file.errors.is_empty()) {
            let panicked =
                |message| vec![Error::at(0..0, format!("a check of `{}` panicked: {message}", self.name))];
            findings.extend(
                guarded(|| check(document, ())).unwrap_or_else(panicked).into_iter().map(Finding::from),
            );
        }
        // Warnings must not crowd out the errors.
        findings.sort_by_key(|finding| finding.error.is_warning());
        findings.truncate(MOST_ERRORS);
        findings.sort_by_key(|finding| finding.error.span().start);
        findings
    }
}

/// The server of a tool, whose language never changes.
struct Served {
    about: Value,
    language: Language,
    client: Arc<Client>,
    server: LanguageServer,
}

impl Served {
    fn start(Tool { language, settings }: Tool, client: Arc<Client>) -> std::io::Result<Self> {
        let mut about = json!({ "name": settings.name });
        if let Some(version) = &settings.version {
            about["version"] = version.as_str().into();
        }
        Ok(Self { about, language, server: LanguageServer::with_settings(settings, &client)?, client })
    }
}

impl Service for Served {
    fn about(&self) -> Value {
        self.about.clone()
    }

    fn capabilities(&self, client: &Capabilities) -> Value {
        LanguageServer::capabilities(client)
    }

    fn documents_changed(&self, documents: &Documents) {
        self.server.update(&self.language, documents);
    }

    fn request(&self, request: Request, documents: &Documents) {
        match Question::new(request, documents) {
            Ok(question) => self.server.ask(&self.language, question),
            Err((id, refusal)) => self.client.reply(&id, Err(refusal)),
        }
    }
}
