//! Prints a trace, of a context-free grammar or of a state grammar, as a table or as JSON.

use super::arguments::Format;
use super::show::error_json;
use crate::tools::cli::columns::Columns;
use crate::tools::cli::{Console, Failure};
use crate::tools::workbench::trace::LONGEST;
use llgen_runtime::Error;
use serde_json::{Map, Value, json};

/// One configuration, and the step that is taken from it.
pub struct Line<'a> {
    /// Only a state grammar has one.
    pub state: Option<&'a str>,
    /// The top of the stack, top first.
    pub stack: Vec<String>,
    pub stack_size: usize,
    /// The first of the unread tokens.
    pub input: Vec<String>,
    pub input_size: usize,
    /// How many tokens have been read.
    pub position: usize,
    pub step: Step,
}

pub enum Step {
    /// `depth` counts rule symbols from the top of the stack, from 1.
    Expand {
        number: usize,
        production: String,
        depth: usize,
    },
    Match(String),
    Accept,
    Error,
}

/// `k` is the lookahead of the table that made the choices, if one did.
pub fn print<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    k: Option<usize>,
    error: Option<&Error>,
    format: Format,
    console: &mut Console,
) {
    if format == Format::Json {
        console.write(format_args!(r#"{{"accepted":{},"k":{},"trace":"#, error.is_none(), json!(k)));
        console.json_array(lines.map(|line| line.json()));
        console.write(error.map_or(String::new(), |error| format!(r#","error":{}"#, error_json(error))));
        return console.line("}");
    }
    let mut columns = Columns::default();
    for (index, line) in lines.enumerate() {
        if index == 0 {
            let headings = line.state.map(|_| "state").into_iter().chain(["stack", "input", "step"]);
            columns.push(headings.map(str::to_owned));
        }
        columns.push(line.cells());
    }
    columns.print(console);
}

pub fn too_long(console: &mut Console) -> Failure {
    console.reject(format_args!(
        "the trace has more than {LONGEST} steps, which is llgen's limit; try a shorter input"
    ))
}

impl Line<'_> {
    fn cells(&self) -> impl Iterator<Item = String> {
        let step = match &self.step {
            Step::Expand { number, production, depth: 1 } => format!("expand by {number}: {production}"),
            Step::Expand { number, production, depth } => {
                format!("expand at depth {depth} by {number}: {production}")
            }
            Step::Match(token) => format!("match {token}"),
            Step::Accept => "accept".to_owned(),
            Step::Error => "error".to_owned(),
        };
        let cut =
            |shown: &[String], all: usize| shown.join(" ") + if all > shown.len() { " ..." } else { "" };
        let cells = [cut(&self.stack, self.stack_size), cut(&self.input, self.input_size), step];
        self.state.map(str::to_owned).into_iter().chain(cells)
    }

    fn json(&self) -> Value {
        let (step, alternative, depth) = match self.step {
            Step::Expand { number, depth, .. } => ("expand", Some(number), Some(depth)),
            Step::Match(_) => ("match", None, None),
            Step::Accept => ("accept", None, None),
            Step::Error => ("error", None, None),
        };
        let fields = self.state.map(|state| ("state", json!(state))).into_iter().chain([
            ("stack", json!(self.stack)),
            ("stack_size", json!(self.stack_size)),
            ("input", json!(self.input)),
            ("position", json!(self.position)),
            ("step", json!(step)),
            ("alternative", json!(alternative)),
        ]);
        let fields = fields.chain(self.state.map(|_| ("depth", json!(depth))));
        fields.map(|(name, value)| (name.to_owned(), value)).collect::<Map<String, Value>>().into()
    }
}
