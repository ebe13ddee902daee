//! A tool's command line.

use super::{Served, Tool, check, fmt};
use crate::{files, protocol};
use llgen_runtime::__private::tools::escaped;
use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

pub const SUCCESS: u8 = 0;
pub const REJECTED: u8 = 1;
pub const UNABLE: u8 = 2;

const USAGE: &str = "Usage:
  NAME check [--format text|json] PATH...  Report the errors of files, or of those in folders
  NAME fmt [--check] PATH...               Format them in place; `-` is standard input, to standard output
  NAME lsp                                 Run a language server on standard input and output

Exit status: 0 success, 1 a file has an error or is not formatted, 2 bad usage or I/O.";

/// Gives the exit status.
pub fn run(tool: Tool, arguments: &[OsString]) -> u8 {
    let name = tool.settings.name.clone();
    let usage = USAGE.replace("NAME", &name);
    let flags = || arguments.iter().take_while(|argument| *argument != "--");
    let outcome = match arguments.first().map(|command| command.to_string_lossy()).as_deref() {
        _ if flags().any(|flag| flag == "--help" || flag == "-h") => print(&usage),
        Some("help") => print(&usage),
        Some("--version" | "-V") => {
            print(format!("{name} {}", tool.settings.version.unwrap_or_default()).trim_end())
        }
        Some("check") => {
            Arguments::read(&arguments[1..], &["--format"]).and_then(|own| check::run(&tool, &own))
        }
        Some("fmt") => Arguments::read(&arguments[1..], &["--check"]).and_then(|own| fmt::run(&tool, &own)),
        // Editors pass flags of their own, such as `--stdio`.
        Some("lsp") => {
            let Err(error) = protocol::serve(|client| Served::start(tool, client));
            Err(format!("cannot start the server: {error}"))
        }
        Some(other) => Err(format!("there is no command `{other}`; try `{name} --help`")),
        None => {
            say(&usage);
            Ok(UNABLE)
        }
    };
    outcome.unwrap_or_else(|reason| {
        complain(&reason);
        UNABLE
    })
}

/// Nothing can be done if these fail, and `println!` would panic.
pub fn say(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

pub fn complain(reason: &str) {
    say(&format!("error: {}", escaped(reason)));
}

/// Says why a file cannot be read, and gives the exit status. Text that is not UTF-8 is a wrong input.
pub fn unreadable(name: &str, error: &std::io::Error) -> u8 {
    complain(&format!("cannot read `{name}`: {error}"));
    if error.kind() == std::io::ErrorKind::InvalidData { REJECTED } else { UNABLE }
}

pub fn print(text: &str) -> Result<u8, String> {
    write(&format!("{text}\n"))
}

pub fn write(text: &str) -> Result<u8, String> {
    let mut output = std::io::stdout();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}"))
        }
        _ => Ok(SUCCESS),
    }
}

#[derive(Default)]
pub struct Arguments {
    paths: Vec<PathBuf>,
    pub is_json: bool,
    pub is_check: bool,
}

impl Arguments {
    /// `known` are the flags that the command takes.
    fn read(arguments: &[OsString], known: &[&str]) -> Result<Self, String> {
        let mut read = Self::default();
        let mut arguments = arguments.iter();
        while let Some(argument) = arguments.next() {
            let text = argument.to_string_lossy();
            let (flag, value) =
                text.split_once('=').map_or((&*text, None), |(flag, value)| (flag, Some(value.into())));
            match flag {
                "--" => read.paths.extend(arguments.by_ref().map(PathBuf::from)),
                "--check" if known.contains(&flag) && value.is_none() => read.is_check = true,
                _ if !flag.starts_with('-') || text == "-" => read.paths.push(argument.into()),
                "--format" if known.contains(&flag) => {
                    read.is_json =
                        match value.or_else(|| Some(arguments.next()?.to_string_lossy())).as_deref() {
                            Some("json") => true,
                            Some("text") => false,
                            _ => return Err("`--format` takes `text` or `json`".to_owned()),
                        }
                }
                _ => return Err(format!("this command has no flag `{text}`")),
            }
        }
        Ok(read)
    }

    /// The files that are named, and the language's files in the folders that are.
    pub fn files(&self, extensions: &[OsString]) -> Result<Vec<PathBuf>, String> {
        if self.paths.is_empty() {
            return Err("name a file or a folder".to_owned());
        }
        let mut files = Vec::new();
        for path in &self.paths {
            let found = if path.is_dir() {
                files::search(std::slice::from_ref(path), extensions, usize::MAX)
            } else {
                vec![path.clone()]
            };
            if found.is_empty() {
                return Err(format!("the folder `{}` has no file of this language", path.display()));
            }
            files.extend(found);
        }
        Ok(files)
    }
}
