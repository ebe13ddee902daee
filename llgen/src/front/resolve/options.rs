//! Reads the `#![...]` options, and applies their overrides.

use super::attributes::Attributes;
use super::{derived, lines};
use crate::front::grammar::{Backend, LookaheadLimit, Options, Overrides, Style};
use crate::front::syntax::ast::{Argument, Item, ItemKind};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use crate::support::source::{FileId, Span};
use rustc_hash::FxHashMap;

pub fn read(items: &[Item], overrides: &Overrides, report: &mut Report) -> Options {
    let mut written = Vec::new();
    let mut spans = FxHashMap::default();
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
    let lookahead = attributes.lookahead();
    let max_depth = attributes.number("max_depth");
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
        plain_errors: attributes.flag("plain_errors").is_some(),
        keep_repaired: attributes.flag("keep_repaired"),
        complete: attributes.flag("complete"),
        language: attributes.flag("language"),
        style: style(&mut attributes, report),
        ast: derived::read_settings(&mut attributes, report),
        lines: lines::read(&mut attributes, report),
        states: attributes.names("states"),
        state_depth: attributes.number("state_depth"),
    };
    attributes.finish(report);
    options
}

fn style(attributes: &mut Attributes<'_>, report: &mut Report) -> Style {
    let mut style = Style::default();
    let Some((arguments, span)) = attributes.arguments("format") else { return style };
    let mut unset = vec!["indent", "width"];
    for argument in arguments {
        let mut is_first = |name: &str, wanted: &str| {
            name == wanted && unset.extract_if(.., |each| *each == name).count() > 0
        };
        match argument {
            Argument::Numbered(name, Some(spaces @ 1..=16)) if is_first(&name.text, "indent") => {
                style.indent = *spaces as u16
            }
            Argument::Named(name, text) if text == "tab" && is_first(&name.text, "indent") => {
                style.indent = 0
            }
            Argument::Numbered(name, Some(width @ 1..=10_000)) if is_first(&name.text, "width") => {
                style.width = *width as u16
            }
            _ => {
                let problem = Problem::new(Code::Option, span, "`format` has the wrong form");
                report.add(problem.help("it takes `indent = 4` (from 1 to 16, or \"tab\") and `width = 100` (up to 10000), each once"));
                break;
            }
        }
    }
    style
}

/// The name and the place of each option that is written.
pub fn written(items: &[Item]) -> Vec<(&str, Span)> {
    let options = items.iter().filter_map(|item| match &item.kind {
        ItemKind::Option(option) => Some((option.name.text.as_str(), option.span)),
        _ => None,
    });
    options.collect()
}
