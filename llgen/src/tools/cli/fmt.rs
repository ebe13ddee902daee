//! `llgen fmt`: formats grammars in place, or standard input to standard output.

use super::{Console, Failure};
use crate::api::output;
use crate::pipeline::Session;
use crate::support::diagnostic::{Code, Problem};
use crate::support::limits;
use crate::support::source::{self, FileId, Source, Span, Text};
use crate::tools::format::format;
use clap::Args;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Args)]
pub struct Arguments {
    /// The grammar files [default: standard input, to standard output]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Write nothing, and fail if a grammar is not formatted
    #[arg(long)]
    check: bool,
}

/// A file that fails does not stop the others.
pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    if arguments.files.is_empty() {
        return format_one(None, arguments.check, console);
    }
    let mut outcome = Ok(());
    for path in &arguments.files {
        let file = Some(path.as_path()).filter(|path| path.as_os_str() != "-");
        let own = format_one(file, arguments.check, console);
        console.add_outcome(&mut outcome, own);
    }
    outcome
}

/// Without a `file`, it takes standard input.
fn format_one(file: Option<&Path>, is_check: bool, console: &mut Console) -> Result<(), Failure> {
    let name = file.map_or("<stdin>".to_owned(), |path| path.display().to_string());
    let bytes = read(file).map_err(|error| Failure::unable(format!("cannot read `{name}`: {error}")))?;
    if bytes.len() > limits::FILE_BYTES {
        let problem = Problem::limit(Span::START, limits::FILE_BYTES, "bytes in one file");
        return Err(reject(&name, "", vec![problem], console));
    }
    let text = source::decode(&bytes).map_err(|error| {
        let end = Text::new(String::new(), String::new(), &error.before).content.len();
        let span = Span::new(FileId(0), end, end + '\u{fffd}'.len_utf8());
        let problem = Problem::new(Code::Encoding, span, error.cause).help("save the file as UTF-8");
        reject(&name, &format!("{}\u{fffd}", error.before), vec![problem], console)
    })?;
    let formatted = format(&text).map_err(|problems| reject(&name, &text, problems, console))?;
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
fn read(file: Option<&Path>) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> = match file {
        Some(path) => Box::new(std::fs::File::open(path)?),
        None => Box::new(io::stdin()),
    };
    let mut bytes = Vec::new();
    reader.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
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
