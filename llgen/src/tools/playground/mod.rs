//! What the playground's page asks of llgen. `playground/src/engine/protocol.ts` has the types of the requests and answers.
//!
//! Each request brings all the texts that it is about, so a worker that is ended loses nothing. Offsets count UTF-16 units,
//! as the browser's do.

mod analysis;
mod editing;
mod input;
mod nodes;
mod paste;
mod problems;
#[cfg(test)]
mod tests;
mod units;

use crate::emit;
use crate::front::grammar::{Backend, Overrides};
use crate::front::syntax::Input;
use crate::pipeline::Session;
use crate::tools::cli::BackendName;
use crate::tools::cli::captured::{self, Inspection};
use analysis::Analysis;
use input::Sample;
use serde::Deserialize;
use serde_json::{Value, json};

/// What messages and commands call the grammar.
const GRAMMAR_FILE: &str = "grammar.ll";
/// The page would stand still while it takes in more.
const LARGEST_OUTPUT: usize = 4 << 20;

/// A result, or the reason why there is none.
type Answer = Result<Value, String>;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Request {
    Preview { grammar: String },
    Check { grammar: String },
    ColourGrammar { grammar: String },
    CompleteGrammar { grammar: String, offset: usize },
    HoverGrammar { grammar: String, offset: usize },
    FormatGrammar { grammar: String },
    Parse(Texts),
    Tokens(Texts),
    CompleteInput { texts: Texts, offset: usize },
    HoverInput { texts: Texts, offset: usize },
    FormatInput(Texts),
    Generate { grammar: String, backend: Option<BackendName> },
    Command { grammar: String, command: Inspection },
    Import { text: String },
}

#[derive(Deserialize)]
struct Texts {
    grammar: String,
    /// The entry point. Any other name stands for the first.
    rule: String,
    input: String,
}

/// It keeps the analysis of the latest grammar, so that typing an input costs only a parse.
#[derive(Default)]
pub struct Playground {
    latest: Option<Analysis>,
}

impl Playground {
    /// Takes a request as JSON, and gives an object with either a `result` or a `refusal`.
    pub fn answer(&mut self, request: &[u8]) -> String {
        let request = serde_json::from_slice(request).map_err(|error| format!("malformed request: {error}"));
        let answer = match request.and_then(|request| self.dispatch(request)) {
            Ok(result) => json!({ "result": result }),
            Err(reason) => json!({ "refusal": reason }),
        };
        answer.to_string()
    }

    fn dispatch(&mut self, request: Request) -> Answer {
        match request {
            Request::Preview { grammar } => Ok(problems::preview(&grammar)),
            Request::Check { grammar } => Ok(self.analysis(&grammar).verdict()),
            Request::ColourGrammar { grammar } => Ok(editing::colours(&grammar)),
            Request::CompleteGrammar { grammar, offset } => Ok(editing::complete(&grammar, offset)),
            Request::HoverGrammar { grammar, offset } => {
                Ok(editing::hover(&grammar, offset, &self.analysis(&grammar).checked))
            }
            Request::FormatGrammar { grammar } => editing::format(&grammar),
            Request::Parse(texts) => self.sample(&texts)?.parse(),
            Request::Tokens(texts) => self.sample(&texts)?.tokens(),
            Request::CompleteInput { texts, offset } => self.sample(&texts)?.complete(offset),
            Request::HoverInput { texts, offset } => Ok(self.sample(&texts)?.hover(offset)),
            Request::FormatInput(texts) => self.sample(&texts)?.format(),
            Request::Generate { grammar, backend } => generate(grammar, backend),
            Request::Command { grammar, command } => inspect(grammar, command),
            Request::Import { text } => paste::import(&text),
        }
    }

    fn analysis(&mut self, grammar: &str) -> &Analysis {
        self.latest.take_if(|latest| latest.text != grammar);
        self.latest.get_or_insert_with(|| Analysis::new(grammar))
    }

    fn sample<'a>(&'a mut self, texts: &'a Texts) -> Result<Sample<'a>, String> {
        Sample::new(self.analysis(&texts.grammar), &texts.rule, &texts.input)
    }
}

/// Never standalone: the runtime's source would add a fifteenth to the download.
fn generate(text: String, backend: Option<BackendName>) -> Answer {
    let backend = backend.map(Backend::from);
    let input = Input::Text { path: GRAMMAR_FILE.into(), text };
    let mut session = Session::default();
    let source =
        session.generate(input, &Overrides { backend, ..Overrides::default() }, |job| emit::text(job, false));
    source.map(Value::from).ok_or_else(|| session.take_diagnostics().to_string())
}

fn inspect(grammar: String, command: Inspection) -> Answer {
    let transcript = captured::run(command, GRAMMAR_FILE, grammar);
    if transcript.output.len() > LARGEST_OUTPUT {
        return Err("the result is too large to show here, but the `llgen` command can print it".to_owned());
    }
    Ok(json!({ "output": transcript.output, "messages": transcript.messages }))
}
