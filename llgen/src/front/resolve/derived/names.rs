//! The names of derived types, variants and fields. Each depends only on the part of the grammar that it names.

use crate::front::grammar::{Count, Element, ElementKind, Grammar};
use crate::front::syntax::ast;
use crate::support::case::{camel_case, sign_word, snake_case, text_words};

/// Names that Rust does not allow even with `r#`.
pub const NEVER_RAW: [&str; 4] = ["Self", "self", "super", "crate"];
/// `Self`, and the names that the module `ast` has anyway.
const RESERVED_TYPES: [&str; 3] = ["Self", "Visit", "VisitMut"];

/// The rule's name, followed by those of its arguments. Beside a rule `label`, `label_` gives `Label2`.
pub fn type_name(
    grammar: &Grammar,
    rule: &ast::Rule,
    arguments: &[Element],
    is_rule: impl Fn(&str) -> bool,
) -> String {
    let leaves = arguments.iter().flat_map(Element::descendants).filter_map(|element| match element.kind {
        ElementKind::Rule(id) => Some(snake_case(&grammar.rules[id].name)),
        _ => own_words(grammar, element),
    });
    let name: String =
        [snake_case(&rule.name.text)].into_iter().chain(leaves).map(|words| camel_case(&words)).collect();
    let shorter = std::iter::successors(rule.name.text.strip_suffix('_'), |name| name.strip_suffix('_'));
    match shorter.filter(|other| is_rule(other)).count() {
        0 if RESERVED_TYPES.contains(&name.as_str()) => name + "_",
        0 => name,
        namesakes => format!("{name}{}", namesakes + 1),
    }
}

/// For a variant or a field.
pub fn unreserved(name: String) -> String {
    if NEVER_RAW.contains(&name.as_str()) { name + "_" } else { name }
}

pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| unicode_ident::is_xid_start(c) || c == '_' && name.len() > 1)
}

pub fn text_of<'a>(grammar: &'a Grammar, element: &Element) -> Option<&'a str> {
    let ElementKind::Literal(tokens) = &element.kind else { return None };
    grammar.tokens[*tokens.first()?].text()
}

/// In snake case, the name of the rule or the token that the element is, or words for a literal.
fn own_words(grammar: &Grammar, element: &Element) -> Option<String> {
    match element.kind {
        ElementKind::Rule(id) => Some(snake_case(grammar.rules[id].written_name())),
        ElementKind::Token(id) => grammar.tokens[id].name.as_deref().map(snake_case),
        _ => keyword(grammar, element).or_else(|| {
            let has_word = |c: char| sign_word(c).is_some() || unicode_ident::is_xid_continue(c) || c == ' ';
            text_of(grammar, element).filter(|text| text.chars().all(has_word)).map(text_words)
        }),
    }
}

fn keyword(grammar: &Grammar, element: &Element) -> Option<String> {
    let is_word = |text: &&str| {
        text.starts_with(unicode_ident::is_xid_start)
            && text.chars().all(|c| unicode_ident::is_xid_continue(c) || c == '-')
    };
    text_of(grammar, element).filter(is_word).map(snake_case)
}

/// In snake case, the one rule or named token that gives the element's value: `block` for `("else" block)?`.
pub fn of_value(grammar: &Grammar, element: &Element) -> Option<String> {
    match &element.kind {
        ElementKind::Rule(_) | ElementKind::Token(_) => own_words(grammar, element),
        ElementKind::AnyBut { .. } => Some("token".to_owned()),
        ElementKind::Comments(id) => match grammar.comments[*id][..] {
            [only] => grammar.tokens[only].name.as_deref().map(snake_case),
            _ => None,
        },
        ElementKind::Literal(_) | ElementKind::Empty => None,
        ElementKind::Repeat(repeat) => of_value(grammar, &repeat.item),
        ElementKind::Text(inner) | ElementKind::Spanned(inner) => of_value(grammar, inner),
        ElementKind::Group(alternatives) => {
            let mut names = alternatives.iter().map(|each| {
                let mut values = each.elements.iter().filter(|element| !element.is_punctuation());
                of_value(grammar, values.next().filter(|_| values.next().is_none())?)
            });
            let first = names.next()??;
            names.all(|other| other.as_ref() == Some(&first)).then_some(first)
        }
    }
}

/// The variant for an alternative that is one rule or one token.
pub fn after_only_element(grammar: &Grammar, elements: &[Element]) -> Option<String> {
    let [only] = elements else { return None };
    variant(&own_words(grammar, only).or_else(|| of_value(grammar, only))?)
}

/// Optional parts before the keyword do not count.
pub fn after_leading_keyword(grammar: &Grammar, elements: &[Element]) -> Option<String> {
    let is_optional = |element: &&Element| matches!(&element.kind, ElementKind::Repeat(repeat) if repeat.count != Count::AtLeastOne);
    variant(&keyword(grammar, elements.iter().find(|element| !is_optional(element))?)?)
}

pub fn variant(words: &str) -> Option<String> {
    Some(unreserved(camel_case(words))).filter(|name| is_identifier(name))
}
