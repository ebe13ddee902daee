//! The types that `#![ast]` derives from the rules.
//!
//! Each alternative of such a rule gets an action without code, which builds a variant from the elements that are its
//! fields. Later stages treat that like any action.
//!
//! ```text
//! expr = left:expr "+" right:expr => Sum | "(" expr ")" | NUMBER;
//!
//! variants.rs   Sum { left: Expr, right: Expr }, Number(&str); the brackets pass their value on
//! boxes.rs      `left` and `right` close a cycle, so they are boxed
//! stack.rs      a `Sum` can make the tree deep, so the parser counts the stack that a walk needs for it
//! ```

mod boxes;
mod checks;
mod fields;
mod large;
mod names;
mod settings;
mod shape;
mod sizes;
mod stack;
mod variants;

pub use names::{NEVER_RAW, type_name};
pub use settings::{read_printer, read_settings};

use crate::front::grammar::derived::{Field, Form, Node, Settings, Shape, Variant};
use crate::front::grammar::{ElementKind, Grammar, Rule, Type, TypeId};
use crate::front::syntax::ast;
use crate::support::bnf::RuleId;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::graph::{self, Graph};
use crate::support::source::{FileId, Span};
use rustc_hash::FxHashSet;

/// What `#![ast]` does to a rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Nothing: the rule has a type or an action, or the option is off.
    Plain,
    Derived,
    /// A parameterised rule such as `list<T> = T ++ ",";` gives the value of its elements, and has no type of its own.
    Transparent,
}

impl Role {
    pub fn of(rule: &ast::Rule, grammar: &Grammar) -> Self {
        let has_code = rule.ty.is_some() || rule.alternatives.iter().any(|each| each.action.is_some());
        let is_field = |element: &ast::Element| element.named_label().is_some();
        match rule.alternatives.as_slice() {
            _ if grammar.options.ast.is_none() || has_code => Self::Plain,
            [only]
                if !rule.parameters.is_empty()
                    && only.name.is_none()
                    && !only.is_recovery()
                    && !only.elements.iter().any(is_field) =>
            {
                Self::Transparent
            }
            _ => Self::Derived,
        }
    }
}

pub fn contains_itself(rule: &ast::Rule, used_at: Span) -> Problem {
    Problem::new(
        Code::DerivedType,
        used_at,
        format!("the value of `{}` would contain itself", rule.name.text),
    )
    .also(rule.name.span, "without labels, this gives the values of its elements")
    .help("label one of its elements, which gives it a type of its own")
}

/// For `#[boxed]`, at `span`, on a rule that derives no type.
pub fn cannot_be_boxed(grammar: &Grammar, rule: &ast::Rule, span: Span) -> Problem {
    let help = match Role::of(rule, grammar) {
        _ if grammar.options.ast.is_none() => "add `#![ast]`, or write `Box<...>` in the rule's type",
        Role::Transparent => "it gives the values of its elements, so put `#[boxed]` on their rules",
        _ => "it has a type or an action of its own, so write `Box<...>` in its type",
    };
    // A rule without a type only waits for the option.
    let is_waiting = grammar.options.ast.is_none() && rule.ty.is_none();
    let code = if is_waiting { Code::UnusedLabel } else { Code::Attribute };
    Problem::new(code, span, format!("`{}` derives no type that could be boxed", rule.name.text)).help(help)
}

/// `rules` are those of `Role::Derived`, with their bodies resolved.
pub fn derive(rules: &[(RuleId, &ast::Rule)], grammar: &mut Grammar, report: &mut Report) {
    let Some(settings) = &mut grammar.options.ast else { return };
    settings::see_through_aliases(settings, &grammar.uses);
    let settings = settings.clone();
    let callees = |rule: &Rule| {
        rule.elements()
            .filter_map(|each| if let ElementKind::Rule(id) = each.kind { Some(id) } else { None })
            .collect()
    };
    let calls: Graph<RuleId> = grammar.rules.map(callees);
    // An imported rule that nothing uses gets no type.
    let declared = grammar.rules.iter().filter_map(|rule| match grammar.types.get(rule.ty) {
        Type::Rust(text, _) => Some(text),
        _ => None,
    });
    let named: FxHashSet<&str> =
        declared.flat_map(|text| text.split(|c| !unicode_ident::is_xid_continue(c))).collect();
    let is_root = |rule: &Rule| match grammar.types.get(rule.ty) {
        Type::Derived(_, name) => rule.span.file == FileId(0) || named.contains(name.as_str()),
        _ => true,
    };
    let roots = grammar.rules.entries().filter(|(_, rule)| is_root(rule)).map(|(id, _)| id);
    let is_used = graph::reachable(&calls, roots.chain(grammar.entries.iter().copied()));
    for &(id, written) in rules {
        if is_used[id] {
            let node = variants::of_rule(id, written, grammar, report);
            grammar.derived.insert(id, node);
        } else {
            grammar.rules[id].ty = TypeId::UNIT;
        }
    }
    checks::check(grammar, &settings, report);
    shape::settle_spans_and_lifetimes(grammar);
    checks::check_paths(grammar, report);
    checks::check_deserialize(grammar, &settings, report);
    boxes::insert(grammar);
    let sizes = sizes::Sizes::new(grammar, report);
    large::check(grammar, &sizes, report);
    stack::estimate(grammar, &calls, &sizes);
}
