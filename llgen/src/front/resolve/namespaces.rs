//! `namespace` items, and whether the rules use them in a way that can work.

use super::attributes::Attributes;
use super::duplicates::duplicate_name;
use super::editor::{self, SYMBOL_KINDS, TOKEN_TYPES};
use crate::front::grammar::{Element, ElementKind, Grammar, Marks, Namespace, NamespaceId, Naming, Rule};
use crate::front::syntax::ast::{Item, ItemKind, Name};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use crate::support::source::{FileId, Span};
use rustc_hash::FxHashSet;

pub fn collect(items: &[Item], grammar: &mut Grammar, report: &mut Report) {
    for item in items {
        let ItemKind::Namespace(name, built_in) = &item.kind else { continue };
        if grammar.namespaces.len() == limits::MODES {
            return report.add(Problem::limit(name.span, limits::MODES, "namespaces"));
        }
        for regex in built_in.iter().filter(|literal| literal.is_regex) {
            let problem =
                Problem::new(Code::Namespace, regex.span, "a built-in name is plain text, not a regex");
            report.add(
                problem.help("write it without the `r`; to allow any name, make the namespace `#[open]`"),
            );
        }
        let mut attributes = Attributes::new(&item.attributes, Code::Attribute);
        let namespace = Namespace {
            name: name.clone(),
            description: attributes.display_name(),
            built_in: built_in.iter().map(|literal| literal.text.clone()).collect(),
            highlight: editor::read(&mut attributes, "highlight", &TOKEN_TYPES, report)
                .or_else(|| editor::class_named_like(&name.text)),
            symbol: editor::read(&mut attributes, "symbol", &SYMBOL_KINDS, report),
            is_open: attributes.flag("open").is_some(),
            is_repeatable: attributes.flag("repeatable").is_some(),
            is_workspace: attributes.flag("workspace").is_some(),
            ignores_case: attributes.flag("case_insensitive").is_some(),
        };
        attributes.finish(report);
        match grammar.namespaces.iter().find(|other| other.name.text == name.text) {
            Some(first) => report.add(duplicate_name(name, first.name.span)),
            None => _ = grammar.namespaces.push(namespace),
        }
    }
}

pub fn named(grammar: &Grammar, name: &Name, report: &mut Report) -> Option<NamespaceId> {
    let found = grammar.namespaces.entries().find(|(_, namespace)| namespace.name.text == name.text);
    if found.is_none() {
        let problem =
            Problem::new(Code::Undefined, name.span, format!("there is no namespace `{}`", name.text));
        let known = grammar.namespaces.iter().map(|namespace| namespace.name.text.as_str());
        report.add(problem.suggest(&name.text, known, &format!("declare it: `namespace {};`", name.text)));
    }
    found.map(|(id, _)| id)
}

fn all_marks(grammar: &Grammar) -> impl Iterator<Item = &Marks> {
    grammar.rules.iter().flat_map(Rule::elements).map(|element| &element.marks)
}

pub fn check(grammar: &Grammar, report: &mut Report) {
    // A refused attribute may have been the missing one.
    if report.has_errors() {
        return;
    }
    let defined: FxHashSet<NamespaceId> = all_marks(grammar).filter_map(|marks| marks.defined()).collect();
    for (id, namespace) in grammar.namespaces.entries().filter(|(id, _)| !defined.contains(id)) {
        let Name { text: name, span } = &namespace.name;
        let reference = all_marks(grammar).find_map(|marks| match &marks.naming {
            Some((Naming::Refers(all), span)) if all.contains(&id) => Some(*span),
            _ => None,
        });
        let help = format!("put `#[defines({name})]` on the element that is such a name");
        match reference {
            Some(reference) if namespace.built_in.is_empty() && !namespace.is_open => report.add(
                Problem::new(Code::Namespace, *span, format!("nothing defines a name in `{name}`"))
                    .also(reference, "so this could never be right")
                    .help(format!("{help}, list built-in names, or make the namespace `#[open]`")),
            ),
            None if span.file == FileId(0) => report.add(
                Problem::new(
                    Code::UnseenName,
                    *span,
                    format!("nothing defines a name in `{name}`, or refers to one"),
                )
                .help(format!("{help}, or drop the namespace")),
            ),
            _ => {}
        }
    }
    check_paths(grammar, report);
    for alternative in grammar.rules.iter().flat_map(|rule| &rule.alternatives) {
        let elements = alternative.elements.iter().flat_map(Element::descendants);
        let is_named = elements.clone().any(|element| element.marks.names_scope);
        let scope = alternative.scope.filter(|_| !is_named);
        alternative.elements.iter().for_each(|element| check_bindings(element, scope, report));
    }
}

fn check_paths(grammar: &Grammar, report: &mut Report) {
    if all_marks(grammar).any(|marks| marks.names_scope || marks.is_path && marks.defined().is_some()) {
        return;
    }
    for marks in all_marks(grammar).filter(|marks| marks.is_path) {
        let Some((Naming::Refers(all), span)) = &marks.naming else { continue };
        if all.iter().all(|&id| !grammar.namespaces[id].is_open) {
            report.add(
                Problem::new(Code::UnseenName, *span, "this path can lead nowhere, since no scope has a name")
                    .help("write `#[scope(name)]` on the alternative whose `name:` has the members, or drop `#[path]`"),
            );
        }
    }
}

/// Warns of a `#[binds]` whose `scope` ends with its alternative.
fn check_bindings(element: &Element, scope: Option<Span>, report: &mut Report) {
    if let (Some((Naming::Binds(_), span)), Some(scope), false) =
        (&element.marks.naming, scope, element.marks.names_scope)
    {
        report.add(
            Problem::new(Code::UnseenName, *span, "nothing can see this name")
                .label("it is visible only after the end of its rule's alternative")
                .also(scope, "and this scope has ended by then")
                .help("move the name, and what must not see it, into a rule of their own; or write `#[defines]`"),
        );
    }
    match &element.kind {
        ElementKind::Group(alternatives) => {
            for each in alternatives {
                each.elements
                    .iter()
                    .for_each(|element| check_bindings(element, each.scope.or(scope), report));
            }
        }
        _ => element.children().into_iter().for_each(|child| check_bindings(child, scope, report)),
    }
}
