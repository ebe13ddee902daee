//! Alternatives: their attributes, labels and actions.

use super::{Resolver, Scope};
use crate::front::grammar::{
    Action, ActionId, Alternative, Associativity, Element, ElementKind, Label, Operator, Rust, TypeId,
};
use crate::front::resolve::attributes::Attributes;
use crate::front::resolve::derived::{NEVER_RAW, Role};
use crate::front::resolve::duplicates::duplicate;
use crate::front::syntax::ast;
use crate::support::diagnostic::{Code, Problem};
use crate::support::limits;

/// What an alternative belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parent {
    Rule,
    Group,
}

/// The most elements that come one after another in `element`.
fn in_a_row(element: &Element) -> usize {
    match &element.kind {
        ElementKind::Group(alternatives) => {
            alternatives.iter().map(|each| each.elements.iter().map(in_a_row).sum()).max().unwrap_or(1)
        }
        _ => element.children().into_iter().map(in_a_row).sum::<usize>().max(1),
    }
}

impl Resolver<'_> {
    pub(super) fn body(&mut self, written: &ast::Rule, scope: &Scope) {
        self.count_alternatives(&written.alternatives);
        let mut has_scope_label = false;
        for alternative in &written.alternatives {
            if alternative.is_recovery() {
                self.recovery(alternative, scope);
            } else {
                let mut resolved = self.alternative(alternative, scope, Parent::Rule);
                if let Some(attribute) = &scope.attribute {
                    has_scope_label |= self.make_scope(&mut resolved, attribute);
                }
                self.grammar.rules[scope.rule].alternatives.push(resolved);
            }
        }
        if let Some(attribute) = scope.attribute.as_ref().filter(|_| !has_scope_label) {
            self.refuse_scope_label(attribute, &self.grammar.rules[scope.rule].alternatives.clone());
        }
    }

    pub(super) fn count_alternatives(&mut self, alternatives: &[ast::Alternative]) {
        if let Some(extra) = alternatives.get(limits::ALTERNATIVES) {
            self.past_limit(extra.span, limits::ALTERNATIVES, "alternatives in one rule or group");
        }
    }

    fn recovery(&mut self, written: &ast::Alternative, scope: &Scope) {
        let mut attributes = Attributes::new(&written.attributes, Code::Attribute);
        let error = attributes.optional_name("recover").and_then(|(name, _)| name);
        attributes.finish(self.report);
        self.refuse_name(written, scope, Parent::Rule);
        if scope.role == Role::Derived && written.elements.is_empty() && written.predicate.is_none() {
            return;
        }
        let (Some(code), [], None) = (&written.action, written.elements.as_slice(), &written.predicate)
        else {
            let problem =
                Problem::new(Code::Attribute, written.span, "a `#[recover]` alternative is only an action");
            let spelling = if scope.role == Role::Derived { "#[recover]" } else { "#[recover] { value }" };
            return self.report.add(
                problem.help(format!("write `| {spelling}`; the parser finds where to go on by itself")),
            );
        };
        let action = self.action(code, Vec::new(), scope);
        if let Some(name) = error {
            let is_taken = name.text == "span"
                || NEVER_RAW.contains(&name.text.as_str())
                || self.grammar.parameters.values.contains(&name.text);
            if is_taken {
                let problem = Problem::new(
                    Code::Label,
                    name.span,
                    format!("`{}` means something else in an action", name.text),
                );
                self.report.add(problem.help("call it `error`"));
            }
            self.grammar.actions[action].error = Some(name);
        }
        if let Some(first) = self.grammar.rules[scope.rule].recover.replace(action) {
            self.report.add(duplicate(
                "the rule's `#[recover]`",
                code.span,
                self.grammar.actions[first].code.span,
            ));
        }
    }

    pub(super) fn alternative(
        &mut self,
        written: &ast::Alternative,
        scope: &Scope,
        parent: Parent,
    ) -> Alternative {
        let changed = self.without_choice_on_comments(written, scope);
        let written = changed.as_ref().unwrap_or(written);
        let mut attributes = Attributes::new(&written.attributes, Code::Attribute);
        let (prefer, tried) = attributes.prefer_and_try();
        let mut operator = None;
        let mut transition = None;
        if parent == Parent::Rule {
            let kinds = [
                ("left", Some(Associativity::Left)),
                ("right", Some(Associativity::Right)),
                ("nonassoc", Some(Associativity::None)),
                ("prec", None),
            ];
            let found =
                kinds.map(|(name, kind)| attributes.level(name).map(|(level, span)| ((level, kind), span)));
            operator = attributes.one_of(found).map(|((level, associativity), span)| Operator {
                level,
                associativity,
                span,
            });
            transition = attributes.transition("state").map(|(states, _)| states);
        }
        let own_scope = attributes.optional_name("scope");
        let doc = attributes.doc();
        attributes.finish(self.report);

        let mut elements: Vec<Element> =
            written.elements.iter().map(|element| self.element(element, scope)).collect();
        self.spend(usize::from(elements.is_empty()), written.span);
        if elements.iter().map(in_a_row).sum::<usize>() > limits::SEQUENCE {
            self.past_limit(written.span, limits::SEQUENCE, "elements in one alternative");
            elements.clear();
        }
        self.refuse_name(written, scope, parent);
        if let Some(element) =
            elements.iter().find(|element| parent == Parent::Group && element.marks.symbol.is_some())
        {
            let problem = Problem::new(
                Code::Attribute,
                element.span,
                "a group has no node that could be an entry of the outline",
            );
            self.report
                .add(problem.help("put `#[symbol]` on the whole group, or make the group a rule of its own"));
        }
        if (scope.role, parent) == (Role::Transparent, Parent::Rule) && elements.len() > 1 {
            elements.iter_mut().for_each(|element| element.is_dropped |= element.is_punctuation());
        }
        let labels = self.labels(written, &mut elements, (parent, scope.role));
        let action = match (&written.action, parent) {
            (Some(code), Parent::Rule) => Some(self.action(code, labels, scope)),
            (Some(code), Parent::Group) => {
                let problem = Problem::new(Code::Value, code.span, "a group cannot have an action");
                self.report.add(problem.help("make the group a rule of its own"));
                None
            }
            (None, _) => None,
        };
        let predicate = written.predicate.clone().map(|code| self.grammar.predicates.push(code));
        let mut alternative = Alternative {
            doc,
            elements,
            action,
            predicate,
            operator,
            prefer,
            tried,
            transition,
            scope: None,
            ty: TypeId::UNIT,
            span: written.span,
        };
        if let Some(attribute) = &own_scope
            && !self.make_scope(&mut alternative, attribute)
        {
            self.refuse_scope_label(attribute, std::slice::from_ref(&alternative));
        }
        let kept = alternative.kept().into_iter().map(|at| alternative.elements[at].ty);
        Alternative { ty: self.grammar.types.tuple(kept.collect()), ..alternative }
    }

    /// Reports `=> Name` where it names no variant.
    fn refuse_name(&mut self, written: &ast::Alternative, scope: &Scope, parent: Parent) {
        let Some(name) = &written.name else { return };
        let (message, help) = match (parent, scope.role) {
            (Parent::Group, _) => ("a group has no variants to name", "make the group a rule of its own"),
            (Parent::Rule, Role::Derived) => return,
            _ if self.grammar.options.ast.is_some() => (
                "a rule with a type or an action derives no variants to name",
                "drop the name; or drop the rule's type and all its actions",
            ),
            // Such a grammar only waits for the option. With a type, the name is more likely meant as an action.
            _ if self.grammar.rules[scope.rule].ty == TypeId::UNIT && written.action.is_none() => {
                let problem =
                    Problem::new(Code::UnusedLabel, name.span, "there is no derived type to use this name");
                return self
                    .report
                    .add(problem.help("write `#![ast]` at the top of the grammar, or drop the name"));
            }
            _ => (
                "`=> Name` names a variant of a derived type, and the grammar has none",
                "write `#![ast]` at the top of the grammar; or, for an action, write `{ ... }` without the `=>`",
            ),
        };
        self.report.add(Problem::new(Code::DerivedName, name.span, message).help(help));
    }

    fn labels(
        &mut self,
        written: &ast::Alternative,
        elements: &mut [Element],
        (parent, role): (Parent, Role),
    ) -> Vec<(Label, TypeId)> {
        let mut labels: Vec<(Label, TypeId)> = Vec::new();
        for (element, source) in elements.iter_mut().zip(&written.elements) {
            let Some(label) = source.named_label() else { continue };
            let name = &label.name.text;
            let span = label.name.span;
            let is_parameter = self.grammar.parameters.values.contains(name);
            let refuse =
                |message: String, help: &str| Some(Problem::new(Code::Label, span, message).help(help));
            element.tree_label = Some(name.clone());
            let is_for_tree =
                element.descendants().into_iter().any(Element::is_marked) || self.grammar.options.tree;
            let problem = if parent == Parent::Group && role != Role::Plain {
                refuse(
                    format!("`{name}` is inside a group, which has no fields"),
                    "label the whole group, or make it a rule of its own",
                )
            } else if role == Role::Derived || is_for_tree && written.action.is_none() {
                None
            } else if parent == Parent::Group {
                refuse(
                    format!("no action can see `{name}` inside a group"),
                    "label the whole group, or make it a rule with an action",
                )
            } else if written.action.is_none() {
                let problem =
                    Problem::new(Code::UnusedLabel, span, format!("there is no action to use `{name}`"));
                Some(
                    match self.grammar.options.ast {
                        Some(_) => problem.note("a rule with a type or an action derives no fields"),
                        None => problem,
                    }
                    .help("add an action or `#![tree]`, or drop the label"),
                )
            } else if let Some((first, _)) = labels.iter().find(|(other, _)| other.name.text == *name) {
                Some(duplicate(&format!("the label `{name}`"), span, first.name.span))
            } else if is_parameter {
                refuse(format!("`{name}` is a parameter of the grammar"), "rename the label")
            } else if NEVER_RAW.contains(&name.as_str()) {
                refuse(format!("Rust has no variable named `{name}`"), "rename the label")
            } else {
                element.label = Some(label.clone());
                labels.push((label.clone(), element.ty));
                None
            };
            if let Some(problem) = problem {
                self.report.add(problem);
            }
        }
        labels
    }

    fn action(&mut self, code: &Rust, labels: Vec<(Label, TypeId)>, scope: &Scope) -> ActionId {
        let uses_span = code.mentions("span") && labels.iter().all(|(label, _)| label.name.text != "span");
        self.grammar.actions.push(Action {
            code: code.clone(),
            rule: scope.rule,
            labels,
            error: None,
            uses_span,
            can_fail: code.can_fail,
            builds: None,
        })
    }
}
