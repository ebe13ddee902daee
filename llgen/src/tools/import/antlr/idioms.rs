//! Rewrites what llgen spells in another way: operators, separated lists, empty alternatives and lazy loops.

use super::ast::{Alternative, Count, Element, Grammar, Kind, Repeat, Rule};
use super::write::show_element;
use crate::support::diagnostic::Report;
use crate::support::unique::Unique;
use crate::tools::import::draft::{Comment, note};

pub fn rewrite(grammar: &mut Grammar, report: &mut Report) {
    for mut rule in std::mem::take(&mut grammar.rules) {
        add_levels(&mut rule);
        let name = rule.name.text.clone();
        let mut rewriter =
            Rewriter { name, names: &mut grammar.names, report, helpers: Vec::new(), notes: Vec::new() };
        for alternative in &mut rule.alternatives {
            rewriter.sequence(&mut alternative.elements, alternative.level.is_some());
        }
        rule.comments.after.append(&mut rewriter.notes);
        spread_only_group(&mut rule);
        grammar.rules.push(rule);
        grammar.rules.append(&mut rewriter.helpers);
    }
}

/// In a left-recursive rule, an earlier operator binds tighter.
fn add_levels(rule: &mut Rule) {
    let name = rule.name.text.as_str();
    let is_operand = |element: Option<&Element>| element.and_then(Element::name) == Some(name);
    let has_left = |each: &Alternative| each.elements.len() > 1 && is_operand(each.elements.first());
    let has_right = |each: &Alternative| each.elements.len() > 1 && is_operand(each.elements.last());
    let may_have_right =
        |each: &Alternative| each.elements.last().is_some_and(|last| can_end_with(last, name));
    let is_operator = |each: &Alternative| has_left(each) || has_right(each);
    if !rule.alternatives.iter().any(has_left)
        || !rule.alternatives.iter().any(|each| is_operator(each) && may_have_right(each))
    {
        return;
    }
    let operators = rule.alternatives.iter_mut().filter(|each| is_operator(each));
    for (level, operator) in (1..).zip(operators.rev()) {
        let attribute = match has_left(operator) && may_have_right(operator) {
            false => "prec",
            true if operator.is_right_associative => "right",
            true => "left",
        };
        operator.level = Some(format!("#[{attribute}({level})]"));
    }
}

/// Whether llgen would take the end of the element for an operand.
fn can_end_with(element: &Element, name: &str) -> bool {
    match &element.kind {
        Kind::Group(alternatives) => {
            alternatives.iter().filter_map(|each| each.elements.last()).any(|last| can_end_with(last, name))
        }
        Kind::Repeat(repeat) => repeat.count == Count::Optional && can_end_with(&repeat.item, name),
        _ => element.name() == Some(name),
    }
}

/// `a: (x | y);` is `a: x | y;`, which gives better variants.
fn spread_only_group(rule: &mut Rule) {
    if let [Alternative { elements, name: None, comments, .. }] = &mut rule.alternatives[..]
        && let [Element { label: None, kind: Kind::Group(alternatives), .. }] = &mut elements[..]
    {
        alternatives[0].comments = std::mem::take(comments);
        rule.is_multiline = false;
        rule.alternatives = std::mem::take(alternatives);
    }
}

struct Rewriter<'a> {
    name: String,
    names: &'a mut Unique,
    report: &'a mut Report,
    helpers: Vec<Rule>,
    notes: Vec<Comment>,
}

impl Rewriter<'_> {
    fn sequence(&mut self, elements: &mut Vec<Element>, is_operator: bool) {
        let is_lazy_wildcard = |element: &Element| match &element.kind {
            Kind::Repeat(repeat) => {
                let has_wildcard =
                    repeat.item.descendants().iter().any(|part| matches!(part.kind, Kind::AnyBut(_)));
                repeat.is_lazy && repeat.count != Count::Optional && has_wildcard
            }
            _ => false,
        };
        while let Some(at) = elements.iter().rposition(is_lazy_wildcard).filter(|_| !is_operator) {
            let rest = elements.split_off(at + 1);
            if let Some(Element { kind: Kind::Repeat(repeat), span, .. }) = elements.pop() {
                elements.extend((repeat.count == Count::AtLeastOne).then(|| repeat.item.clone()));
                elements.push(Element::new(Kind::Name(self.until(repeat.item, rest)), span));
            }
        }
        for mut element in std::mem::take(elements) {
            self.element(&mut element);
            match element {
                Element { label: None, kind: Kind::Group(mut only), .. } if only.len() == 1 => {
                    elements.append(&mut only[0].elements);
                }
                element => {
                    // The first element of an operator is its left operand, and no item of a list.
                    let is_operand = elements.len() == 1 && elements[0].name() == Some(&self.name);
                    match elements.last().filter(|_| !is_operand).and_then(|first| as_list(first, &element)) {
                        Some(list) => *elements.last_mut().expect("it has a first item") = list,
                        None => elements.push(element),
                    }
                }
            }
        }
    }

    /// A rule that repeats `item` until `end` fits.
    fn until(&mut self, item: Element, end: Vec<Element>) -> String {
        let span = item.span;
        let name = self.names.fresh(&format!("{}_rest", self.name));
        let again = vec![item, Element::new(Kind::Name(name.clone()), span)];
        let mut alternatives = Vec::new();
        for (variant, mut elements) in [("End", end), ("More", again)] {
            self.sequence(&mut elements, false);
            alternatives
                .push(Alternative { name: Some(variant.to_owned()), ..Alternative::new(elements, span) });
        }
        self.helpers.push(Rule::helper(name.clone(), alternatives, span));
        name
    }

    fn element(&mut self, element: &mut Element) {
        match &mut element.kind {
            Kind::Group(alternatives) => {
                alternatives.iter_mut().for_each(|each| self.sequence(&mut each.elements, false));
                if alternatives.len() > 1 && alternatives.pop_if(|last| last.elements.is_empty()).is_some() {
                    let label = element.label.take();
                    *element =
                        Element { label, ..without_brackets(element.clone()).repeated(Count::Optional) };
                } else if element.label.is_none() {
                    *element = without_brackets(element.clone());
                }
            }
            Kind::Repeat(repeat) => {
                if std::mem::take(&mut repeat.is_lazy) {
                    let message = "this loop is no longer lazy, so where both fit, it takes what follows it";
                    self.notes.push(note(self.report, element.span, message));
                }
                self.element(&mut repeat.item);
                element.label = element.label.take().or_else(|| repeat.item.label.take());
                // `(x ++ ",")?` is `x ** ","`, and `(x?)*` is `x*`.
                if let Kind::Repeat(inner) = &repeat.item.kind
                    && (repeat.count == Count::Optional || inner.separator.is_none())
                {
                    let count = if inner.count == repeat.count { inner.count } else { Count::Any };
                    **repeat = Repeat { count, ..(**inner).clone() };
                }
            }
            _ => {}
        }
    }
}

fn without_brackets(element: Element) -> Element {
    match &element.kind {
        Kind::Group(alternatives) if alternatives.len() == 1 && alternatives[0].elements.len() == 1 => {
            alternatives[0].elements[0].clone()
        }
        _ => element,
    }
}

/// `x ("," x)*` as `x ++ ","`, if the separator is one token.
fn as_list(first: &Element, others: &Element) -> Option<Element> {
    let Kind::Repeat(repeat) = &others.kind else { return None };
    let Kind::Group(alternatives) = &repeat.item.kind else { return None };
    let [Alternative { elements, .. }] = &alternatives[..] else { return None };
    let [separator, item] = &elements[..] else { return None };
    let is_token = separator.literal().is_some() || separator.name().is_some_and(super::ast::is_token_name);
    let is_list = repeat.count == Count::Any
        && repeat.separator.is_none()
        && is_token
        && separator.label.is_none()
        && others.label.is_none()
        && first.children().is_empty()
        && show_element(first) == show_element(item);
    is_list.then(|| {
        let item = Element { label: None, ..first.clone() };
        let list = Repeat {
            item,
            count: Count::AtLeastOne,
            is_lazy: false,
            separator: Some(separator.clone()),
            preference: None,
        };
        Element {
            label: first.label.clone(),
            kind: Kind::Repeat(Box::new(list)),
            span: first.span.to(others.span),
        }
    })
}
