//! Elements: what their names mean, and the types of their values.

use super::alternatives::Parent;
use super::{Resolver, Scope};
use crate::front::grammar::{Count, Element, ElementKind, Marks, Repeat, Rust, Token, Type, TypeId};
use crate::front::resolve::attributes::Attributes;
use crate::front::resolve::derived::Role;
use crate::front::syntax::POSITION_HELP;
use crate::front::syntax::ast::{self, Name};
use crate::support::bnf::TokenId;
use crate::support::diagnostic::{Code, Problem};
use crate::support::limits;
use crate::support::source::Span;

impl Resolver<'_> {
    /// The element without its label, which the alternative checks and adds.
    pub(super) fn element(&mut self, written: &ast::Element, scope: &Scope) -> Element {
        self.spend(1, written.span);
        if let ast::ElementKind::Group(alternatives) = &written.kind {
            self.count_alternatives(alternatives);
        }
        let mut attributes = Attributes::new(&written.attributes, Code::Attribute);
        let kind = match &written.kind {
            _ if self.is_past_limit => ElementKind::Empty,
            ast::ElementKind::Literal(literal) => {
                let tokens = self.tokens.spelled(literal);
                match tokens.as_slice() {
                    [token] if literal.is_regex => ElementKind::Token(*token),
                    _ => ElementKind::Literal(tokens),
                }
            }
            ast::ElementKind::Name(name, arguments) => self.name(name, arguments, written, scope),
            ast::ElementKind::Empty => ElementKind::Empty,
            ast::ElementKind::Group(alternatives) => ElementKind::Group(
                alternatives.iter().map(|each| self.alternative(each, scope, Parent::Group)).collect(),
            ),
            ast::ElementKind::AnyBut(inner) => self.any_but(inner, written.span, scope),
            ast::ElementKind::Repeat { item, count, separator } => {
                match self.skips(item, scope).filter(|_| *count == Count::Any && separator.is_none()) {
                    Some(skips) => self.comments(skips),
                    None => {
                        let item = self.element(item, scope);
                        let (prefer, tried) = attributes.prefer_and_try();
                        let separator = separator.as_ref().map(|separator| self.element(separator, scope));
                        ElementKind::Repeat(Box::new(Repeat {
                            item,
                            count: *count,
                            separator,
                            prefer,
                            tried,
                        }))
                    }
                }
            }
            ast::ElementKind::Text(inner) => ElementKind::Text(Box::new(self.element(inner, scope))),
            ast::ElementKind::Spanned(inner) => {
                self.refuse_position(inner, scope);
                ElementKind::Spanned(Box::new(self.element(inner, scope)))
            }
        };
        let ty = self.type_of(&kind);
        self.check_size(ty, written.span);
        let extent = written.label.as_ref().map_or(written.span, |label| label.span.to(written.span));
        let origin = match &written.kind {
            ast::ElementKind::Name(name, _) => {
                scope.argument(name).map_or(written.span, |argument| argument.origin)
            }
            _ => written.span,
        };
        let is_dropped =
            scope.role != Role::Plain && written.label.as_ref().is_some_and(|label| label.name.text == "_");
        let mut element = Element {
            doc: attributes.doc(),
            label: None,
            tree_label: None,
            is_dropped,
            marks: Marks::default(),
            kind,
            ty,
            span: written.span,
            origin,
            extent,
        };
        if !self.is_past_limit {
            self.mark(&mut element, &mut attributes);
            attributes.finish(self.report);
        }
        element
    }

    pub(super) fn spend(&mut self, elements: usize, span: Span) {
        self.elements += elements;
        if self.elements > limits::ELEMENTS {
            self.past_limit(span, limits::ELEMENTS, "elements in the grammar's rules");
        }
    }

    fn name(
        &mut self,
        name: &Name,
        arguments: &[ast::Element],
        written: &ast::Element,
        scope: &Scope,
    ) -> ElementKind {
        let bound = scope.argument(name);
        let definition = self.definitions.get(name.text.as_str()).copied().filter(|_| bound.is_none());
        let token = self.tokens.named.get(&name.text);
        if bound.is_none() && definition.is_none() && token.is_none() {
            return ElementKind::Token(self.undefined(name, &scope.arguments));
        }
        let wanted = definition.map_or(0, |definition| definition.rule.parameters.len());
        if wanted != arguments.len() {
            let message =
                format!("`{}` takes {wanted} argument{}", name.text, if wanted == 1 { "" } else { "s" });
            let problem = Problem::new(Code::Arguments, written.span, message)
                .label(format!("{} given", arguments.len()));
            self.report.add(match definition.filter(|_| wanted > 0) {
                Some(definition) => {
                    let parameters: Vec<&str> =
                        definition.rule.parameters.iter().map(|p| p.text.as_str()).collect();
                    problem.help(format!("use it as `{}<{}>`", name.text, parameters.join(", ")))
                }
                None => problem.help("drop the arguments; a label is written `name:element`"),
            });
            return ElementKind::Token(self.stand_in(name));
        }
        match (bound, definition, token) {
            (Some(argument), ..) => {
                self.spend(argument.descendants().len(), written.span);
                if height(argument) > limits::ELEMENT_DEPTH {
                    self.past_limit(
                        written.span,
                        limits::ELEMENT_DEPTH,
                        "elements within one another in this argument",
                    );
                }
                argument.kind.clone()
            }
            (_, Some(definition), _) => {
                let arguments = arguments.iter().map(|argument| self.element(argument, scope)).collect();
                ElementKind::Rule(self.instance(definition, arguments, written.span))
            }
            (.., Some(&token)) if self.grammar.tokens[token].is_skip => {
                self.report.add(
                    Problem::new(
                        Code::Unsupported,
                        name.span,
                        format!("`{}` is a skip, which no rule reads", name.text),
                    )
                    .also(self.grammar.tokens[token].span, "")
                    .help(format!(
                        "for the texts of those that stand here, write `{}*`; or declare it with `token`",
                        name.text
                    )),
                );
                ElementKind::Token(self.stand_in(name))
            }
            (.., token) => ElementKind::Token(token.copied().unwrap_or(TokenId::INVALID)),
        }
    }

    pub(super) fn undefined(&mut self, name: &Name, arguments: &[(String, Element)]) -> TokenId {
        if !self.undefined.contains_key(&name.text) && !self.report.is_full() {
            let problem = Problem::new(Code::Undefined, name.span, format!("`{}` is not defined", name.text));
            let known = self.definitions.keys().copied().chain(self.tokens.named.keys().map(String::as_str));
            let known = known.chain(arguments.iter().map(|(parameter, _)| parameter.as_str()));
            let is_pattern = self.grammar.patterns.iter().any(|(pattern, _)| pattern.text == name.text);
            self.report.add(match name.text.as_str() {
                "ε" | "ϵ" | "λ" | "epsilon" | "eps" | "empty" => {
                    problem.help("write `()` to match nothing")
                }
                "EOF" | "EOI" | "SOI" => problem.help("drop it: an entry point always reads the whole input"),
                "NEWLINE" => problem.help("write `#![lines]` at the top of the grammar, which declares it"),
                "INDENT" | "DEDENT" => {
                    problem.help("write `#![indentation]` at the top of the grammar, which declares it")
                }
                text if is_pattern => {
                    problem.help(format!("a pattern is part of a regex: write `r\"(?&{text})\"`"))
                }
                text => problem.suggest(
                    text,
                    known,
                    &format!("define it as a rule or a token, or write `\"{text}\"` for that text"),
                ),
            });
        }
        self.stand_in(name)
    }

    /// LALRPOP's `@L` and `@R`, which read as the span of a rule with that name.
    fn refuse_position(&mut self, spanned: &ast::Element, scope: &Scope) {
        let ast::ElementKind::Name(name, _) = &spanned.kind else { return };
        let is_defined = self.is_rule_or_token(name) || scope.argument(name).is_some();
        if matches!(name.text.as_str(), "L" | "R") && !is_defined && !self.undefined.contains_key(&name.text)
        {
            let message = format!("`{0}` is not defined, and `@{0}` is no position", name.text);
            self.report.add(Problem::new(Code::Undefined, name.span, message).help(POSITION_HELP));
            self.stand_in(name);
        }
    }

    fn stand_in(&mut self, name: &Name) -> TokenId {
        *self.undefined.entry(name.text.clone()).or_insert_with(|| {
            let ty = self.grammar.types.rust(&Rust::empty(name.span), "_".to_owned(), Vec::new());
            self.grammar.tokens.push(Token { name: Some(name.text.clone()), ty, ..Token::blank(name.span) })
        })
    }

    fn type_of(&mut self, kind: &ElementKind) -> TypeId {
        let types = &mut self.grammar.types;
        match kind {
            ElementKind::Token(token) => self.grammar.tokens[*token].ty,
            ElementKind::Literal(_) | ElementKind::AnyBut { .. } | ElementKind::Text(_) => TypeId::TEXT,
            ElementKind::Comments(_) => types.intern(Type::List(TypeId::TEXT)),
            ElementKind::Rule(rule) => self.grammar.rules[*rule].ty,
            ElementKind::Empty => TypeId::UNIT,
            // Where the value is used, a check makes sure that the other alternatives agree.
            ElementKind::Group(alternatives) => alternatives[0].ty,
            ElementKind::Repeat(repeat) if repeat.count == Count::Optional => {
                types.intern(Type::Option(repeat.item.ty))
            }
            ElementKind::Repeat(repeat) => types.intern(Type::List(repeat.item.ty)),
            ElementKind::Spanned(inner) => types.intern(Type::Spanned(inner.ty)),
        }
    }
}

fn height(element: &Element) -> usize {
    element.children().into_iter().map(height).max().unwrap_or(0) + 1
}
