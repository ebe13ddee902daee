//! Resolves the rules, and writes out a parameterised rule for each distinct use.

mod alternatives;
mod elements;
mod marks;
mod token_sets;

use super::attributes::Attributes;
use super::declared_type::read_type;
use super::derived::{self, Role};
use super::duplicates::duplicate_name;
use super::tokens::{TokenNames, mode_named};
use crate::front::grammar::{Element, ElementKind, Grammar, ModeId, Rule, Type, TypeId};
use crate::front::syntax::ast::{self, Item, ItemKind, Name};
use crate::support::bnf::{RuleId, TokenId};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use crate::support::source::{FileId, Span};
use marks::ScopeAttribute;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, VecDeque};

#[derive(Clone, Copy)]
struct Definition<'a> {
    rule: &'a ast::Rule,
    attributes: &'a [ast::Attribute],
    first_number: usize,
    extent: Span,
}

/// The rule being resolved, and what its parameters stand for.
struct Scope {
    rule: RuleId,
    arguments: Vec<(String, Element)>,
    role: Role,
    /// The rule's own `#[scope]`.
    attribute: Option<ScopeAttribute>,
}

/// What tells the uses of a parameterised rule apart.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Instance {
    /// With its arguments.
    name: String,
    /// The predicates, marks and `_:` in the arguments, which the name does not show.
    unshown: Vec<Span>,
    /// Nor does it show their labels, which matter for a tree.
    labels: Vec<Option<String>>,
}

impl Scope {
    /// What the parameter of this name stands for.
    fn argument(&self, name: &Name) -> Option<&Element> {
        self.arguments.iter().find(|(parameter, _)| *parameter == name.text).map(|(_, argument)| argument)
    }
}

struct Resolver<'a> {
    grammar: &'a mut Grammar,
    report: &'a mut Report,
    tokens: &'a TokenNames,
    definitions: BTreeMap<&'a str, Definition<'a>>,
    /// The uses of parameterised rules so far.
    instances: BTreeMap<Instance, RuleId>,
    unresolved: VecDeque<(Definition<'a>, Scope)>,
    /// The stand-in token of each undefined name.
    undefined: FxHashMap<String, TokenId>,
    /// The rules that get a derived type.
    deriving: Vec<(RuleId, &'a ast::Rule)>,
    /// The transparent rules whose type is being worked out, outermost first.
    transparent: Vec<RuleId>,
    /// The rules with `#[mode]`, and where that stands.
    start_modes: Vec<(RuleId, Span)>,
    elements: usize,
    is_past_limit: bool,
}

pub fn resolve(items: &[Item], tokens: &TokenNames, grammar: &mut Grammar, report: &mut Report) {
    let mut resolver = Resolver {
        grammar,
        report,
        tokens,
        definitions: BTreeMap::new(),
        instances: BTreeMap::new(),
        unresolved: VecDeque::new(),
        undefined: FxHashMap::default(),
        deriving: Vec::new(),
        transparent: Vec::new(),
        start_modes: Vec::new(),
        elements: 0,
        is_past_limit: false,
    };
    let definitions = resolver.define(items);
    let (plain, parameterised): (Vec<_>, Vec<_>) =
        definitions.into_iter().partition(|each| each.rule.parameters.is_empty());
    for &definition in &plain {
        let id = resolver.instance(definition, Vec::new(), definition.rule.name.span);
        resolver.grammar.entries.extend(definition.rule.is_pub.then_some(id));
    }
    if resolver.grammar.entries.is_empty() {
        let own = resolver.grammar.rules.entries().min_by_key(|(_, rule)| rule.span.file != FileId(0));
        match own.map(|(id, _)| id) {
            Some(first) => resolver.grammar.entries.push(first),
            None => resolver.report.add(
                Problem::new(Code::NoRules, Span::START, "the grammar has no rule to start from")
                    .help("add one without parameters, such as `pub greeting = \"hello\";`"),
            ),
        }
    }
    while let Some((definition, scope)) = resolver.unresolved.pop_front().filter(|_| !resolver.is_past_limit)
    {
        resolver.body(definition.rule, &scope);
    }
    resolver.check_start_modes();
    parameterised.iter().for_each(|definition| resolver.check_parameterised(definition.rule));
    if !resolver.is_past_limit {
        derived::derive(&resolver.deriving, resolver.grammar, resolver.report);
    }
}

impl<'a> Resolver<'a> {
    fn define(&mut self, items: &'a [Item]) -> Vec<Definition<'a>> {
        let mut definitions = Vec::new();
        let mut first_number = 1;
        for item in items {
            let ItemKind::Rule(rule) = &item.kind else { continue };
            let name = &rule.name;
            if let Some(first) = self.definitions.get(name.text.as_str()) {
                let problem = duplicate_name(name, first.rule.name.span);
                self.report.add(problem.help("one rule holds all its alternatives, with `|` between them"));
                continue;
            }
            if let Some(&token) = self.tokens.named.get(&name.text) {
                self.report.add(duplicate_name(name, self.grammar.tokens[token].span));
            }
            let definition =
                Definition { rule, attributes: &item.attributes, first_number, extent: item.extent() };
            first_number += rule.alternatives.iter().filter(|each| !each.is_recovery()).count();
            self.definitions.insert(&name.text, definition);
            definitions.push(definition);
        }
        definitions
    }

    /// The rule for this use of `definition`. Its body is resolved later, so that this does not recurse.
    fn instance(&mut self, definition: Definition<'a>, arguments: Vec<Element>, used_at: Span) -> RuleId {
        let written = definition.rule;
        let mut name = written.name.text.clone();
        if !arguments.is_empty() {
            let shown: Vec<String> =
                arguments.iter().map(|argument| self.grammar.show_element(argument)).collect();
            name = format!("{name}<{}>", shown.join(", "));
        }
        let unshown = arguments.iter().flat_map(|argument| self.unshown_parts(argument)).collect();
        let within = arguments.iter().flat_map(Element::descendants).filter(|_| self.grammar.options.tree);
        let labels = within.map(|element| element.tree_label.clone()).collect();
        let key = Instance { name: name.clone(), unshown, labels };
        if let Some(&id) = self.instances.get(&key) {
            if self.transparent.contains(&id) {
                self.report.add(derived::contains_itself(written, used_at));
            }
            return id;
        }
        if self.instances.len() > self.definitions.len() + limits::INSTANCES
            || name.len() > limits::REGEX_BYTES
        {
            self.past_limit(
                used_at,
                limits::INSTANCES,
                "uses of parameterised rules; does one use itself with ever larger arguments?",
            );
        }
        let role = Role::of(written, self.grammar);
        let derived = (role == Role::Derived).then(|| {
            let is_rule = |name: &str| self.definitions.contains_key(name);
            derived::type_name(self.grammar, written, &arguments, is_rule)
        });
        let arguments: Vec<(String, Element)> =
            written.parameters.iter().map(|p| p.text.clone()).zip(arguments).collect();
        let bound = arguments.iter().map(|(name, argument)| (name.clone(), argument.ty)).collect();
        let ty = match (&written.ty, derived) {
            (Some(ty), _) => read_type(ty, bound, self.grammar, self.report),
            (None, Some(name)) => {
                self.grammar.types.intern(Type::Derived(self.grammar.rules.next_id(), name))
            }
            (None, None) => TypeId::UNIT,
        };
        self.check_size(ty, used_at);
        let mut attributes = Attributes::new(definition.attributes, Code::Attribute);
        let description = attributes.display_name();
        let start_mode = attributes.name("mode").map_or(ModeId::MAIN, |(name, span)| {
            self.start_modes.push((self.grammar.rules.next_id(), span));
            mode_named(self.grammar, &name, self.report)
        });
        let is_hidden = attributes.flag("hidden").is_some();
        let boxed = attributes.flag("boxed");
        if let Some(span) = boxed.filter(|_| role != Role::Derived) {
            self.report.add(derived::cannot_be_boxed(self.grammar, written, span));
        }
        let printer = derived::read_printer(&mut attributes, written.ty.is_some(), self.grammar, self.report);
        let attribute = attributes.optional_name("scope");
        let doc = attributes.doc();
        attributes.finish(self.report);
        let Definition { first_number, extent, .. } = definition;
        let span = written.name.span;
        let rule = Rule {
            name,
            description,
            doc,
            ty,
            alternatives: Vec::new(),
            recover: None,
            start_mode,
            is_hidden,
            is_boxed: boxed.is_some(),
            printer,
            first_number,
            span,
            extent,
        };
        let id = self.grammar.rules.push(rule);
        self.instances.insert(key, id);
        self.deriving.extend((role == Role::Derived).then_some((id, written)));
        let scope = Scope { rule: id, arguments, role, attribute };
        if role == Role::Transparent {
            self.transparent_body(written, &scope, used_at);
        } else {
            self.unresolved.push_back((definition, scope));
        }
        id
    }

    /// Its type is that of its body, so that cannot wait.
    fn transparent_body(&mut self, written: &ast::Rule, scope: &Scope, used_at: Span) {
        if self.transparent.len() >= limits::ELEMENT_DEPTH {
            let what = "parameterised rules without a type of their own within one another";
            self.past_limit(used_at, limits::ELEMENT_DEPTH, what);
        }
        if !self.is_past_limit {
            self.transparent.push(scope.rule);
            self.body(written, scope);
            self.transparent.pop();
            let rule = &mut self.grammar.rules[scope.rule];
            rule.ty = rule.alternatives[0].ty;
        }
    }

    fn unshown_parts(&self, element: &Element) -> Vec<Span> {
        let groups = element.descendants().into_iter().filter_map(|element| match &element.kind {
            ElementKind::Group(alternatives) => Some(alternatives),
            _ => None,
        });
        let predicates =
            groups.flatten().filter_map(|each| Some(self.grammar.predicates[each.predicate?].span));
        let dropped = element
            .descendants()
            .into_iter()
            .filter(|each| each.is_dropped || each.is_marked())
            .map(|each| each.span);
        predicates.chain(dropped).collect()
    }

    fn is_rule_or_token(&self, name: &Name) -> bool {
        self.definitions.contains_key(name.text.as_str()) || self.tokens.named.contains_key(&name.text)
    }

    fn check_start_modes(&mut self) {
        for &(_, span) in self.start_modes.iter().filter(|(rule, _)| !self.grammar.entries.contains(rule)) {
            self.report
                .add(Problem::new(Code::Attribute, span, "only an entry point can start in a mode").help(
                    "make the rule `pub`; within an input, a token with `#[push(mode)]` enters a mode",
                ));
        }
    }

    fn check_size(&mut self, ty: TypeId, span: Span) {
        if self.grammar.types.size(ty) > limits::TYPE_TOKENS {
            self.past_limit(span, limits::TYPE_TOKENS, "parts in the type of this value");
        }
    }

    fn past_limit(&mut self, span: Span, limit: usize, what: &str) {
        if !std::mem::replace(&mut self.is_past_limit, true) {
            self.report.add(Problem::limit(span, limit, what));
        }
    }

    fn check_parameterised(&mut self, rule: &ast::Rule) {
        if rule.is_pub {
            let problem =
                Problem::new(Code::Arguments, rule.name.span, "an entry point cannot have parameters");
            self.report.add(problem.help("make a `pub` rule that uses this one with arguments"));
        }
        let mut parameters = FxHashMap::default();
        for parameter in &rule.parameters {
            if let Some(first) = parameters.insert(&parameter.text, parameter.span) {
                self.report.add(duplicate_name(parameter, first));
            }
        }
        let prefix = format!("{}<", rule.name.text);
        let next = self.instances.range(Instance { name: prefix.clone(), ..Instance::default() }..).next();
        if self.is_past_limit || next.is_some_and(|(instance, _)| instance.name.starts_with(&prefix)) {
            return;
        }
        if rule.name.span.file == FileId(0) && !self.report.has_errors() {
            self.report.add(super::checks::unreachable(&rule.name.text, rule.name.span));
        }
        let mut work: Vec<&ast::Element> = rule.alternatives.iter().flat_map(|each| &each.elements).collect();
        while let Some(element) = work.pop() {
            work.extend(element.kind.children());
            let ast::ElementKind::Name(name, _) = &element.kind else { continue };
            if !parameters.contains_key(&name.text) && !self.is_rule_or_token(name) {
                self.undefined(name, &[]);
            }
        }
    }
}
