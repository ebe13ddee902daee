//! What the examples' commands share: reading the input file, and printing a value or errors.
//!
//! The exit status is 0 if the input is accepted, 1 if it is rejected, and 2 for bad usage or I/O.

mod decode;

use llgen_runtime::Error;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

const REJECTED: u8 = 1;
const TROUBLE: u8 = 2;

/// A file's name and its text.
pub struct Input {
    pub name: String,
    pub text: String,
}

/// Reads the file that is the command's only argument, and gives it to `command`.
pub fn run(usage: &str, command: impl FnOnce(&Input) -> ExitCode) -> ExitCode {
    match &std::env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [flag] if flag == "-h" || flag == "--help" => print(format_args!("usage: {usage}")),
        [path] => Input::read(path.as_ref()).map_or_else(|status| status, |input| command(&input)),
        _ => bad_usage(usage),
    }
}

pub fn bad_usage(usage: &str) -> ExitCode {
    complain(TROUBLE, format_args!("usage: {usage}"))
}

impl Input {
    /// On a failure this says why, and gives the exit status.
    pub fn read(path: &Path) -> Result<Self, ExitCode> {
        let name = path.display().to_string();
        let bytes = std::fs::read(path)
            .map_err(|error| complain(TROUBLE, format_args!("error: cannot read {name}: {error}")))?;
        match decode::decode(&bytes) {
            Ok(text) => Ok(Self { name, text }),
            Err(fault) => Err(complain(REJECTED, format_args!("error: {name}:{fault}"))),
        }
    }

    /// Prints what a `parse_*` function gave.
    pub fn report(&self, outcome: Result<impl Display, Error>) -> ExitCode {
        match outcome {
            Ok(value) => print(value),
            Err(error) => self.report_all(None::<&str>, &[error]),
        }
    }

    /// Prints what a `recover_*` or `tree_*` function gave.
    pub fn report_all(&self, value: Option<impl Display>, errors: &[Error]) -> ExitCode {
        let mut status = value.map_or(ExitCode::SUCCESS, print);
        for error in errors {
            status = complain(REJECTED, error.render(&self.text, &self.name));
        }
        status
    }
}

/// Unlike `println!`, this does not panic when the reader has gone, as `head` does.
pub fn print(value: impl Display) -> ExitCode {
    let text = value.to_string();
    let mut out = io::stdout().lock();
    match writeln!(out, "{}", text.strip_suffix('\n').unwrap_or(&text)).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            complain(TROUBLE, format_args!("error: cannot write the output: {error}"))
        }
        _ => ExitCode::SUCCESS,
    }
}

/// Says why the input is rejected, where the reason is not a parser's error.
pub fn reject(reason: impl Display) -> ExitCode {
    complain(REJECTED, format_args!("error: {reason}"))
}

fn complain(status: u8, message: impl Display) -> ExitCode {
    // If standard error is closed too, the status is all that is left.
    let _ = writeln!(io::stderr(), "{message}");
    status.into()
}
