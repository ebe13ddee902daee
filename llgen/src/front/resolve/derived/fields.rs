//! The fields that the elements of an alternative give.

use super::{Field, names, shape};
use crate::front::grammar::{Element, ElementKind, Grammar, TypeId};
use crate::front::resolve::attributes::Attributes;
use crate::front::syntax::ast;
use crate::support::diagnostic::{Code, Problem, Report};

pub fn doc(attributes: &[ast::Attribute]) -> Vec<String> {
    Attributes::new(attributes, Code::Attribute).doc()
}

/// Text of the grammar, as Markdown.
pub fn code(text: &str) -> String {
    let ticks = "`".repeat(1 + text.split(|c| c != '`').map(str::len).max().unwrap_or(0));
    format!("{ticks}{text}{ticks}")
}

fn has_mixed_group(grammar: &Grammar, element: &Element) -> bool {
    match &element.kind {
        ElementKind::Group(alternatives) => {
            alternatives.iter().any(|each| grammar.types.differ(each.ty, element.ty))
        }
        ElementKind::Repeat(repeat) => has_mixed_group(grammar, &repeat.item),
        ElementKind::Spanned(inner) => has_mixed_group(grammar, inner),
        _ => false,
    }
}

/// The fields, each with the position of its element. Those of a tuple need no name.
pub fn of_alternative(
    grammar: &Grammar,
    (elements, written): (&[Element], &ast::Alternative),
    is_tuple: bool,
    report: &mut Report,
) -> Vec<(usize, Field)> {
    let mut fields: Vec<(usize, Field)> = Vec::new();
    for (at, (element, source)) in elements.iter().zip(&written.elements).enumerate() {
        let label = source.named_label();
        if label.is_none() && element.is_punctuation() {
            continue;
        }
        let name = label.map(|label| label.name.text.clone()).or_else(|| names::of_value(grammar, element));
        let name = if is_tuple { Some("value".to_owned()) } else { name.map(names::unreserved) };
        let span = label.map_or(element.span, |label| label.name.span);
        let Some(name) = name.filter(|name| names::is_identifier(name)) else {
            let way = match has_mixed_group(grammar, element) {
                true => "make the group a rule of its own, since its alternatives give different types",
                false => "give it a label, as in `value:`",
            };
            report.add(
                Problem::new(Code::DerivedName, span, "this field has no name")
                    .help(format!("{way}; or write `_:` to leave it out")),
            );
            continue;
        };
        let rename = if label.is_some() { "change the label" } else { "give it a label, as in `value:`" };
        if let Some((_, first)) = fields.iter().find(|(_, other)| other.name == name) {
            let problem =
                Problem::new(Code::DerivedName, span, format!("two fields would be called `{name}`"));
            report.add(problem.also(first.span, "the other one").help(rename));
            continue;
        } else if name == "span" {
            report.add(
                Problem::new(Code::DerivedName, span, "every node has a field `span` already").help(rename),
            );
        } else if let Some(label) = label.filter(|label| label.is_mut) {
            report.add(Problem::new(Code::Label, label.span, "a field cannot be `mut`").help("drop `mut`"));
        } else if element.ty == TypeId::UNIT && element.is_punctuation() {
            let problem =
                Problem::new(Code::DerivedType, element.span, format!("this gives `{name}` no value"));
            report.add(problem.help("drop the label, or take the text with `$(...)`"));
        }
        let own = doc(&source.attributes);
        let doc = if own.is_empty() { vec![code(&grammar.show_element(element))] } else { own };
        fields.push((at, Field { name, doc, shape: shape::of_element(grammar, element), span }));
    }
    fields
}
