//! What the grammar says about its language, in the one form that generated parsers and the interpreter both give.

use super::nodes::{Mark, Nodes};
use super::{classes, spacing};
use crate::front::grammar::{Element, ElementKind, Grammar, Namespace, Naming};
use crate::front::lexer::regexes;
use crate::support::bnf::TokenId;
use crate::support::diagnostic::Report;
use crate::support::sorted::sorted_unique;
use llgen_runtime::__private::tools::Fact;
use rustc_hash::FxHashSet;

/// `nodes` are those of `Nodes::marked`.
pub fn facts<'a>(grammar: &'a Grammar, nodes: &Nodes) -> Vec<Fact<'a>> {
    let mut facts = Vec::new();
    let regexes = regexes::parse_all(grammar, &mut Report::default());
    let classes = classes::of_tokens(grammar, &regexes);
    for (id, token) in grammar.tokens.entries() {
        let kind = id.0 as u16;
        facts.extend(token.text().map(|text| Fact::Text(kind, text)));
        facts.extend((token.is_skip || id == TokenId::SKIPPED).then_some(Fact::Skip(kind)));
        facts.extend(classes[id].map(|class| Fact::Class(kind, class)));
    }
    facts.extend(before_definitions(nodes).into_iter().map(Fact::BeforeDefinition));
    spacing::add(grammar, &regexes, &mut facts);
    for (tag, node) in (0..).zip(&nodes.alternatives) {
        let rule = &grammar.rules[node.rule];
        let alternative = &rule.alternatives[node.index];
        let mut ends = alternative.elements.first().into_iter().chain(alternative.elements.last());
        facts.extend(rule.is_hidden.then_some(Fact::Hidden(tag)));
        facts.extend(ends.any(|element| !element.children().is_empty()).then_some(Fact::List(tag)));
        facts.extend(alternative.elements.iter().any(always_defines).then_some(Fact::Defining(tag)));
        facts.extend(alternative.scope.map(|_| Fact::Scope(tag)));
    }
    for (number, namespace) in (0..).zip(grammar.namespaces.iter()) {
        add_namespace(number, namespace, &mut facts);
    }
    for (number, mark) in (0..).zip(&nodes.marks) {
        add_mark(number, mark, &mut facts);
    }
    facts
}

fn before_definitions(nodes: &Nodes) -> Vec<u16> {
    let defining =
        nodes.marks.iter().filter(|mark| mark.marks.as_ref().is_some_and(|marks| marks.defined().is_some()));
    let names: FxHashSet<u16> = defining.flat_map(|mark| &mark.parts).map(|&(element, _)| element).collect();
    let elements =
        nodes.elements.iter().filter(|element| element.next.iter().any(|next| names.contains(next)));
    sorted_unique(elements.filter_map(|element| Some(element.symbol.token()?.0 as u16)))
}

fn always_defines(element: &Element) -> bool {
    match &element.kind {
        _ if element.can_be_left_out() => false,
        _ if element.marks.defined().is_some() => true,
        ElementKind::Group(alternatives) => {
            alternatives.iter().all(|each| each.elements.iter().any(always_defines))
        }
        _ => element.children().into_iter().any(always_defines),
    }
}

fn add_namespace<'a>(number: u16, namespace: &'a Namespace, facts: &mut Vec<Fact<'a>>) {
    let name = &namespace.name.text;
    facts.push(Fact::Namespace(number, name, namespace.description.as_ref().unwrap_or(name)));
    facts.extend(namespace.built_in.iter().map(|name| Fact::BuiltIn(number, name)));
    facts.extend(namespace.highlight.map(|class| Fact::NameClass(number, class)));
    facts.extend(namespace.symbol.map(|kind| Fact::NameSymbol(number, kind)));
    facts.extend(namespace.is_open.then_some(Fact::Open(number)));
    facts.extend(namespace.is_repeatable.then_some(Fact::Repeatable(number)));
    facts.extend(namespace.is_workspace.then_some(Fact::Workspace(number)));
    facts.extend(namespace.ignores_case.then_some(Fact::IgnoresCase(number)));
}

fn add_mark(number: u16, mark: &Mark, facts: &mut Vec<Fact<'_>>) {
    facts.extend(mark.parts.iter().map(|&(element, place)| Fact::Part(number, element, place)));
    facts.extend(mark.separators.clone().map(|element| Fact::Separator(number, element as u16)));
    let Some(marks) = &mark.marks else { return facts.push(Fact::GroupScope(number)) };
    match marks.naming.as_ref().map(|(naming, _)| naming) {
        Some(Naming::Defines(namespace)) => facts.push(Fact::Defines(number, namespace.0 as u16)),
        Some(Naming::Binds(namespace)) => facts.push(Fact::Binds(number, namespace.0 as u16)),
        Some(Naming::Refers(all)) => facts.extend(all.iter().map(|each| Fact::Refers(number, each.0 as u16))),
        Some(Naming::Imports) => facts.push(Fact::Imports(number)),
        None => {}
    }
    facts.extend(mark.is_bare_list.then_some(Fact::Items(number)));
    facts.extend(marks.layout.starts_line.then_some(Fact::StartsLine(number)));
    facts.extend(marks.layout.is_indented.then_some(Fact::Indented(number)));
    facts.extend(marks.layout.is_spaced.map(|is_spaced| Fact::Spaced(number, is_spaced)));
    facts.extend(marks.is_path.then_some(Fact::Path(number)));
    facts.extend(marks.names_scope.then_some(Fact::NamesScope(number)));
    facts.extend(marks.highlight.map(|class| Fact::Highlight(number, class)));
    facts.extend(marks.symbol.map(|kind| Fact::Symbol(number, kind)));
}
