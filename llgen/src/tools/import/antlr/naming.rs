//! Adds the labels, the names of variants and the rules that `#![ast]` needs, so that it only has to be switched on.
//!
//! ANTLR's own labels and `#Names` come first. A group whose alternatives give different types, or that has several
//! labels, becomes a hidden rule, which leaves the lossless tree as it was.

use super::ast::{Alternative, Count, Element, Grammar, Kind, Rule, is_token_name};
use super::tokens::{Body, Lexer};
use crate::support::case::{camel_case, sign_word, snake_case, text_words};
use crate::support::unique::Unique;
use crate::tools::import::draft::RESERVED_LABELS;
use rustc_hash::FxHashSet;

/// A group with more values is clearer as a rule than as a tuple.
const LONGEST_TUPLE: usize = 4;
/// The elements whose words an invented name can have.
const MOST_WORDS: usize = 3;
const TEXT: &str = "&str";

pub fn name_all(grammar: &mut Grammar, lexer: &Lexer) {
    let fixed = lexer.tokens.iter().filter(|token| matches!(token.body, Body::Literal(_)));
    let mut types = Unique::new("", 2);
    grammar.rules.iter().for_each(|rule| types.reserve(&camel_case(&snake_case(&rule.name.text))));
    let mut namer = Namer {
        fixed_tokens: fixed.map(|token| token.name.as_str()).collect(),
        text_rules: grammar
            .rules
            .iter()
            .filter(|rule| rule.is_text)
            .map(|rule| rule.name.text.clone())
            .collect(),
        names: &mut grammar.names,
        types,
        rule: String::new(),
        helpers: Vec::new(),
    };
    for mut rule in std::mem::take(&mut grammar.rules) {
        if !rule.is_text {
            namer.rule = rule.name.text.clone();
            namer.alternatives(&mut rule.alternatives, &rule.name.text);
        }
        grammar.rules.push(rule);
        grammar.rules.append(&mut namer.helpers);
    }
}

struct Namer<'a> {
    /// The named tokens that have one text.
    fixed_tokens: FxHashSet<&'a str>,
    text_rules: FxHashSet<String>,
    names: &'a mut Unique,
    types: Unique,
    rule: String,
    helpers: Vec<Rule>,
}

impl Namer<'_> {
    fn alternatives(&mut self, alternatives: &mut [Alternative], rule: &str) {
        let is_enum = alternatives.len() > 1 || alternatives[0].name.is_some();
        for alternative in alternatives.iter_mut() {
            alternative.elements.iter_mut().for_each(|element| self.make_typed(element));
            let is_tuple =
                is_enum && alternative.elements.len() == 1 && alternative.elements[0].label.is_none();
            if !is_tuple
                || is_punctuation(&alternative.elements[0]) && !alternative.elements[0].children().is_empty()
            {
                label_fields(alternative);
            }
        }
        // A rule with only literals is an enum too.
        let mut elements = alternatives.iter().flat_map(|each| &each.elements).peekable();
        if is_enum
            || elements.peek().is_some() && elements.all(|each| each.label.is_none() && is_punctuation(each))
        {
            name_variants(alternatives, rule);
        }
    }

    /// Makes the element's value have one type, with no label hidden inside.
    fn make_typed(&mut self, element: &mut Element) {
        match &mut element.kind {
            Kind::Repeat(repeat) => {
                self.make_typed(&mut repeat.item);
                element.label = element.label.take().or(repeat.item.label.take());
            }
            Kind::Group(alternatives) => {
                alternatives
                    .iter_mut()
                    .flat_map(|each| &mut each.elements)
                    .for_each(|inner| self.make_typed(inner));
                if element.label.is_none() {
                    element.label = self.hoist_label(alternatives);
                }
                let types: Vec<Vec<String>> = alternatives.iter().map(|each| self.types_of(each)).collect();
                let mut inner = alternatives.iter().flat_map(|each| &each.elements);
                let has_labels =
                    inner.clone().any(|inner| inner.label.as_ref().is_some_and(|label| label != "_"));
                if !has_labels
                    && types.iter().all(|each| *each == types[0])
                    && types[0].len() <= LONGEST_TUPLE
                {
                    return;
                }
                let is_rule = |part: &&Element| part.name().is_some_and(|name| !is_token_name(name));
                let has_rules = inner.any(|inner| inner.descendants().iter().any(is_rule));
                let alternatives = std::mem::take(alternatives);
                element.kind =
                    if has_labels || has_rules { self.lift(alternatives) } else { Kind::Text(alternatives) };
            }
            _ => {}
        }
    }

    /// In `(EQUALS value=expr)?` the label can go to the group, since all else in it is fixed text.
    fn hoist_label(&self, alternatives: &mut [Alternative]) -> Option<String> {
        let label =
            alternatives.iter().flat_map(|each| &each.elements).find_map(|element| element.label.clone())?;
        let is_fixed = |element: &Element| {
            let is_fixed_token = element.name().is_some_and(|name| self.fixed_tokens.contains(name));
            element.label.is_none() && (element.literal().is_some() || is_fixed_token)
        };
        let mut types = Vec::new();
        for alternative in alternatives.iter() {
            match alternative.elements.iter().filter(|element| !is_fixed(element)).collect::<Vec<_>>()[..] {
                [only]
                    if only.label.as_ref() == Some(&label)
                        && (only.literal().is_none() || alternative.elements.len() == 1) =>
                {
                    types.push(self.type_of(only));
                }
                _ => return None,
            }
        }
        if types.iter().any(|each| *each != types[0]) {
            return None;
        }
        for element in alternatives.iter_mut().flat_map(|each| &mut each.elements) {
            element.label = (element.label.is_none() && element.literal().is_none()).then(|| "_".to_owned());
        }
        Some(label)
    }

    /// The types of the values that an alternative of a group gives.
    fn types_of(&self, alternative: &Alternative) -> Vec<String> {
        let is_kept = |element: &&Element| {
            element.label.as_deref() != Some("_")
                && (element.literal().is_none() || alternative.elements.len() == 1)
        };
        alternative
            .elements
            .iter()
            .filter(is_kept)
            .map(|element| self.type_of(element))
            .filter(|ty| ty != "()")
            .collect()
    }

    fn type_of(&self, element: &Element) -> String {
        match &element.kind {
            Kind::Name(name) if !is_token_name(name) && !self.text_rules.contains(name) => name.clone(),
            Kind::Group(alternatives) => match self.types_of(&alternatives[0]).as_slice() {
                [only] => only.clone(),
                types => format!("({})", types.join(", ")),
            },
            Kind::Repeat(repeat) if repeat.count == Count::Optional => {
                format!("Option<{}>", self.type_of(&repeat.item))
            }
            Kind::Repeat(repeat) => format!("Vec<{}>", self.type_of(&repeat.item)),
            _ => TEXT.to_owned(),
        }
    }

    fn lift(&mut self, mut alternatives: Vec<Alternative>) -> Kind {
        let first =
            alternatives.iter().flat_map(|each| &each.elements).find_map(|element| words(element, false));
        let wanted = match first {
            Some(word) if alternatives.len() == 1 => format!("{}_{word}", self.rule),
            _ => format!("{}_part", self.rule),
        };
        let name = loop {
            let name = self.names.fresh(&wanted);
            let ty = camel_case(&snake_case(&name));
            if self.types.fresh(&ty) == ty {
                break name;
            }
        };
        self.alternatives(&mut alternatives, &name);
        let span = alternatives[0].span;
        self.helpers.push(Rule::helper(name.clone(), alternatives, span));
        Kind::Name(name)
    }
}

/// Whether it has only literals, so that it makes no field unless it has a label.
fn is_punctuation(element: &Element) -> bool {
    match &element.kind {
        _ if element.label.as_deref() == Some("_") => true,
        Kind::Literal(_) => true,
        Kind::Group(_) => element.children().into_iter().all(is_punctuation),
        Kind::Repeat(repeat) => is_punctuation(&repeat.item),
        _ => false,
    }
}

/// The name that llgen gives the field by itself: that of its one rule or token.
fn own_field(element: &Element) -> Option<String> {
    match &element.kind {
        Kind::Name(name) => Some(snake_case(name)),
        Kind::AnyBut(_) => Some("token".to_owned()),
        Kind::Repeat(repeat) => own_field(&repeat.item),
        Kind::Group(alternatives) | Kind::Text(alternatives) => {
            let mut names = alternatives.iter().map(|each| {
                match each.elements.iter().filter(|element| !is_punctuation(element)).collect::<Vec<_>>()[..]
                {
                    [only] => own_field(only),
                    _ => None,
                }
            });
            let first = names.next()??;
            names.all(|other| other.as_ref() == Some(&first)).then_some(first)
        }
        _ => None,
    }
}

fn is_keyword(text: &str) -> bool {
    text.starts_with(unicode_ident::is_xid_start)
        && text.chars().all(|c| unicode_ident::is_xid_continue(c) || c == '-')
}

/// In snake case, the words for the first rule, token or keyword in the element; and for a sign, if `takes_signs`.
fn words(element: &Element, takes_signs: bool) -> Option<String> {
    let words = match &element.kind {
        Kind::Name(name) => snake_case(name),
        Kind::Literal(text) if is_keyword(text) => snake_case(text),
        Kind::Literal(text)
            if takes_signs && text.chars().all(|c| sign_word(c).is_some() || c.is_alphanumeric()) =>
        {
            text_words(text)
        }
        Kind::AnyBut(_) => "token".to_owned(),
        _ => return element.children().into_iter().find_map(|inner| words(inner, takes_signs)),
    };
    Some(words.trim_matches('_').to_owned()).filter(|words| words.starts_with(unicode_ident::is_xid_start))
}

fn label_fields(alternative: &mut Alternative) {
    let elements = &mut alternative.elements;
    let is_bare = |element: &Element| {
        element.label.is_none() && element.name().is_some_and(|name| !is_token_name(name))
    };
    if let [left, _, right] = &mut elements[..]
        && is_bare(left)
        && is_bare(right)
        && left.name() == right.name()
    {
        left.label = Some("left".to_owned());
        right.label = Some("right".to_owned());
    }
    let mut fields = Unique::new("", 2);
    RESERVED_LABELS.iter().for_each(|name| fields.reserve(name));
    for label in
        elements.iter_mut().filter_map(|element| element.label.as_mut()).filter(|label| *label != "_")
    {
        *label = fields.fresh(label);
    }
    for element in elements.iter_mut().filter(|element| element.label.is_none()) {
        let own = own_field(element).filter(|_| !is_punctuation(element));
        let Some(wanted) = own.clone().or_else(|| invented_field(element)) else { continue };
        let name = fields.fresh(&wanted);
        element.label = Some(name).filter(|name| own.as_ref() != Some(name));
    }
}

/// `None` for punctuation that tells nothing.
fn invented_field(element: &Element) -> Option<String> {
    let parts = element.descendants();
    let is_choice =
        |part: &&Element| matches!(&part.kind, Kind::Group(all) | Kind::Text(all) if all.len() > 1);
    let is_filler = |part: &&Element| part.literal().is_none_or(|text| matches!(text.trim(), "," | ";" | ""));
    let rule = parts.iter().filter_map(|part| part.name()).find(|name| !is_token_name(name));
    match &element.kind {
        Kind::Literal(_) => None,
        _ if is_punctuation(element) && parts.iter().all(is_filler) => None,
        Kind::Group(_) | Kind::Text(_) if is_choice(&element) && rule.is_none() => {
            let has_word = |part: &&Element| part.name().is_some() || part.literal().is_some_and(is_keyword);
            Some(if parts.iter().any(has_word) { "kind" } else { "op" }.to_owned())
        }
        Kind::Repeat(repeat) if repeat.count != Count::Optional => {
            Some(if rule.is_some() { "rest" } else { "items" }.to_owned())
        }
        _ => rule.map(snake_case).or_else(|| words(element, true)).or(Some("value".to_owned())),
    }
}

/// The name that llgen gives the variant by itself, in the plainest cases.
fn own_variant(alternative: &Alternative) -> Option<String> {
    let words = match &alternative.elements[..] {
        [only] if only.children().is_empty() => words(only, true),
        [first, ..] if first.literal().is_some_and(is_keyword) => words(first, false),
        _ => None,
    };
    words.map(|words| camel_case(&words)).filter(|name| name != "Self")
}

fn name_variants(alternatives: &mut [Alternative], rule: &str) {
    let mut variants = Unique::new("", 2);
    variants.reserve("Self");
    for name in alternatives.iter_mut().filter_map(|each| each.name.as_mut()) {
        let camel = camel_case(name);
        *name = variants.fresh(if camel.starts_with(char::is_alphabetic) { &camel } else { "Alternative" });
    }
    let is_bracketed = |each: &Alternative| match &each.elements[..] {
        [open, inner, close] => {
            let is_sign = |element: &Element| element.literal().is_some_and(|text| !is_keyword(text));
            let has_label = each.elements.iter().any(|element| element.label.is_some());
            is_sign(open)
                && is_sign(close)
                && open.literal() != close.literal()
                && inner.name() == Some(rule)
                && !has_label
        }
        _ => false,
    };
    let mut nameless: Vec<&mut Alternative> =
        alternatives.iter_mut().filter(|each| each.name.is_none() && !is_bracketed(each)).collect();
    nameless.retain(|each| match own_variant(each) {
        Some(own)
            if !variants.has(&own) && each.elements.iter().any(|element| element.name() != Some(rule)) =>
        {
            variants.reserve(&own);
            false
        }
        _ => true,
    });
    for alternative in nameless {
        let others = alternative.elements.iter().filter(|element| element.name() != Some(rule));
        let (optional, required): (Vec<&Element>, Vec<&Element>) = others.partition(
            |element| matches!(&element.kind, Kind::Repeat(repeat) if repeat.count != Count::AtLeastOne),
        );
        let all: Vec<String> =
            required.into_iter().chain(optional).filter_map(|element| words(element, true)).collect();
        let mut candidates = (1..=all.len().min(MOST_WORDS)).map(|count| camel_case(&all[..count].join("_")));
        let wanted = candidates.clone().find(|name| !variants.has(name)).or_else(|| candidates.next());
        let otherwise = if alternative.elements.is_empty() { "Empty" } else { "Other" };
        alternative.name = Some(variants.fresh(wanted.as_deref().unwrap_or(otherwise)));
    }
}
