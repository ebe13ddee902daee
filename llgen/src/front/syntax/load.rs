//! Reads a grammar and, where it says `import`, the files that it names.

use super::ast::{Item, ItemKind, Literal};
use super::token::{Kind, Token};
use super::tokens::{Tokens, move_docs_past_bars};
use super::{MacroInput, errors, flatten, foreign, parser, scan};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use crate::support::source::{self, FileId, Source, Sources, Span, Text};
use rustc_hash::FxHashSet;
use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub enum Input {
    File(PathBuf),
    /// Text that stands in for the file at `path`.
    Text {
        path: PathBuf,
        text: String,
    },
    /// The file that a macro's one string names, with the compiler's span of that string.
    MacroFile {
        path: PathBuf,
        origin: proc_macro2::Span,
    },
    /// An inline macro's tokens, whose imports are relative to `directory`.
    Macro {
        tokens: proc_macro2::TokenStream,
        directory: PathBuf,
    },
}

/// The items of the grammar, or `None` if it has a syntax error or a file could not be read.
pub fn load(
    input: Input,
    sources: &mut Sources,
    macro_input: &mut MacroInput,
    report: &mut Report,
) -> Option<Vec<Item>> {
    let mut loader = Loader::new(sources, macro_input, report);
    match input {
        Input::File(path) => loader.file(&path, &file_name(&path), None),
        Input::Text { path, text } => loader.bytes(&path, &file_name(&path), text.as_bytes()),
        Input::MacroFile { path, origin } => {
            loader.origin = Some(origin);
            loader.file(&path, &file_name(&path), None);
        }
        Input::Macro { tokens, directory } => {
            let (tokens, spans) = flatten::flatten(tokens, loader.sources.files.next_id());
            loader.macro_input.spans = spans;
            let file = loader.sources.files.push(Source::Macro);
            loader.parse(tokens, file, None, &directory);
        }
    }
    (!loader.report.has_errors()).then_some(loader.items)
}

/// The items of one text, without those of its imports. Spans are in `FileId(0)`.
#[cfg(feature = "cli")]
pub fn load_alone(text: &str) -> Result<Vec<Item>, Vec<Problem>> {
    let mut sources = Sources::default();
    let mut macro_input = MacroInput::default();
    let mut report = Report::default();
    let mut loader =
        Loader { reads_imports: false, ..Loader::new(&mut sources, &mut macro_input, &mut report) };
    loader.bytes(Path::new(""), "", text.as_bytes());
    let items = loader.items;
    if report.has_errors() { Err(report.into_problems()) } else { Ok(items) }
}

/// Adds a file to the sources, unless it is too large or no text.
pub fn read_text(
    bytes: &[u8],
    path: &Path,
    short_name: &str,
    sources: &mut Sources,
) -> Result<(FileId, Arc<Text>), Problem> {
    let mut add = |content: &str| {
        let text = Arc::new(Text::new(path.display().to_string(), short_name.to_owned(), content));
        (sources.files.push(Source::Text(text.clone())), text)
    };
    if bytes.len() > limits::FILE_BYTES {
        return Err(Problem::limit(Span::new(add("").0, 0, 0), limits::FILE_BYTES, "bytes in one file"));
    }
    match source::decode(bytes) {
        Ok(text) => Ok(add(&text)),
        Err(error) => {
            let (file, text) = add(&format!("{}\u{fffd}", error.before));
            let span = Span::new(file, text.content.len() - '\u{fffd}'.len_utf8(), text.content.len());
            Err(Problem::new(Code::Encoding, span, error.cause).help("save the file as UTF-8"))
        }
    }
}

/// Whether the text has no syntax error of its own.
fn is_valid(text: &str) -> bool {
    let mut sources = Sources::default();
    let mut macro_input = MacroInput::default();
    let mut report = Report::default();
    let mut loader =
        Loader { reads_imports: false, ..Loader::new(&mut sources, &mut macro_input, &mut report) };
    loader.parse(scan::scan(text, FileId(0)), FileId(0), Some(text), Path::new(""));
    !report.has_errors()
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

struct Loader<'a> {
    sources: &'a mut Sources,
    macro_input: &'a mut MacroInput,
    report: &'a mut Report,
    seen: FxHashSet<PathBuf>,
    items: Vec<Item>,
    item_count: usize,
    /// In a macro, the user's string that led to the file being read.
    origin: Option<proc_macro2::Span>,
    reads_imports: bool,
}

impl<'a> Loader<'a> {
    fn new(sources: &'a mut Sources, macro_input: &'a mut MacroInput, report: &'a mut Report) -> Self {
        let seen = FxHashSet::default();
        let items = Vec::new();
        Self { sources, macro_input, report, seen, items, item_count: 0, origin: None, reads_imports: true }
    }

    fn file(&mut self, path: &Path, short_name: &str, import: Option<Span>) {
        if !self.seen.insert(path.canonicalize().unwrap_or_else(|_| path.to_owned())) {
            return;
        }
        self.sources.paths.push(path.to_owned());
        let content = match &self.sources.overlay {
            Some(files) => {
                files.get(path).cloned().unwrap_or_else(|| Err("there is no such file".to_owned()))
            }
            None => source::read(path),
        };
        let bytes = match content {
            Ok(bytes) => bytes,
            Err(error) => {
                let message = format!("cannot read `{}`: {error}", path.display());
                return self.report.add(match import {
                    Some(span) => Problem::new(Code::Io, span, message)
                        .help("an import is relative to the file that has it"),
                    None => Problem::unplaced(Code::Io, message),
                });
            }
        };
        self.bytes(path, short_name, &bytes);
    }

    fn bytes(&mut self, path: &Path, short_name: &str, bytes: &[u8]) {
        let (file, text) = match read_text(bytes, path, short_name, self.sources) {
            Ok(read) => read,
            Err(problem) => return self.report.add(problem),
        };
        if let Some(problem) =
            foreign::explain(path, &text.content, file).filter(|_| !is_valid(&text.content))
        {
            return self.report.add(problem);
        }
        let directory = path.parent().unwrap_or(Path::new(""));
        self.parse(scan::scan(&text.content, file), file, Some(&text.content), directory);
    }

    fn parse(
        &mut self,
        tokens: Result<Vec<Token>, Problem>,
        file: FileId,
        text: Option<&str>,
        directory: &Path,
    ) {
        let mut list = match tokens {
            Ok(list) => list,
            Err(problem) => return self.report.add(problem),
        };
        self.item_count += list.iter().filter(|token| token.kind == Kind::Punct(';')).count();
        if let (Some(last), true) = (list.last(), self.item_count > limits::ITEMS) {
            return self.report.add(Problem::limit(last.span, limits::ITEMS, "rules and other items"));
        }
        move_docs_past_bars(&mut list);
        let tokens = Tokens {
            list,
            file,
            text,
            origin: self.origin,
            macro_input: RefCell::new(self.macro_input),
            report: RefCell::new(self.report),
        };
        let kinds = tokens.kinds().enumerate().map(|(at, kind)| (at, kind, at + 1));
        let items = parser::ItemsParser::new().parse(&tokens, kinds).unwrap_or_else(|error| {
            errors::explain(&tokens, error);
            Vec::new()
        });
        for item in items {
            let import = if let ItemKind::Import(path) = &item.kind { Some(path.clone()) } else { None };
            self.items.push(item);
            if let Some(path) = import.filter(|_| self.reads_imports) {
                self.import(&path, directory);
            }
        }
    }

    fn import(&mut self, path: &Literal, directory: &Path) {
        if self.seen.len() > limits::FILES {
            return self.report.add(Problem::limit(path.span, limits::FILES, "imported files"));
        }
        if let Some((origin, _)) = self.macro_input.compiler_spans(path.span) {
            self.origin = Some(origin);
        }
        self.file(&directory.join(&path.text), &path.text, Some(path.span));
    }
}
