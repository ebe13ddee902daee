//! How `#![ast(print)]` writes each alternative of a derived type, and where its text may not parse to the same tree.

mod elements;
mod operators;
mod tokens;

use crate::front::grammar::derived::Shape;
use crate::front::grammar::{Alternative, Element, ElementKind, Grammar, Rust};
use crate::support::bnf::RuleId;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::source::Span;
use llgen_runtime::__private::tools::{Gap, Operator, Spacing};
use rustc_hash::FxHashSet;
use tokens::Tokens;

/// A part of the output. Most are made from a value, which those that nest pass on.
pub enum Piece {
    Fixed(String, Gap),
    Spacing(Spacing),
    Text(Gap),
    /// A value of the user's, by this function or else by `Display`.
    Value(Option<Rust>, Gap),
    Comments,
    Node(Position),
    Sequence(Vec<Piece>),
    /// A field of the variant, a member of a tuple, or the value within a `Spanned`.
    Field(String, Box<Piece>),
    Member(usize, Box<Piece>),
    Spanned(Box<Piece>),
    /// Each item of a list or an option, and what separates them.
    Items(Box<Piece>, Vec<Piece>),
    /// The node that is being printed, within its brackets.
    Itself,
}

/// Which operators stand around a node.
#[derive(Clone, Copy)]
pub enum Position {
    Free,
    Left,
    Right,
    /// Those of its parent, which has no text of its own.
    Same,
    /// It may hold only those above this level.
    Above(u32),
}

pub struct Arm {
    pub variant: usize,
    /// Where alternatives share a variant: fields, each with the texts that this one can have there.
    pub conditions: Vec<(String, Vec<String>)>,
    pub operator: Option<Operator>,
    pub bracketed: Option<Piece>,
    pub piece: Piece,
}

struct Planner<'a> {
    grammar: &'a Grammar,
    tokens: Tokens<'a>,
    /// The rules with a declared type that are being written out.
    inlined: Vec<RuleId>,
    /// How many more elements that may take.
    budget: usize,
    problems: Vec<Problem>,
    reported: FxHashSet<Span>,
}

/// The arms of each derived type. There are none without `print`.
pub fn plan(grammar: &Grammar) -> (Vec<(RuleId, Vec<Arm>)>, Vec<Problem>) {
    let Some(span) = grammar.options.ast.as_ref().and_then(|settings| settings.print) else {
        return Default::default();
    };
    if let Some(ty) = &grammar.external {
        let problem = Problem::new(Code::Unsupported, span, "printing needs the built-in lexer")
            .also(ty.span, "which `extern` replaces");
        return (Vec::new(), vec![problem.help("drop `print`, or declare the tokens in the grammar")]);
    }
    let mut planner = Planner {
        grammar,
        tokens: Tokens::new(grammar),
        inlined: Vec::new(),
        budget: 0,
        problems: Vec::new(),
        reported: FxHashSet::default(),
    };
    let arms = grammar.derived.keys().map(|&rule| (rule, planner.arms(rule))).collect();
    (arms, planner.problems)
}

pub fn check(grammar: &Grammar, report: &mut Report) {
    if !report.has_errors() {
        plan(grammar).1.into_iter().for_each(|problem| report.add(problem));
    }
}

impl<'a> Planner<'a> {
    fn warn(&mut self, span: Span, reason: &str, help: &str) {
        if self.reported.insert(span) {
            let problem = Problem::new(
                Code::Unprintable,
                span,
                "some trees cannot be printed as text that parses to them",
            );
            self.problems.push(problem.label(reason).help(help));
        }
    }

    fn arms(&mut self, rule: RuleId) -> Vec<Arm> {
        let grammar = self.grammar;
        let variant = |alternative: &Alternative| grammar.actions[alternative.action?].builds;
        let alternatives = &grammar.rules[rule].alternatives;
        let mut arms = Vec::new();
        for (at, alternative) in alternatives.iter().enumerate() {
            self.check_choices(alternative);
            self.check_comments(alternative);
            let Some(own) = variant(alternative) else { continue };
            let mut later =
                alternatives[at + 1..].iter().filter(|other| variant(other) == Some(own)).peekable();
            let conditions = if later.peek().is_some() { self.conditions(alternative) } else { Vec::new() };
            if let Some(other) =
                later.find(|other| conditions.is_empty() && !self.holds_the_same(alternative, other))
            {
                self.warn(
                    other.span,
                    "this is printed as an earlier alternative of the same variant",
                    "give it a variant of its own, with `=> Name`",
                );
            }
            let operator = operators::of(grammar, rule, alternative);
            let bracketed = operator.and_then(|(host, _)| self.bracketed(host));
            let piece = self.alternative(rule, alternative, own, operator);
            arms.push(Arm {
                variant: own,
                conditions,
                operator: operator.map(|(_, operator)| operator),
                bracketed,
                piece,
            });
        }
        arms
    }

    fn conditions(&self, alternative: &Alternative) -> Vec<(String, Vec<String>)> {
        let texts = |element: &Element| {
            let is_literal = self.tokens.is_text(element)
                && element
                    .descendants()
                    .iter()
                    .all(|each| matches!(each.kind, ElementKind::Literal(_) | ElementKind::Group(_)));
            let label = element.label.as_ref().filter(|_| is_literal)?;
            let texts = operators::literal_texts(self.grammar, element);
            Some((label.name.text.clone(), texts.into_iter().map(str::to_owned).collect()))
        };
        alternative.elements.iter().filter_map(texts).collect()
    }

    fn alternative(
        &mut self,
        rule: RuleId,
        alternative: &'a Alternative,
        variant: usize,
        operator: Option<(RuleId, Operator)>,
    ) -> Piece {
        let fields = &self.grammar.derived[&rule].variants[variant].fields;
        let mut pieces = Vec::new();
        for (at, element) in alternative.elements.iter().enumerate() {
            self.budget = elements::MOST_INLINED;
            pieces.extend(self.spacing(&alternative.elements, at, operator.map(|(_, operator)| operator)));
            let field = fields
                .iter()
                .find(|field| element.label.as_ref().is_some_and(|label| label.name.text == field.name));
            let Some(field) = field else {
                pieces.extend(self.constant(element));
                continue;
            };
            let position = operators::position(self.grammar, rule, alternative, at, operator);
            let piece = match &element.kind {
                ElementKind::Repeat(repeat) if field.shape == Shape::Flag => {
                    Piece::Items(Box::new(Piece::Sequence(self.constant(&repeat.item))), Vec::new())
                }
                _ => self.element(element, position),
            };
            pieces.push(Piece::Field(field.name.clone(), Box::new(piece)));
        }
        Piece::Sequence(pieces)
    }

    /// An alternative such as `"(" expr ")"`, which leaves no trace in the tree.
    fn bracketed(&mut self, host: RuleId) -> Option<Piece> {
        let rule = &self.grammar.rules[host];
        let is_brackets = |each: &&Alternative| {
            let is_enclosed =
                matches!(&each.elements[..], [first, .., last] if first.is_dropped && last.is_dropped);
            each.action.is_none()
                && is_enclosed
                && each.elements.iter().any(|element| operators::rule_of(element) == Some(host))
        };
        let Some(brackets) = rule.alternatives.iter().find(is_brackets) else {
            let help = format!("add the alternative `\"(\" {} \")\"`, without a label or a name", rule.name);
            self.warn(
                rule.span,
                "it has no brackets for an operand that binds less tightly than its operator",
                &help,
            );
            return None;
        };
        let piece =
            |element: &Element| if element.is_dropped { self.constant(element) } else { vec![Piece::Itself] };
        Some(Piece::Sequence(brackets.elements.iter().flat_map(piece).collect()))
    }

    fn check_comments(&mut self, alternative: &Alternative) {
        let mut follows_comments = false;
        for element in &alternative.elements {
            let is_comments = matches!(element.kind, ElementKind::Comments(_));
            if is_comments && follows_comments {
                self.warn(
                    element.span,
                    "with no token printed before these comments, the earlier field takes them",
                    "give the token between them a label",
                );
            }
            let is_left_out = element.label.is_none() && element.can_be_left_out();
            follows_comments = is_comments || follows_comments && is_left_out;
        }
    }

    /// Where the grammar says which reading wins, the tree of the other may have no text.
    fn check_choices(&mut self, alternative: &Alternative) {
        let choices = |each: &Alternative| {
            [each.prefer, each.tried, each.predicate.map(|id| self.grammar.predicates[id].span)]
        };
        let mut spans = choices(alternative).to_vec();
        for element in alternative.elements.iter().flat_map(Element::descendants) {
            match &element.kind {
                ElementKind::Repeat(repeat) => spans.extend([repeat.prefer, repeat.tried]),
                ElementKind::Group(alternatives) => spans.extend(alternatives.iter().flat_map(choices)),
                _ => {}
            }
        }
        for span in spans.into_iter().flatten() {
            self.warn(
                span,
                "the text of a tree with the other choice may be read as this one",
                "if your trees never have that shape, write `#[allow(W111)]`",
            );
        }
    }
}
