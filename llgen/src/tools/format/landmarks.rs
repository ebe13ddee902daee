//! Finds where rules end, and the Rust code outside actions, which is kept as it is written.

use crate::front::syntax::ast::{
    Alternative, Argument, Attribute, AttributeValue, Element, ElementKind, Item, ItemKind,
};
use crate::support::source::Span;
use std::collections::{HashMap, HashSet};

/// What the tokens alone do not tell about a file.
#[derive(Default)]
pub struct Landmarks {
    /// The end of each piece of Rust code, by its start.
    pub code_ends: HashMap<u32, u32>,
    pub rule_ends: HashSet<u32>,
}

impl Landmarks {
    pub fn of(items: &[Item]) -> Self {
        let mut landmarks = Self::default();
        items.iter().for_each(|item| landmarks.item(item));
        landmarks
    }

    fn code(&mut self, spans: impl IntoIterator<Item = Span>) {
        self.code_ends.extend(spans.into_iter().map(|span| (span.start, span.end)));
    }

    fn item(&mut self, item: &Item) {
        self.attributes(&item.attributes);
        match &item.kind {
            ItemKind::Option(option) => self.attributes(std::slice::from_ref(option)),
            ItemKind::Rule(rule) => {
                self.rule_ends.insert(item.span.end);
                self.code(rule.ty.as_ref().map(|ty| ty.span));
                self.alternatives(&rule.alternatives);
            }
            ItemKind::Token(token) => self.code(token.ty.as_ref().map(|ty| ty.span)),
            ItemKind::Mode(_, items) => items.iter().for_each(|item| self.item(item)),
            ItemKind::Extern(ty, tokens) => {
                self.code([ty.span]);
                for token in tokens {
                    self.attributes(&token.attributes);
                    self.code(token.ty.iter().chain([&token.pattern]).map(|code| code.span));
                }
            }
            ItemKind::Parameters(code) | ItemKind::Use(code) => self.code([code.span]),
            ItemKind::Skip(..) | ItemKind::Pattern(..) | ItemKind::Namespace(..) | ItemKind::Import(_) => {}
        }
    }

    fn alternatives(&mut self, alternatives: &[Alternative]) {
        for alternative in alternatives {
            self.attributes(&alternative.attributes);
            alternative.elements.iter().for_each(|element| self.element(element));
        }
    }

    fn element(&mut self, element: &Element) {
        self.attributes(&element.attributes);
        match &element.kind {
            ElementKind::Group(alternatives) => self.alternatives(alternatives),
            kind => kind.children().into_iter().for_each(|child| self.element(child)),
        }
    }

    fn attributes(&mut self, attributes: &[Attribute]) {
        for attribute in attributes {
            match &attribute.value {
                AttributeValue::None => {}
                AttributeValue::Equals(argument) => self.argument(argument),
                AttributeValue::List(arguments) => arguments.iter().for_each(|each| self.argument(each)),
            }
        }
    }

    fn argument(&mut self, argument: &Argument) {
        match argument {
            Argument::Path(_, path) => self.code([path.span]),
            Argument::Call(_, arguments) => arguments.iter().for_each(|each| self.argument(each)),
            Argument::Integer(_)
            | Argument::Text(_)
            | Argument::Transition(..)
            | Argument::Named(..)
            | Argument::Numbered(..) => {}
        }
    }
}
