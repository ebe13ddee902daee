//! `#[allow(W304)]`: tells the report which warnings are silenced in which parts of the text.

use crate::front::syntax::ast::{
    Alternative, Argument, Attribute, AttributeValue, Element, ElementKind, Item, ItemKind,
};
use crate::support::diagnostic::{Code, Problem, Report, Scope};
use crate::support::source::{FileId, Span};

pub fn read(items: &[Item], report: &mut Report) {
    for item in items {
        allow_all(&item.attributes, item.span, report);
        match &item.kind {
            ItemKind::Option(option) if item.span.file == FileId(0) => allow(option, Scope::Grammar, report),
            ItemKind::Option(option) => {
                allow(option, Scope::Within(Span { start: 0, end: u32::MAX, ..item.span }), report);
            }
            ItemKind::Rule(rule) => rule.alternatives.iter().for_each(|each| in_alternative(each, report)),
            ItemKind::Mode(_, items) => read(items, report),
            ItemKind::Extern(_, tokens) => {
                for token in tokens {
                    allow_all(
                        &token.attributes,
                        token.action.as_ref().unwrap_or(&token.pattern).span,
                        report,
                    );
                }
            }
            _ => {}
        }
    }
}

fn in_alternative(alternative: &Alternative, report: &mut Report) {
    let mut span =
        alternative.action.as_ref().map_or(alternative.span, |code| alternative.span.to(code.span));
    // If the alternative starts with a repetition, a `#[prefer]` in front belongs to that element, even if it is
    // written before the alternative's `#[allow]`. Extend the span to cover it.
    if let Some(first) = alternative.elements.first().and_then(|element| element.attributes.first()) {
        span = first.span.to(span);
    }
    allow_all(&alternative.attributes, span, report);
    alternative.elements.iter().for_each(|element| in_element(element, report));
}

fn in_element(element: &Element, report: &mut Report) {
    allow_all(&element.attributes, element.span, report);
    match &element.kind {
        ElementKind::Group(alternatives) => alternatives.iter().for_each(|each| in_alternative(each, report)),
        kind => kind.children().into_iter().for_each(|child| in_element(child, report)),
    }
}

/// `span` is what the attributes stand before.
fn allow_all(attributes: &[Attribute], span: Span, report: &mut Report) {
    let Some(first) = attributes.first() else { return };
    let scope = Scope::Within(Span { start: first.span.start.min(span.start), ..span });
    attributes.iter().for_each(|attribute| allow(attribute, scope, report));
}

fn allow(attribute: &Attribute, scope: Scope, report: &mut Report) {
    if attribute.name.text != "allow" {
        return;
    }
    let refuse = Problem::new(Code::Attribute, attribute.span, "`allow` takes the codes of llgen's warnings")
        .help("write it like `#[allow(W304)]`; for one of Rust's lints, put the attribute inside the action");
    let AttributeValue::List(arguments) = &attribute.value else { return report.add(refuse) };
    for argument in arguments {
        let name = match argument {
            Argument::Path(names, _) if names.len() == 1 => names[0].text.as_str(),
            _ => return report.add(refuse),
        };
        match Code::named(name) {
            Some(code) if !code.is_error() => report.allow(code, scope),
            Some(_) => {
                return report.add(refuse.label(format!("`{name}` is an error, which cannot be allowed")));
            }
            None => return report.add(refuse.label(format!("there is no warning `{name}`"))),
        }
    }
}
