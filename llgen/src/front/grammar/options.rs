//! The `#![...]` options, and the flags and builder calls that override them.

use super::attributes::Attributes;
use super::{Lines, derived};
use crate::front::syntax::ast::{Item, ItemKind, Name};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use crate::support::source::{FileId, Span};
use rustc_hash::FxHashMap;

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

/// How far a decision may look ahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LookaheadLimit {
    Tokens(usize),
    Any,
}

#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub backend: Option<Backend>,
    pub lookahead: Option<LookaheadLimit>,
    pub max_depth: Option<u32>,
    pub as_written: Option<bool>,
    pub case_insensitive: Option<bool>,
    pub tree: Option<bool>,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `None` if neither the grammar nor an override sets it.
    pub backend: Option<Backend>,
    /// The most tokens that a decision looks at, short of scanning.
    pub lookahead: usize,
    /// Whether `lookahead` is `"any"`, so that a decision may scan.
    pub any_lookahead: bool,
    /// Where `#![lookahead]` and `#![as_written]` stand, for the remedies that change them.
    pub lookahead_span: Option<Span>,
    pub as_written_span: Option<Span>,
    pub max_depth: u32,
    pub as_written: bool,
    pub case_insensitive: bool,
    pub tree: bool,
    /// Where `#![complete]` stands.
    pub complete: Option<Span>,
    pub ast: Option<derived::Settings>,
    pub lines: Option<Lines>,
    pub states: Option<(Vec<Name>, Span)>,
    pub state_depth: Option<(u32, Span)>,
}

impl Options {
    /// The defaults.
    pub const LOOKAHEAD: usize = 4;
    pub const MAX_DEPTH: u32 = 256;

    /// Whether the parser has the enum `Kind`, and can build a tree.
    pub fn has_kinds(&self) -> bool {
        self.tree || self.complete.is_some()
    }
}

pub fn read(items: &[Item], overrides: &Overrides, report: &mut Report) -> Options {
    let (mut written, mut spans) = (Vec::new(), FxHashMap::default());
    for item in items {
        let ItemKind::Option(option) = &item.kind else { continue };
        if item.span.file == FileId(0) || matches!(option.name.text.as_str(), "doc" | "allow") {
            written.push(option);
            spans.insert(option.name.text.as_str(), item.span);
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
    let (lookahead, max_depth) = (attributes.lookahead(), attributes.number("max_depth"));
    let mut number = |name: &str, written: Option<(u32, Span)>, overridden: Option<usize>, default, most| {
        let written = written.map(|(value, span)| (value as usize, Some(span)));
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
    let (any_lookahead, overridden) = match overrides.lookahead {
        Some(LookaheadLimit::Tokens(k)) => (false, Some(k)),
        Some(LookaheadLimit::Any) => (true, Some(limits::LOOKAHEAD)),
        None => (matches!(lookahead, Some((None, _))), None),
    };
    let lookahead = lookahead.map(|(k, span)| (k.unwrap_or(limits::LOOKAHEAD as u32), span));
    let lookahead = number("lookahead", lookahead, overridden, Options::LOOKAHEAD, limits::LOOKAHEAD);
    let max_depth = number(
        "max_depth",
        max_depth,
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
        any_lookahead,
        lookahead_span: spans.get("lookahead").copied(),
        as_written_span: spans.get("as_written").copied(),
        max_depth,
        as_written: flag("as_written", overrides.as_written),
        case_insensitive: flag("case_insensitive", overrides.case_insensitive),
        tree: flag("tree", overrides.tree),
        complete: attributes.flag("complete"),
        ast: derived::Settings::read(&mut attributes, report),
        lines: Lines::read(&mut attributes, report),
        states: attributes.names("states"),
        state_depth: attributes.number("state_depth"),
    };
    attributes.finish(report);
    options
}
