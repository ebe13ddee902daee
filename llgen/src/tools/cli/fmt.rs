//! `llgen fmt`: formats grammars, or with `--grammar` the files of its language, in place or standard input to standard output.

use super::{Console, Failure, input, load};
use crate::api::output;
use crate::front::grammar::Overrides;
use crate::front::syntax::Input;
use crate::pipeline::Session;
use crate::support::diagnostic::{Code, Problem};
use crate::support::limits;
use crate::support::source::{self, FileId, Source, Span, Text};
use crate::tools::editor::language::Interpreted;
use crate::tools::format::format;
use clap::Args;
use llgen_language::__private::Language;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Args)]
pub struct Arguments {
    /// The files [default: standard input, to standard output]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Format files of the language that this grammar describes, instead of grammars
    #[arg(long, value_name = "GRAMMAR")]
    grammar: Option<PathBuf>,
    /// Write nothing, and fail if a file is not formatted
    #[arg(long)]
    check: bool,
}

/// A file that fails does not stop the others.
pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let language = arguments.grammar.as_ref().map(|grammar| language(grammar, console)).transpose()?;
    let language = language.as_ref();
    if arguments.files.is_empty() {
        return format_one(None, language, arguments.check, console);
    }
    let mut outcome = Ok(());
    for path in &arguments.files {
        let file = Some(path.as_path()).filter(|path| path.as_os_str() != "-");
        let own = format_one(file, language, arguments.check, console);
        console.add_outcome(&mut outcome, own);
    }
    outcome
}

fn language(grammar: &Path, console: &mut Console) -> Result<Language, Failure> {
    let mut session = Session::default();
    let grammar = session.read(Input::File(grammar.to_owned()), &Overrides::default());
    let compiled = grammar.and_then(|grammar| session.verify_with(grammar, |_, _, _, _| {}));
    if compiled.is_none() && !session.report.has_errors() {
        return Err(console.reject("error: the grammar has a conflict, which `llgen check` explains"));
    }
    let interpreted = compiled
        .and_then(|compiled| Interpreted::new(compiled).map_err(|problem| session.report.add(problem)).ok());
    Ok(load::without_errors(interpreted, &mut session, console)?.language)
}

/// Without a `file`, it takes standard input. Without a `language`, that is a grammar.
fn format_one(
    file: Option<&Path>,
    language: Option<&Language>,
    is_check: bool,
    console: &mut Console,
) -> Result<(), Failure> {
    let name = file.map_or("<stdin>".to_owned(), |path| path.display().to_string());
    let largest = if language.is_some() { input::LARGEST as usize } else { limits::FILE_BYTES };
    let bytes =
        read(file, largest).map_err(|error| Failure::unable(format!("cannot read `{name}`: {error}")))?;
    if bytes.len() > largest {
        let problem = Problem::limit(Span::START, largest, "bytes in one file");
        return Err(reject(&name, "", vec![problem], console));
    }
    let text = source::decode(&bytes).map_err(|error| {
        let end = Text::unnamed(&error.before).content.len();
        let span = Span::new(FileId(0), end, end + '\u{fffd}'.len_utf8());
        let problem = Problem::new(Code::Encoding, span, error.cause).help("save the file as UTF-8");
        reject(&name, &format!("{}\u{fffd}", error.before), vec![problem], console)
    })?;
    let formatted = match language {
        Some(language) => language.format(&text).map_err(|error| {
            console.say(error.render(&text, &name));
            Failure::Rejected
        })?,
        None => format(&text).map_err(|problems| reject(&name, &text, problems, console))?,
    };
    match file {
        _ if is_check && formatted == text => {}
        _ if is_check => {
            let line = first_changed_line(&text, &formatted);
            return Err(console.reject(format_args!("{name}:{line}: not formatted; run `llgen fmt`")));
        }
        None => console.verbatim(&source::encode_like(&bytes, &formatted)),
        Some(_) if formatted == text => {}
        Some(path) => output::replace(path, &source::encode_like(&bytes, &formatted))
            .map_err(|error| Failure::unable(format!("cannot write `{name}`: {error}")))?,
    }
    Ok(())
}

/// Reads at most one byte too many, since the input may have no end.
fn read(file: Option<&Path>, largest: usize) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> = match file {
        Some(path) => Box::new(std::fs::File::open(path)?),
        None => Box::new(io::stdin()),
    };
    let mut bytes = Vec::new();
    reader.take(largest as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn reject(name: &str, text: &str, problems: Vec<Problem>, console: &mut Console) -> Failure {
    let mut session = Session::default();
    session.sources.files.push(Source::Text(Arc::new(Text::new(name.to_owned(), String::new(), text))));
    problems.into_iter().for_each(|problem| session.report.add(problem));
    console.fail(&session.take_diagnostics())
}

fn first_changed_line(before: &str, after: &str) -> usize {
    let pairs = before.split_inclusive('\n').zip(after.split_inclusive('\n'));
    pairs.take_while(|(before, after)| before == after).count() + 1
}
