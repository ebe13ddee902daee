//! The text that `llgen parse` and `llgen test` read: from a flag, files or standard input.

use super::{Console, Failure};
use crate::support::source::{self, Text};
use clap::Args;
use serde_json::json;
use std::io::Read;
use std::path::{Path, PathBuf};

/// The tree of a larger input takes gigabytes; a generated parser has no such limit.
pub const LARGEST: u64 = 64 << 20;

#[derive(Args, Default)]
pub struct InputArguments {
    /// The inputs [default: standard input]
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Parse this text instead of a file
    #[arg(long, value_name = "S", conflicts_with = "files", allow_hyphen_values = true)]
    pub text: Option<String>,
}

pub struct InputText {
    pub name: String,
    pub text: String,
}

impl InputArguments {
    /// Gives `work` each input in turn. One that fails does not stop the others.
    pub fn each(
        &self,
        is_json: bool,
        console: &mut Console,
        mut work: impl FnMut(&InputText, &mut Console) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut one = |path: &Path, console: &mut Console| work(&InputText::read(path, console)?, console);
        match (&self.text, self.files.as_slice()) {
            (Some(text), _) => {
                return work(&InputText { name: "<text>".to_owned(), text: text.clone() }, console);
            }
            (None, []) => return one(Path::new("-"), console),
            (None, [only]) => return one(only, console),
            _ => {}
        }
        let mut outcome = Ok(());
        let mut failures = 0;
        for (index, path) in self.files.iter().enumerate() {
            console.progress(index, self.files.len());
            let name = path.display().to_string();
            console.write(match (is_json, index) {
                (true, 0) => format!(r#"{{"files":[{{"file":{},"result":"#, json!(name)),
                (true, _) => format!(r#"}},{{"file":{},"result":"#, json!(name)),
                (false, _) => format!("// {name}\n"),
            });
            let start = console.written;
            let own = one(path, console);
            if is_json && console.written == start {
                console.write("null");
            }
            failures += usize::from(own.is_err());
            console.add_outcome(&mut outcome, own);
        }
        if is_json {
            console.line(format_args!(r#"}}],"accepted":{}}}"#, failures == 0));
        } else if failures > 0 {
            console.say(format_args!("{failures} of {} files did not parse", self.files.len()));
        }
        outcome
    }
}

impl InputText {
    /// `-` is standard input.
    pub fn read(path: &Path, console: &mut Console) -> Result<Self, Failure> {
        let file = Some(path).filter(|path| path.as_os_str() != "-");
        let name = file.map_or("<stdin>".to_owned(), |path| path.display().to_string());
        let mut bytes = Vec::new();
        let read = match file {
            Some(path) => {
                std::fs::File::open(path).and_then(|file| file.take(LARGEST + 1).read_to_end(&mut bytes))
            }
            None => std::io::stdin().take(LARGEST + 1).read_to_end(&mut bytes),
        };
        if read.map_err(|error| Failure::unable(format!("cannot read `{name}`: {error}")))? as u64 > LARGEST {
            return Err(Failure::unable(format!(
                "`{name}` is larger than {} MiB; generate the parser for such inputs",
                LARGEST >> 20
            )));
        }
        match source::decode(&bytes) {
            Ok(text) => Ok(Self { name, text }),
            Err(error) => {
                let before = Text::new(name.clone(), String::new(), &error.before);
                let end = before.content.len() as u32;
                console.say(format_args!(
                    "error: {name}:{}:{}: {}; save it as UTF-8",
                    before.line(end),
                    before.column(end),
                    error.cause
                ));
                Err(Failure::Rejected)
            }
        }
    }
}
