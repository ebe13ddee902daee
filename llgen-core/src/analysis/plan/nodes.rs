//! The grammar as written, for trees: a tag for each alternative, and which of its elements can follow which.
//!
//! The runtime's `tree/elements.rs` says how that gives each child its label.

use super::{Plan, Table};
use crate::analysis::steps::{Op, Var};
use crate::front::grammar::{self, Count, ElementKind, Grammar, Marks, PredicateId};
use crate::support::bnf::{RuleId, Symbol};
use crate::support::diagnostic::Problem;
use crate::support::ids::IdVec;
use llgen_runtime::__private::tools::{NONE, Place, Start};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// Stands in a list of elements for whatever comes after the part that they are in.
const EXIT: u16 = NONE;

/// The parts of a `runtime::Nodes`.
pub struct Nodes {
    /// Indexed by tag.
    pub alternatives: Vec<Alternative>,
    pub elements: Vec<Element>,
    /// Only in those of `Nodes::marked`.
    pub marks: Vec<Mark>,
    first_tags: IdVec<RuleId, u16>,
    keeps_marks: bool,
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
    /// It is a literal beside other elements, in a sequence that has been read.
    is_aside: bool,
}

/// An element with attributes for tools, or an alternative of a group with `#[scope]`. For a list, each item counts.
pub struct Mark {
    /// `None` for a scope.
    pub marks: Option<Marks>,
    pub parts: Vec<(u16, Place)>,
    pub separators: Range<usize>,
    pub is_bare_list: bool,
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
    is_repeated: bool,
    /// It is within `$(...)`, whose literals are part of its text.
    is_text: bool,
}

impl Role<'_> {
    fn unlabelled(self) -> Self {
        Self { label: "", inherits: false, ..self }
    }
}

impl Nodes {
    /// For `tree_*`, `complete_*` and `llgen parse`.
    pub fn new(grammar: &Grammar, has_labels: bool) -> Result<Self, Problem> {
        Self::build(grammar, false, |element| has_labels && element.tree_label.is_some())
    }

    /// For the language's tools. No rule is hidden, since any can be a scope or have marks.
    pub fn marked(grammar: &Grammar) -> Result<Self, Problem> {
        Self::build(grammar, true, |element| element.is_marked() || is_bare_list(element))
    }

    /// `is_marked` says for which elements a tree has to know the children.
    fn build(
        grammar: &Grammar,
        keeps_marks: bool,
        is_marked: impl Fn(&grammar::Element) -> bool,
    ) -> Result<Self, Problem> {
        let mut nodes = Self {
            alternatives: Vec::new(),
            elements: Vec::new(),
            marks: Vec::new(),
            first_tags: IdVec::default(),
            keeps_marks,
        };
        let has_mark = |alternative: &grammar::Alternative| {
            alternative.elements.iter().flat_map(grammar::Element::descendants).any(&is_marked)
        };
        let has_marks = grammar.rules.iter().flat_map(|rule| &rule.alternatives).any(has_mark);
        for (id, rule) in grammar.rules.entries() {
            nodes.first_tags.push(nodes.alternatives.len() as u16);
            let is_hidden = rule.is_hidden && !keeps_marks;
            for (index, alternative) in rule.alternatives.iter().enumerate() {
                let mut first = Vec::new();
                if is_hidden && has_marks || has_mark(alternative) {
                    let role = Role { inherits: is_hidden, ..Role::default() };
                    first = nodes.sequence(grammar, &alternative.elements, role).first;
                }
                nodes.alternatives.push(Alternative { rule: id, index, is_hidden, first });
            }
            if nodes.alternatives.len().max(nodes.elements.len()).max(nodes.marks.len()) >= usize::from(NONE)
            {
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
            let is_aside = has_content && is_punctuation(grammar, element);
            let role = match &element.tree_label {
                _ if self.keeps_marks => role,
                Some(label) => Role { label, inherits: false, ..role },
                None if element.marks.symbol.is_some() || element.is_dropped || is_aside => role.unlabelled(),
                None => role,
            };
            let start = self.elements.len();
            let part = self.element(grammar, element, role);
            if is_aside && !role.is_text {
                self.elements[start..].iter_mut().for_each(|element| element.is_aside = true);
            }
            whole = self.concatenate(whole, part);
        }
        whole
    }

    /// The tokens and rules from `start` on are those within the mark, and `fragment` is theirs.
    fn mark(
        &mut self,
        element: Option<&grammar::Element>,
        start: usize,
        fragment: &Fragment,
        role: Role<'_>,
    ) {
        let list = element.and_then(grammar::Element::list);
        // The separator's come last.
        let end = self.elements.len() - list.and_then(|list| list.separator.as_ref()).map_or(0, symbol_count);
        let can_repeat = list.is_some() || role.is_repeated;
        let [first, last] =
            [&fragment.first, &fragment.last].map(|ids| FxHashSet::from_iter(ids.iter().copied()));
        let place = |id: usize| Place {
            can_start: can_repeat && first.contains(&(id as u16)),
            can_end: last.contains(&(id as u16)),
            is_punctuation: self.elements[id].is_aside,
        };
        let parts = (start..end).map(|id| (id as u16, place(id))).collect();
        let marks = element.map(|element| element.marks.clone());
        self.marks.push(Mark {
            marks,
            parts,
            separators: end..self.elements.len(),
            is_bare_list: element.is_some_and(is_bare_list),
        });
    }

    fn element(&mut self, grammar: &Grammar, element: &grammar::Element, role: Role<'_>) -> Fragment {
        let start = self.elements.len();
        let fragment = self.unmarked_element(grammar, element, role);
        if self.keeps_marks && (!element.marks.is_empty() || is_bare_list(element)) {
            self.mark(Some(element), start, &fragment, role);
        }
        fragment
    }

    fn unmarked_element(
        &mut self,
        grammar: &Grammar,
        element: &grammar::Element,
        role: Role<'_>,
    ) -> Fragment {
        match &element.kind {
            ElementKind::Token(token) => self.symbols([Symbol::Token(*token)], role),
            ElementKind::Literal(tokens) | ElementKind::AnyBut { tokens, .. } => {
                self.symbols(tokens.iter().copied().map(Symbol::Token), role)
            }
            ElementKind::Rule(rule) => self.symbols([Symbol::Rule(*rule)], role),
            ElementKind::Empty | ElementKind::Comments(_) => Fragment::empty(),
            ElementKind::Text(inner) => self.element(grammar, inner, Role { is_text: true, ..role }),
            ElementKind::Spanned(inner) => self.element(grammar, inner, role),
            ElementKind::Group(alternatives) => {
                let mut group = Fragment { first: Vec::new(), last: Vec::new() };
                let goes_first = |each: &&grammar::Alternative| {
                    each.predicate.is_some() || each.tried.or(each.prefer).is_some()
                };
                let others = alternatives.iter().filter(|each| !goes_first(each));
                for alternative in alternatives.iter().filter(goes_first).chain(others) {
                    let start = self.elements.len();
                    let part = self.sequence(grammar, &alternative.elements, role);
                    if self.keeps_marks && alternative.scope.is_some() {
                        self.mark(None, start, &part, role);
                    }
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
                let role = Role { is_repeated: role.is_repeated || repeat.count != Count::Optional, ..role };
                let mut items = self.element(grammar, &repeat.item, role);
                if repeat.count != Count::Optional {
                    let separator = match &repeat.separator {
                        Some(separator) => self.element(grammar, separator, role.unlabelled()),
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
        Role { label, inherits, .. }: Role<'_>,
    ) -> Fragment {
        let start = self.elements.len();
        let element = |symbol| Element {
            symbol,
            label: label.to_owned(),
            next: vec![EXIT],
            predicate: None,
            inherits,
            is_aside: false,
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

/// Without separators, only the grammar can tell the formatter where its items start.
fn is_bare_list(element: &grammar::Element) -> bool {
    matches!(&element.kind, ElementKind::Repeat(repeat) if repeat.count != Count::Optional && repeat.separator.is_none())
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
