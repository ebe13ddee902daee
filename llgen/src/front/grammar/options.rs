//! The `#![...]` options, and the flags and builder calls that override them.

use super::attributes::Attributes;
use crate::front::syntax::ast::{Item, ItemKind, Name};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use crate::support::source::{FileId, Span};

/// The kind of parser to generate. Both give the same values, action order and errors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// Recursive descent: a function for each rule. The faster one.
    #[default]
    Descent,
    /// A pushdown automaton with static tables and its stack on the heap.
    Table,
}

#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub backend: Option<Backend>,
    pub lookahead: Option<usize>,
    pub max_depth: Option<u32>,
    pub as_written: Option<bool>,
    pub case_insensitive: Option<bool>,
    pub tree: Option<bool>,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `None` if nobody chose.
    pub backend: Option<Backend>,
    pub lookahead: usize,
    pub max_depth: u32,
    pub as_written: bool,
    pub case_insensitive: bool,
    pub tree: bool,
    pub states: Option<(Vec<Name>, Span)>,
    pub state_depth: Option<(u32, Span)>,
}

impl Options {
    /// The defaults.
    pub const LOOKAHEAD: usize = 4;
    pub const MAX_DEPTH: u32 = 256;
}

pub fn read(items: &[Item], overrides: &Overrides, report: &mut Report) -> Options {
    let mut written = Vec::new();
    for item in items {
        let ItemKind::Option(option) = &item.kind else { continue };
        if item.span.file == FileId(0) || option.name.text == "doc" {
            written.push(option);
        } else {
            let problem = Problem::new(Code::Option, item.span, "an imported file cannot set options");
            report
                .add(problem.help("options hold for the whole grammar: move this to the file that imports"));
        }
    }
    let mut attributes = Attributes::new(written, Code::Option);
    let backend = attributes.text("backend").and_then(|(name, span)| match name.as_str() {
        "descent" => Some(Backend::Descent),
        "table" => Some(Backend::Table),
        _ => {
            let problem = Problem::new(Code::Option, span, format!("unknown back end {name:?}"));
            report.add(problem.suggest(&name, ["descent", "table"], "write \"descent\" or \"table\""));
            None
        }
    });
    let mut number = |name: &str, overridden: Option<usize>, default: usize, most: usize| {
        let written = attributes.number(name).map(|(value, span)| (value as usize, Some(span)));
        let mut chosen = default;
        for (value, span) in written.into_iter().chain(overridden.map(|value| (value, None))) {
            chosen = value.clamp(1, most);
            if chosen != value {
                let problem = Problem::unplaced(Code::Option, format!("`{name}` is out of range"));
                let problem = span.into_iter().fold(problem, |problem, span| problem.also(span, ""));
                report.add(problem.help(format!("give a number from 1 to {most}")));
            }
        }
        chosen
    };
    let lookahead = number("lookahead", overrides.lookahead, Options::LOOKAHEAD, limits::LOOKAHEAD);
    let max_depth = number(
        "max_depth",
        overrides.max_depth.map(|depth| depth as usize),
        Options::MAX_DEPTH as usize,
        1_000_000_000,
    ) as u32;
    let mut flag = |name: &str, overridden: Option<bool>| {
        let written = attributes.flag(name).is_some();
        overridden.unwrap_or(written)
    };
    let options = Options {
        backend: overrides.backend.or(backend),
        lookahead,
        max_depth,
        as_written: flag("as_written", overrides.as_written),
        case_insensitive: flag("case_insensitive", overrides.case_insensitive),
        tree: flag("tree", overrides.tree),
        states: attributes.names("states"),
        state_depth: attributes.number("state_depth"),
    };
    attributes.finish(report);
    options
}
