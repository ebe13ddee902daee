//! The grammar as written, for trees: a tag for each alternative, and which of its elements can follow which.
//!
//! The runtime's `tree/elements.rs` says how that gives each child its label.

use super::{Plan, Table};
use crate::analysis::steps::{Op, Var};
use crate::front::grammar::{self, Count, ElementKind, Grammar, PredicateId};
use crate::support::bnf::{RuleId, Symbol};
use crate::support::diagnostic::Problem;
use crate::support::ids::IdVec;
use llgen_runtime::__private::tools::{NONE, Start};
use rustc_hash::{FxHashMap, FxHashSet};

/// Stands in a list of elements for whatever comes after the part that they are in.
const EXIT: u16 = NONE;

/// The parts of a `runtime::Nodes`.
pub struct Nodes {
    /// Indexed by tag.
    pub alternatives: Vec<Alternative>,
    pub elements: Vec<Element>,
    first_tags: IdVec<RuleId, u16>,
}

pub struct Alternative {
    pub rule: RuleId,
    pub index: usize,
    pub is_hidden: bool,
    pub first: Vec<u16>,
}

/// A token or a rule as it is written in an alternative.
pub struct Element {
    pub symbol: Symbol,
    pub label: String,
    pub next: Vec<u16>,
    pub predicate: Option<PredicateId>,
    pub inherits: bool,
    /// For one within an element with `#[symbol]`.
    pub name_part: Option<NamePart>,
}

#[derive(Clone, Copy)]
pub struct NamePart {
    pub kind: &'static str,
    /// Which element with `#[symbol]` it is in.
    pub name: u16,
    /// That is a list of names, and this can come first in one.
    pub starts_item: bool,
}

/// A part of an alternative: the elements that can come first, and those after which it can end.
struct Fragment {
    first: Vec<u16>,
    last: Vec<u16>,
}

/// What an element passes on to the tokens and rules within it.
#[derive(Clone, Copy, Default)]
struct Role<'a> {
    label: &'a str,
    inherits: bool,
}

impl Nodes {
    /// `is_marked` says for which elements a tree has to know the children.
    pub fn new(grammar: &Grammar, is_marked: impl Fn(&grammar::Element) -> bool) -> Result<Self, Problem> {
        let mut nodes = Self { alternatives: Vec::new(), elements: Vec::new(), first_tags: IdVec::default() };
        let has_mark = |alternative: &grammar::Alternative| {
            alternative.elements.iter().flat_map(grammar::Element::descendants).any(&is_marked)
        };
        let has_marks = grammar.rules.iter().flat_map(|rule| &rule.alternatives).any(has_mark);
        for (id, rule) in grammar.rules.entries() {
            nodes.first_tags.push(nodes.alternatives.len() as u16);
            for (index, alternative) in rule.alternatives.iter().enumerate() {
                let mut first = Vec::new();
                if rule.is_hidden && has_marks || has_mark(alternative) {
                    let role = Role { label: "", inherits: rule.is_hidden };
                    first = nodes.sequence(grammar, &alternative.elements, role).first;
                }
                nodes.alternatives.push(Alternative { rule: id, index, is_hidden: rule.is_hidden, first });
            }
            if nodes.alternatives.len().max(nodes.elements.len()) >= usize::from(NONE) {
                return Err(Problem::limit(
                    rule.span,
                    NONE.into(),
                    "alternatives, or labelled elements, for a tree",
                ));
            }
        }
        Ok(nodes)
    }

    pub fn tag(&self, rule: RuleId, alternative: usize) -> u16 {
        self.first_tags[rule] + alternative as u16
    }

    /// Where in the table each rule that is not hidden can start. Rewriting has moved the steps that take the positions
    /// away from those that finish the nodes, so this follows the variables between them.
    pub fn starts(&self, plan: &Plan, table: &Table) -> Vec<Start> {
        let mut copies: FxHashMap<Var, Vec<Var>> = FxHashMap::default();
        let mut nodes_of: FxHashMap<Var, Vec<u16>> = FxHashMap::default();
        let routines = &plan.program.routines;
        for step in routines.iter().flat_map(|routine| &routine.branches).flat_map(|branch| &branch.steps) {
            match step.op {
                Op::Node(rule, _) => nodes_of.entry(step.args[0]).or_default().push(self.tag(rule, 0)),
                Op::Shift(_) => copies.entry(step.args[0]).or_default().push(step.out),
                Op::Call(call) => {
                    for (&arg, &param) in step.args.iter().zip(&routines[call.routine].params) {
                        copies.entry(arg).or_default().push(param);
                    }
                }
                _ => {}
            }
        }
        let mut starts = Vec::new();
        for &(var, step, is_at_its_token) in &table.starts {
            let mut seen = FxHashSet::default();
            let mut open = vec![var];
            while let Some(var) = open.pop() {
                open.extend(copies.get(&var).into_iter().flatten().filter(|&&copy| seen.insert(copy)));
                starts.extend(
                    nodes_of.get(&var).into_iter().flatten().map(|&tag| Start(step, is_at_its_token, tag)),
                );
            }
        }
        starts.retain(|start| !self.alternatives[usize::from(start.2)].is_hidden);
        starts.sort_unstable();
        starts.dedup();
        starts
    }

    fn sequence(&mut self, grammar: &Grammar, elements: &[grammar::Element], role: Role<'_>) -> Fragment {
        let has_content = elements.iter().any(|element| !is_punctuation(grammar, element));
        let mut whole = Fragment::empty();
        for element in elements {
            let role = match &element.tree_label {
                Some(label) => Role { label, inherits: false },
                None if element.symbol.is_some() || element.is_dropped => Role::default(),
                None if has_content && is_punctuation(grammar, element) => Role::default(),
                None => role,
            };
            let start = self.elements.len();
            let part = self.element(grammar, element, role);
            if let Some(kind) = element.symbol {
                self.mark_name(element, kind, start, &part.first);
            }
            whole = self.concatenate(whole, part);
        }
        whole
    }

    /// The tokens and rules from `start` on are those within `name`, and `first` can come first.
    fn mark_name(&mut self, name: &grammar::Element, kind: &'static str, start: usize, first: &[u16]) {
        let list = match &name.kind {
            ElementKind::Repeat(repeat) if repeat.count != Count::Optional => Some(repeat),
            _ => None,
        };
        // The separator's come last, and are no part of a name.
        let separator = list.and_then(|list| list.separator.as_ref()).map_or(0, symbol_count);
        let end = self.elements.len() - separator;
        for (id, element) in (start..).zip(&mut self.elements[start..end]) {
            let starts_item = list.is_some() && first.contains(&(id as u16));
            element.name_part = Some(NamePart { kind, name: start as u16, starts_item });
        }
    }

    fn element(&mut self, grammar: &Grammar, element: &grammar::Element, role: Role<'_>) -> Fragment {
        match &element.kind {
            ElementKind::Token(token) => self.symbols([Symbol::Token(*token)], role),
            ElementKind::Literal(tokens) | ElementKind::AnyBut { tokens, .. } => {
                self.symbols(tokens.iter().copied().map(Symbol::Token), role)
            }
            ElementKind::Rule(rule) => self.symbols([Symbol::Rule(*rule)], role),
            ElementKind::Empty | ElementKind::Comments(_) => Fragment::empty(),
            ElementKind::Text(inner) | ElementKind::Spanned(inner) => self.element(grammar, inner, role),
            ElementKind::Group(alternatives) => {
                let mut group = Fragment { first: Vec::new(), last: Vec::new() };
                let goes_first = |each: &&grammar::Alternative| {
                    each.predicate.is_some() || each.tried.or(each.prefer).is_some()
                };
                let others = alternatives.iter().filter(|each| !goes_first(each));
                for alternative in alternatives.iter().filter(goes_first).chain(others) {
                    let part = self.sequence(grammar, &alternative.elements, role);
                    for &id in part.first.iter().filter(|&&id| id != EXIT) {
                        let predicate = &mut self.elements[usize::from(id)].predicate;
                        *predicate = predicate.or(alternative.predicate);
                    }
                    extend_without_repeats(&mut group.first, &part.first);
                    group.last.extend(part.last);
                }
                group
            }
            ElementKind::Repeat(repeat) => {
                let mut items = self.element(grammar, &repeat.item, role);
                if repeat.count != Count::Optional {
                    let separator = match &repeat.separator {
                        Some(separator) => self.element(grammar, separator, Role::default()),
                        None => Fragment::empty(),
                    };
                    let mut again = self
                        .concatenate(separator, Fragment { first: items.first.clone(), last: Vec::new() });
                    extend_without_repeats(&mut again.first, &[EXIT]);
                    self.lead_to(&items.last, &again.first);
                    items.last.extend(again.last);
                }
                if repeat.count != Count::AtLeastOne {
                    extend_without_repeats(&mut items.first, &[EXIT]);
                }
                items
            }
        }
    }

    /// Any one of the symbols.
    fn symbols(
        &mut self,
        symbols: impl IntoIterator<Item = Symbol>,
        Role { label, inherits }: Role<'_>,
    ) -> Fragment {
        let start = self.elements.len();
        let element = |symbol| Element {
            symbol,
            label: label.to_owned(),
            next: vec![EXIT],
            predicate: None,
            inherits,
            name_part: None,
        };
        self.elements.extend(symbols.into_iter().map(element));
        // Past the limit the numbers mean nothing, but they stay valid.
        let ids: Vec<u16> =
            (start..self.elements.len()).map(|id| id.min(usize::from(NONE) - 1) as u16).collect();
        Fragment { first: ids.clone(), last: ids }
    }

    fn concatenate(&mut self, left: Fragment, mut right: Fragment) -> Fragment {
        self.lead_to(&left.last, &right.first);
        if right.first.contains(&EXIT) {
            right.last.extend(left.last);
        }
        Fragment { first: with_exit_as(&left.first, &right.first), last: right.last }
    }

    fn lead_to(&mut self, last: &[u16], next: &[u16]) {
        for &id in last {
            let element = &mut self.elements[usize::from(id)];
            element.next = with_exit_as(&element.next, next);
        }
    }
}

impl Fragment {
    fn empty() -> Self {
        Self { first: vec![EXIT], last: Vec::new() }
    }
}

fn with_exit_as(list: &[u16], next: &[u16]) -> Vec<u16> {
    let mut seen = FxHashSet::default();
    let ids = list.iter().flat_map(|id| if *id == EXIT { next } else { std::slice::from_ref(id) });
    ids.copied().filter(|&id| seen.insert(id)).collect()
}

/// Only `EXIT` can be in both.
fn extend_without_repeats(list: &mut Vec<u16>, more: &[u16]) {
    let has_exit = more.contains(&EXIT) && list.contains(&EXIT);
    list.extend(more.iter().filter(|&&id| id != EXIT || !has_exit));
}

fn symbol_count(element: &grammar::Element) -> usize {
    let count = |inner: &grammar::Element| match &inner.kind {
        ElementKind::Token(_) | ElementKind::Rule(_) => 1,
        ElementKind::Literal(tokens) | ElementKind::AnyBut { tokens, .. } => tokens.len(),
        _ => 0,
    };
    element.descendants().into_iter().map(count).sum()
}

/// Whether it has only literals and the tokens of `#![lines]`.
fn is_punctuation(grammar: &Grammar, element: &grammar::Element) -> bool {
    element.descendants().into_iter().all(|inner| match inner.kind {
        ElementKind::Token(token) => grammar.is_layout(token) || grammar.tokens[token].text().is_some(),
        ElementKind::Rule(_) | ElementKind::AnyBut { .. } => false,
        _ => true,
    })
}
