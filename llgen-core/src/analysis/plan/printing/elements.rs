//! The pieces for an element: from its value, or the shortest text if the tree does not have that.

use super::{Piece, Planner, Position, operators};
use crate::front::grammar::{Alternative, Count, Element, ElementKind, Type, TypeId};
use crate::support::bnf::{RuleId, TokenId};
use crate::support::diagnostic::{Code, Problem};
use crate::support::limits;
use crate::support::source::Span;
use llgen_runtime::__private::tools::{Gap, Operator, Spacing};

/// Rules with a declared type are written out where they are used, which could take exponential room.
pub const MOST_INLINED: usize = 2_000;

const WRITE_A_PRINTER: &str = "say how to write it, with `#[print(path::to_fn)]`";

impl<'a> Planner<'a> {
    pub(super) fn element(&mut self, element: &'a Element, position: Position) -> Piece {
        self.budget = self.budget.saturating_sub(1);
        if element.ty == TypeId::UNIT {
            return Piece::Sequence(self.constant(element));
        }
        match &element.kind {
            _ if self.tokens.is_text(element) => Piece::Text(self.gap(element)),
            ElementKind::Token(id) => {
                let token = &self.grammar.tokens[*id];
                if token.printer.is_none() {
                    self.check_display(token.ty, token.span);
                }
                Piece::Value(token.printer.clone(), self.gap(element))
            }
            ElementKind::Rule(rule) if self.grammar.derived.contains_key(rule) => Piece::Node(position),
            ElementKind::Rule(rule) => self.typed_rule(*rule, element),
            ElementKind::Comments(_) => Piece::Comments,
            ElementKind::Group(alternatives) => self.choice(alternatives),
            ElementKind::Spanned(inner) => Piece::Spanned(Box::new(self.element(inner, position))),
            ElementKind::Repeat(repeat) => {
                let separator =
                    repeat.separator.as_ref().map_or(Vec::new(), |separator| self.constant(separator));
                Piece::Items(Box::new(self.element(&repeat.item, Position::Free)), separator)
            }
            ElementKind::Literal(_)
            | ElementKind::AnyBut { .. }
            | ElementKind::Text(_)
            | ElementKind::Empty => Piece::Text(self.gap(element)),
        }
    }

    /// Whether every value of `other` can be written as `first` is.
    pub(super) fn holds_the_same(&self, first: &Alternative, other: &Alternative) -> bool {
        let values = |alternative: &Alternative| {
            let is_value = |at: &usize| {
                if alternative.action.is_some() {
                    alternative.elements[*at].label.is_some()
                } else {
                    alternative.kept().contains(at)
                }
            };
            let shown = |at: usize| {
                let element = &alternative.elements[at];
                (
                    element.label.as_ref().map(|label| label.name.text.clone()),
                    self.grammar.show_element(element),
                )
            };
            let mut values: Vec<_> = (0..alternative.elements.len()).filter(is_value).map(shown).collect();
            values.sort_by(|a, b| a.0.cmp(&b.0));
            values
        };
        values(first) == values(other) || self.tokens.is_one_text(first) && self.tokens.is_one_text(other)
    }

    /// The value does not tell which alternative it came from, so the first is taken.
    fn choice(&mut self, alternatives: &'a [Alternative]) -> Piece {
        let Some(first) = alternatives.first() else { return Piece::Sequence(Vec::new()) };
        if let Some(other) = alternatives.iter().find(|other| !self.holds_the_same(first, other)) {
            self.warn(
                other.span,
                "its value is printed as if it came from the first alternative",
                "make the choice a rule without a type, so that the tree tells",
            );
        }
        let kept = first.kept();
        let mut pieces = Vec::new();
        for (at, element) in first.elements.iter().enumerate() {
            pieces.extend(self.spacing(&first.elements, at, None));
            match kept.iter().position(|&each| each == at) {
                None => pieces.extend(self.constant(element)),
                Some(_) if kept.len() == 1 => pieces.push(self.element(element, Position::Free)),
                Some(member) => {
                    pieces.push(Piece::Member(member, Box::new(self.element(element, Position::Free))))
                }
            }
        }
        Piece::Sequence(pieces)
    }

    /// Without actions, its value is that of its elements.
    fn typed_rule(&mut self, id: RuleId, element: &Element) -> Piece {
        let rule = &self.grammar.rules[id];
        let has_actions = rule.alternatives.iter().any(|each| each.action.is_some());
        let is_too_large =
            self.inlined.contains(&id) || self.inlined.len() > limits::ELEMENT_DEPTH / 8 || self.budget == 0;
        if rule.printer.is_some() || has_actions || is_too_large {
            if rule.printer.is_none() {
                self.check_display(rule.ty, rule.span);
            }
            return Piece::Value(rule.printer.clone(), self.gap(element));
        }
        rule.alternatives.iter().for_each(|alternative| self.check_choices(alternative));
        self.inlined.push(id);
        let piece = self.choice(&rule.alternatives);
        self.inlined.pop();
        piece
    }

    /// For a value that an action has made, and that `Display` will write.
    fn check_display(&mut self, ty: TypeId, span: Span) {
        let written = self.grammar.types.show(ty);
        let spelling = written.replace(' ', "");
        let is_container =
            ["Vec<", "Option<", "(", "[", "&["].iter().any(|start| spelling.starts_with(start));
        let last_word =
            written.trim_end_matches([' ', '>']).rsplit(|c| !unicode_ident::is_xid_continue(c)).next();
        let is_text = matches!(self.grammar.types.get(ty), Type::Text)
            || ["String", "char"].contains(&&*spelling)
            || last_word == Some("str");
        if is_container && self.reported.insert(span) {
            let problem = Problem::new(
                Code::DerivedType,
                span,
                format!("`{spelling}` has no `Display`, so this cannot be printed"),
            );
            self.problems.push(problem.help(WRITE_A_PRINTER));
        } else if is_text || spelling.contains("ast::") {
            self.warn(
                span,
                "its value is printed as it is, without what the action has taken off",
                WRITE_A_PRINTER,
            );
        }
    }

    /// The shortest text of an element whose value is not in the tree.
    pub(super) fn constant(&mut self, element: &Element) -> Vec<Piece> {
        let Some(tokens) = self.shortest(element) else {
            self.warn(
                element.span,
                "the tree does not have this, and llgen finds no short text for it",
                "give it a label",
            );
            return Vec::new();
        };
        tokens.iter().for_each(|&token| self.check_token(token));
        tokens.into_iter().map(|token| self.tokens.piece(token)).collect()
    }

    fn shortest(&self, element: &Element) -> Option<Vec<TokenId>> {
        match &element.kind {
            ElementKind::Token(token) => self.tokens.has_text(*token).then(|| vec![*token]),
            ElementKind::Literal(tokens) | ElementKind::AnyBut { tokens, .. } => {
                self.tokens.plainest_of(tokens).map(|token| vec![token])
            }
            ElementKind::Rule(rule) => self.tokens.shortest(*rule),
            ElementKind::Repeat(repeat) if repeat.count == Count::AtLeastOne => self.shortest(&repeat.item),
            ElementKind::Repeat(_) | ElementKind::Empty | ElementKind::Comments(_) => Some(Vec::new()),
            ElementKind::Text(inner) | ElementKind::Spanned(inner) => self.shortest(inner),
            ElementKind::Group(alternatives) => {
                let whole = |each: &Alternative| {
                    Some(
                        each.elements
                            .iter()
                            .map(|element| self.shortest(element))
                            .collect::<Option<Vec<_>>>()?
                            .concat(),
                    )
                };
                alternatives.iter().filter_map(whole).min_by_key(Vec::len)
            }
        }
    }

    /// What may stand before the element's text.
    fn gap(&mut self, element: &Element) -> Gap {
        let tokens = self.tokens.first(element);
        tokens.iter().for_each(|&token| self.check_token(token));
        self.tokens.gap(&tokens)
    }

    fn check_token(&mut self, token: TokenId) {
        if let Some(reason) = self.tokens.doubt(token) {
            self.warn(
                self.grammar.tokens[token].span,
                reason,
                "if that does no harm in your trees, write `#[allow(W111)]`",
            );
        }
    }

    /// A wish for the gap before the element `at`: the grammar's own, or none around a sign or the bracket of a call.
    pub(super) fn spacing(
        &self,
        elements: &[Element],
        at: usize,
        operator: Option<Operator>,
    ) -> Option<Piece> {
        let texts = |element: &Element| operators::literal_texts(self.grammar, element);
        let is_sign = |element: &Element| {
            self.tokens.is_text(element)
                && !texts(element).is_empty()
                && texts(element).iter().all(|text| !text.contains(char::is_alphanumeric))
        };
        let element = &elements[at];
        let is_tight = || {
            let before = &elements[at.checked_sub(1)?];
            let is_call = matches!(element.kind, ElementKind::Literal(_))
                && matches!(texts(element)[..], ["(" | "[", ..])
                && !before.is_punctuation()
                && texts(before).is_empty();
            let is_unary = elements.len() == 2
                && operator.is_some_and(|own| if own.has_left { is_sign(element) } else { is_sign(before) });
            (is_call || is_unary).then_some(false)
        };
        // An element that can be absent would pass its wish on to the next.
        let is_spaced =
            element.marks.layout.is_spaced.filter(|_| !element.can_be_left_out()).or_else(is_tight)?;
        Some(Piece::Spacing(if is_spaced { Spacing::Spaced } else { Spacing::Tight }))
    }
}
