//! The text that `llgen parse` reads: from a flag, a file or standard input.

use super::{Console, Failure};
use crate::support::source::{self, Text};
use clap::Args;
use std::io::Read;
use std::path::PathBuf;

/// The tree of a larger input takes gigabytes; a generated parser has no such limit.
const LARGEST: u64 = 64 << 20;

#[derive(Args)]
pub struct InputArguments {
    /// The input [default: standard input]
    file: Option<PathBuf>,
    /// Parse this text instead of a file
    #[arg(long, value_name = "S", conflicts_with = "file", allow_hyphen_values = true)]
    text: Option<String>,
}

pub struct InputText {
    pub name: String,
    pub text: String,
}

impl InputArguments {
    pub fn read(&self, console: &mut Console) -> Result<InputText, Failure> {
        if let Some(text) = self.text.clone() {
            return Ok(InputText { name: "<text>".to_owned(), text });
        }
        let file = self.file.as_ref().filter(|path| path.as_os_str() != "-");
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
            Ok(text) => Ok(InputText { name, text }),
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
