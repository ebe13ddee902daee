//! Runs the parts of resolution in order, and handles the items that are neither tokens nor rules.

use super::attributes::Attributes;
use super::duplicates::duplicate;
use super::{Grammar, Overrides, lines, options, parameters, rules, tokens};
use crate::front::syntax::Rust;
use crate::front::syntax::ast::{Item, ItemKind};
use crate::support::diagnostic::{Code, Problem, Report};
use rustc_hash::FxHashSet;
use syn::parse::Parse;

/// `None` if the grammar has no rules or exceeds a limit. Otherwise the result is complete, even if errors were
/// reported.
pub fn resolve(items: &[Item], overrides: &Overrides, report: &mut Report) -> Option<Grammar> {
    super::allow::read(items, report);
    let mut grammar = Grammar { options: options::read(items, overrides, report), ..Grammar::default() };
    let (mut declared_parameters, mut used) = (None::<&Rust>, FxHashSet::default());
    for item in items {
        match &item.kind {
            ItemKind::Use(line) => match line.parse(line.tokens.clone(), "a `use` line", syn::ItemUse::parse)
            {
                // Drop a duplicate `use`: an imported file may have the same line as the importing one.
                Ok(_) if !used.insert(line.tokens.to_string()) => {}
                Ok(_) => grammar.uses.push(line.clone()),
                Err(problem) => report.add(problem),
            },
            ItemKind::Parameters(code) => match declared_parameters.replace(code) {
                Some(first) if same_code(first, code) => {}
                Some(first) => report.add(duplicate("`grammar(...)`", code.span, first.span)),
                None => match parameters::read(code) {
                    Ok(parameters) => grammar.parameters = parameters,
                    Err(problem) => report.add(problem),
                },
            },
            _ => {}
        }
        if !matches!(item.kind, ItemKind::Rule(_) | ItemKind::Token(_) | ItemKind::Skip(..)) {
            let mut attributes = Attributes::new(&item.attributes, Code::Attribute);
            if let ItemKind::Extern(..) = item.kind {
                grammar.reports_lexer_errors = attributes.flag("errors").is_some();
            }
            attributes.finish(report);
        }
    }
    let tokens = tokens::collect(items, &mut grammar, report);
    if let (Some(span), Some(ty)) = (grammar.options.complete, &grammar.external) {
        report.add(
            Problem::new(Code::Unsupported, span, "completion needs the built-in lexer")
                .also(ty.span, "which `extern` replaces")
                .note("it lexes the input twice: whole, and up to the word that is being typed")
                .help("drop the option, or declare the tokens in the grammar"),
        );
    }
    if !report.has(Code::Limit) {
        lines::check(&grammar, report);
        rules::resolve(items, &tokens, &mut grammar, report);
    }
    (!grammar.entries.is_empty() && !report.has(Code::Limit)).then_some(grammar)
}

fn same_code(a: &Rust, b: &Rust) -> bool {
    a.tokens.to_string() == b.tokens.to_string()
}
