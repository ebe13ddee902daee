//! The syntax tree to the grammar as written.
//!
//! Afterwards every name is resolved, parameterised rules are written out for each use, attributes are checked, and
//! every element has the type of its value. This file handles the items that are neither tokens nor rules.

mod allow;
mod attributes;
mod checks;
mod declared_type;
mod derived;
mod doc;
mod duplicates;
pub mod editor;
mod likely_types;
mod lines;
mod namespaces;
mod options;
mod parameters;
mod patterns;
mod rules;
mod tokens;

#[cfg(feature = "cli")]
pub use attributes::{AT_THE_TOP, KNOWN as ATTRIBUTES};
pub use checks::check;
#[cfg(feature = "cli")]
pub use doc::lines as doc_lines;
pub use options::written as written_options;
pub use parameters::Signature;

use crate::front::grammar::{Grammar, Overrides, Rust};
use crate::front::syntax::ast::{Item, ItemKind};
use crate::front::syntax::{check_syntax, lex_for_syn};
use crate::support::diagnostic::{Code, Problem, Report};
use attributes::Attributes;
use duplicates::duplicate;
use rustc_hash::FxHashSet;
use syn::parse::Parse;

/// `None` if the grammar has no rules or exceeds a limit. Otherwise the result is complete, even if errors were
/// reported.
pub fn resolve(items: &[Item], overrides: &Overrides, report: &mut Report) -> Option<Grammar> {
    allow::read(items, report);
    let mut grammar = Grammar { options: options::read(items, overrides, report), ..Grammar::default() };
    let mut declared_parameters = None::<&Rust>;
    let mut used = FxHashSet::default();
    for item in items {
        match &item.kind {
            ItemKind::Use(line) => match check_syntax(line, "a `use` line", syn::ItemUse::parse) {
                // Drop a duplicate `use`: an imported file may have the same line as the importing one.
                Ok(()) if !used.insert(&line.spelling) => {}
                Ok(()) => grammar.uses.push(line.clone()),
                Err(problem) => report.add(problem),
            },
            ItemKind::Parameters(code) => match declared_parameters.replace(code) {
                Some(first) if first.spelling == code.spelling => {}
                Some(first) => report.add(duplicate("`grammar(...)`", code.span, first.span)),
                None => match parameters::read(code) {
                    Ok(parameters) => grammar.parameters = parameters,
                    Err(problem) => report.add(problem),
                },
            },
            _ => {}
        }
        if !matches!(
            item.kind,
            ItemKind::Rule(_) | ItemKind::Token(_) | ItemKind::Skip(..) | ItemKind::Namespace(..)
        ) {
            let mut attributes = Attributes::new(&item.attributes, Code::Attribute);
            if let ItemKind::Extern(..) = item.kind {
                grammar.reports_lexer_errors = attributes.flag("errors").is_some();
            }
            attributes.finish(report);
        }
    }
    let tokens = tokens::collect(items, &mut grammar, report);
    check_completion(&grammar, report);
    check_language(&grammar, report);
    if !report.has(Code::Limit) {
        lines::check(&grammar, report);
        namespaces::collect(items, &mut grammar, report);
        rules::resolve(items, &tokens, &mut grammar, report);
        namespaces::check(&grammar, report);
    }
    (!grammar.entries.is_empty() && !report.has(Code::Limit)).then_some(grammar)
}

fn check_completion(grammar: &Grammar, report: &mut Report) {
    if let (Some(span), Some(ty)) = (grammar.options.complete, &grammar.external) {
        report.add(
            Problem::new(Code::Unsupported, span, "completion needs the built-in lexer")
                .also(ty.span, "which `extern` replaces")
                .note("it lexes the input twice: whole, and up to the word that is being typed")
                .help("drop the option, or declare the tokens in the grammar"),
        );
    }
}

/// `language()` takes no arguments, so it has to make all that the parser needs.
fn check_language(grammar: &Grammar, report: &mut Report) {
    let Some(span) = grammar.options.language else { return };
    if let Some(ty) = &grammar.external {
        report.add(
            Problem::new(Code::Unsupported, span, "`language()` needs the built-in lexer")
                .also(ty.span, "which `extern` replaces")
                .help("drop the option, or declare the tokens in the grammar"),
        );
    }
    let is_abstract = |code: &&Rust| {
        let signature = Signature::new(code, lex_for_syn(&code.spelling));
        signature.is_ok_and(|signature| !signature.explicit.is_empty())
            || code.mentions("dyn")
            || code.mentions("impl")
    };
    if let Some(code) = grammar.parameters.code.as_ref().filter(is_abstract) {
        report.add(
            Problem::new(Code::Unsupported, span, "`language()` cannot make the grammar's parameters")
                .also(code.span, "each starts as its `Default` for each file")
                .help("give them concrete types, without generics, `dyn` or `impl`"),
        );
    }
}
