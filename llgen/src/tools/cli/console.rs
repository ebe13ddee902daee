//! Results to standard output, diagnostics to standard error, and the exit status.
//!
//! Much of what is written quotes the grammar or the input, so control characters are escaped on the way out.

use super::streams::Streams;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::pipeline::Session;
use crate::support::diagnostic::Code;
use crate::support::printable::without_controls;
use crate::support::source::{Span, Text};
use serde_json::{Value, json};
use std::collections::HashSet;
use std::fmt::Display;
use std::process::ExitCode;

/// Why a command did not succeed.
pub enum Failure {
    /// The grammar or the input; the reasons have been shown.
    Rejected,
    /// Bad usage or I/O, with the message if it has not been shown.
    Unable(Option<String>),
}

impl Failure {
    pub fn unable(message: impl Into<String>) -> Self {
        Self::Unable(Some(message.into()))
    }

    /// The failure that these diagnostics, which have been shown, amount to.
    pub fn of(diagnostics: &Diagnostics) -> Self {
        let is_unreadable =
            |each: &Diagnostic| each.problem.code == Code::Io && each.problem.labels.is_empty();
        if diagnostics.iter().any(is_unreadable) { Self::Unable(None) } else { Self::Rejected }
    }
}

pub enum Sink {
    Process(Streams),
    Memory { output: Vec<u8>, messages: Vec<String> },
}

pub struct Console {
    pub sink: Sink,
    /// Results are dropped.
    pub is_quiet: bool,
    /// The bytes of all results so far.
    pub written: usize,
    notes: HashSet<String>,
}

/// With `--deny-warnings`, the failure that these warnings, which have been shown, amount to.
pub fn deny_warnings(warnings: &Diagnostics, is_denied: bool, console: &mut Console) -> Result<(), Failure> {
    if is_denied && !warnings.is_empty() {
        return Err(console.reject("there are warnings, and `--deny-warnings` is given"));
    }
    Ok(())
}

impl Console {
    pub fn new(sink: Sink) -> Self {
        Self { sink, is_quiet: false, written: 0, notes: HashSet::new() }
    }

    pub fn write(&mut self, text: impl Display) {
        self.bytes(without_controls(&text.to_string()).as_bytes());
    }

    /// For output that a program will read, and that has to be exact unless it goes to a terminal.
    pub fn verbatim(&mut self, bytes: &[u8]) {
        if matches!(&self.sink, Sink::Process(streams) if streams.is_terminal) {
            self.write(String::from_utf8_lossy(bytes));
        } else {
            self.bytes(bytes);
        }
    }

    fn bytes(&mut self, bytes: &[u8]) {
        if self.is_quiet {
            return;
        }
        self.written += bytes.len();
        match &mut self.sink {
            Sink::Process(streams) => streams.write(bytes),
            Sink::Memory { output, .. } => output.extend_from_slice(bytes),
        }
    }

    /// On a terminal, shows how far a long run has got. Any other output removes that line.
    pub fn progress(&mut self, done: usize, total: usize) {
        if let Sink::Process(streams) = &mut self.sink {
            streams.progress(done, total);
        }
    }

    pub fn line(&mut self, text: impl Display) {
        self.write(format_args!("{text}\n"));
    }

    pub fn json(&mut self, value: &Value) {
        self.line(format_args!("{value:#}"));
    }

    /// One element at a time, since all of them at once could take gigabytes.
    pub fn json_array(&mut self, elements: impl Iterator<Item = Value>) {
        self.write("[");
        for (index, element) in elements.enumerate() {
            self.write(format_args!("{}{element}", if index == 0 { "" } else { "," }));
        }
        self.write("]");
    }

    /// Says why the grammar or the input is rejected, where there is no place in it to point at.
    pub fn reject(&mut self, reason: impl Display) -> Failure {
        self.say(format_args!("error: {reason}"));
        Failure::Rejected
    }

    /// Writes a line to standard error.
    pub fn say(&mut self, text: impl Display) {
        self.say_styled(without_controls(&text.to_string()));
    }

    /// Says something about the grammar once, however many inputs there are.
    pub fn note(&mut self, text: impl Display) {
        if self.notes.insert(text.to_string()) {
            self.say(format_args!("note: {text}"));
        }
    }

    /// Adds the outcome for one file to that of all. Its message is shown now, so that the others can go on.
    pub fn add_outcome(&mut self, all: &mut Result<(), Failure>, one: Result<(), Failure>) {
        match one {
            Err(Failure::Rejected) if all.is_ok() => *all = one,
            Err(Failure::Unable(message)) => {
                message.inspect(|message| self.say(format_args!("error: {message}")));
                *all = Err(Failure::Unable(None));
            }
            _ => {}
        }
    }

    fn say_styled(&mut self, text: impl Display) {
        match &mut self.sink {
            Sink::Process(streams) => streams.say(&text.to_string()),
            Sink::Memory { messages, .. } => messages.push(text.to_string()),
        }
    }

    pub fn show(&mut self, diagnostics: &Diagnostics) {
        let is_coloured = matches!(&self.sink, Sink::Process(streams) if streams.is_coloured);
        for diagnostic in diagnostics {
            self.say_styled(format_args!("{}\n", diagnostic.render(is_coloured)));
        }
    }

    /// Shows errors, and gives the failure that they amount to.
    pub fn fail(&mut self, diagnostics: &Diagnostics) -> Failure {
        self.show(diagnostics);
        Failure::of(diagnostics)
    }

    /// Shows what the session has to say so far, and gives `value` or the failure that explains its absence.
    pub fn report<T>(&mut self, session: &mut Session, value: Option<T>) -> Result<T, Failure> {
        let diagnostics = session.take_diagnostics();
        self.show(&diagnostics);
        value.ok_or_else(|| Failure::of(&diagnostics))
    }

    pub fn finish(&mut self, mut outcome: Result<(), Failure>) -> ExitCode {
        if let Sink::Process(streams) = &mut self.sink
            && let Some(error) = streams.failure()
        {
            outcome = Err(Failure::unable(format!("cannot write the output: {error}")));
        }
        match outcome {
            Ok(()) => ExitCode::SUCCESS,
            Err(Failure::Rejected) => ExitCode::from(1),
            Err(Failure::Unable(message)) => {
                message.into_iter().for_each(|message| self.say(format_args!("error: {message}")));
                ExitCode::from(2)
            }
        }
    }
}

/// Adds the fields that say where `span` is.
pub fn with_place(mut object: Value, text: &Text, span: Span) -> Value {
    object["file"] = json!(text.name);
    object["line"] = json!(text.line(span.start));
    object["column"] = json!(text.column(span.start));
    object["end_line"] = json!(text.line(span.end));
    object["end_column"] = json!(text.column(span.end));
    object
}

pub fn diagnostics_json(diagnostics: &Diagnostics) -> Value {
    let one = |diagnostic: &Diagnostic| {
        let problem = &diagnostic.problem;
        let place = |key: &str, (span, content): &(Span, String)| {
            Some(with_place(json!({ key: content }), diagnostic.text(span.file)?, *span))
        };
        let labels = problem.labels.iter().filter_map(|label| place("message", label));
        let remedies = problem.remedies.iter().map(|remedy| {
            let edits = remedy.edits.iter().filter_map(|edit| place("text", edit));
            json!({ "message": remedy.message, "edits": edits.collect::<Value>() })
        });
        json!({
            "code": diagnostic.code(),
            "severity": if diagnostic.is_error() { "error" } else { "warning" },
            "message": diagnostic.message(),
            "labels": labels.collect::<Vec<Value>>(),
            "notes": problem.notes,
            "help": problem.advice().collect::<Vec<_>>(),
            "remedies": remedies.collect::<Value>(),
        })
    };
    diagnostics.iter().map(one).collect()
}
