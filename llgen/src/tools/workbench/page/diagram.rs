//! A rule's railroad diagram, as SVG.

use super::Anchors;
use crate::front::grammar::{Alternative, Count, Element, ElementKind, Grammar, Rule};
use crate::support::bnf::TokenId;
use railroad::{
    Choice, Comment, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal,
};

/// In pixels. A longer sequence continues on the next line.
const WIDTH: i64 = 560;

type Part = Box<dyn Node>;

pub struct Drawing<'a> {
    pub grammar: &'a Grammar,
    pub anchors: &'a Anchors,
}

impl Drawing<'_> {
    /// The diagram, and its width in pixels.
    pub fn rule(&self, rule: &Rule) -> (String, i64) {
        let parts: Vec<Part> =
            vec![Box::new(SimpleStart), self.choice(&rule.alternatives), Box::new(SimpleEnd)];
        let diagram = Diagram::new(Sequence::new(parts));
        // A line break after a tag would show as a space in front of each label.
        (diagram.to_string().replace(">\n", ">"), diagram.width())
    }

    fn choice(&self, alternatives: &[Alternative]) -> Part {
        one_or(alternatives.iter().map(|each| self.alternative(each)).collect(), Choice::new)
    }

    fn alternative(&self, alternative: &Alternative) -> Part {
        let remarks = self.grammar.show_conditions(alternative).into_iter().map(|remark| {
            let remark = remark.trim_start_matches("#[").trim_end_matches(']');
            Box::new(Comment::new(remark.to_owned())) as Part
        });
        let mut lines: Vec<Vec<Part>> = vec![Vec::new()];
        let mut width = 0;
        for part in alternative.elements.iter().map(|element| self.element(element)).chain(remarks) {
            let own = part.width();
            if width > 0 && width + own > WIDTH {
                lines.push(Vec::new());
                width = 0;
            }
            width += own;
            let last = lines.len() - 1;
            lines[last].push(part);
        }
        one_or(lines.into_iter().map(|line| one_or(line, Sequence::new)).collect(), Stack::new)
    }

    fn element(&self, element: &Element) -> Part {
        match &element.kind {
            ElementKind::Token(token) => self.token(element, &[*token]),
            ElementKind::Literal(tokens) => self.token(element, tokens),
            ElementKind::Rule(rule) => {
                let name = NonTerminal::new(self.grammar.rules[*rule].name.clone());
                Box::new(Link::new(name, format!("#{}", self.anchors.rules[*rule])))
            }
            ElementKind::AnyBut { excluded, .. } => {
                let shown = self.grammar.show_element(element);
                let text = if excluded.is_empty() {
                    "any token".to_owned()
                } else {
                    format!("any token but {}", &shown[1..])
                };
                Box::new(Terminal::new(text))
            }
            ElementKind::Comments(_) => Box::new(Comment::new(self.grammar.show_element(element))),
            ElementKind::Empty => Box::new(Empty),
            ElementKind::Group(alternatives) => self.choice(alternatives),
            ElementKind::Text(inner) | ElementKind::Spanned(inner) => self.element(inner),
            ElementKind::Repeat(repeat) => {
                let item = self.element(&repeat.item);
                let back = repeat
                    .separator
                    .as_ref()
                    .map_or(Box::new(Empty) as Part, |separator| self.element(separator));
                match repeat.count {
                    Count::Optional => Box::new(Optional::new(item)),
                    Count::Any => Box::new(Optional::new(Repeat::new(item, back))),
                    Count::AtLeastOne => Box::new(Repeat::new(item, back)),
                }
            }
        }
    }

    fn token(&self, element: &Element, tokens: &[TokenId]) -> Part {
        let terminal = Terminal::new(self.grammar.show_element(element));
        match tokens.first().and_then(|&token| self.anchors.tokens[token].as_ref()) {
            Some(anchor) => Box::new(Link::new(terminal, format!("#{anchor}"))),
            None => Box::new(terminal),
        }
    }
}

fn one_or<N: Node + 'static>(mut parts: Vec<Part>, combine: fn(Vec<Part>) -> N) -> Part {
    match parts.len() {
        0 => Box::new(Empty),
        1 => parts.remove(0),
        _ => Box::new(combine(parts)),
    }
}
