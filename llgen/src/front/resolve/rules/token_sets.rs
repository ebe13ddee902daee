//! The elements that name a set of tokens: `~x` for all others, and `DOC*` for skips.

use super::{Resolver, Scope};
use crate::front::grammar::{Alternative, Element, ElementKind, Token};
use crate::front::syntax::ast;
use crate::support::bnf::TokenId;
use crate::support::diagnostic::{Code, Problem};
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;

impl Resolver<'_> {
    /// `span` is that of the whole element.
    pub(super) fn any_but(&mut self, written: &ast::Element, span: Span, scope: &Scope) -> ElementKind {
        let operand = self.element(written, scope);
        let mut excluded = Vec::new();
        if let Err(other) = add_tokens(&operand, &mut excluded) {
            self.report.add(
                Problem::new(Code::Unsupported, other, "`~` takes only single tokens")
                    .help("write a token, or a group of them such as `~(\"(\" | \")\")`; elements follow one another without any sign"),
            );
        }
        // A contextual token would take the text of the others here.
        let is_ordinary = |token: &Token| {
            (token.literal.is_some() || token.pattern.is_some()) && !token.is_skip && !token.is_contextual
        };
        let others = self
            .grammar
            .tokens
            .entries()
            .filter(|&(id, token)| is_ordinary(token) && !excluded.contains(&id));
        let mut tokens: Vec<TokenId> = others.map(|(id, _)| id).collect();
        if tokens.is_empty() {
            self.report.add(
                Problem::new(Code::Unproductive, span, "no token is left for this `~`")
                    .help("declare the tokens that it should take"),
            );
            tokens.push(TokenId::INVALID);
        }
        self.spend(tokens.len(), span);
        ElementKind::AnyBut { excluded, tokens }
    }

    /// The skips, if the element is the name of one, or a choice of such names.
    pub(super) fn skips(&self, written: &ast::Element, scope: &Scope) -> Option<Vec<TokenId>> {
        match &written.kind {
            _ if written.label.is_some() || !written.attributes.is_empty() => None,
            ast::ElementKind::Name(name, arguments) if arguments.is_empty() => {
                let is_parameter = scope.argument(name).is_some();
                let &token = self.tokens.named.get(&name.text).filter(|_| !is_parameter)?;
                self.grammar.tokens[token].is_skip.then(|| vec![token])
            }
            ast::ElementKind::Group(alternatives) => {
                let choices = alternatives.iter().map(|each| match &each.elements[..] {
                    [only]
                        if each.attributes.is_empty()
                            && each.predicate.is_none()
                            && each.action.is_none() =>
                    {
                        self.skips(only, scope)
                    }
                    _ => None,
                });
                Some(choices.collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        }
    }

    pub(super) fn comments(&mut self, skips: Vec<TokenId>) -> ElementKind {
        let skips = sorted_unique(skips);
        let known = self.grammar.comments.ids().find(|&id| self.grammar.comments[id] == skips);
        ElementKind::Comments(known.unwrap_or_else(|| self.grammar.comments.push(skips)))
    }

    /// `DOC*` is no choice, so `#[prefer]` or `#[try]` before it, at the start of an alternative, is that one's alone.
    pub(super) fn without_choice_on_comments(
        &self,
        written: &ast::Alternative,
        scope: &Scope,
    ) -> Option<ast::Alternative> {
        let first = written
            .elements
            .first()
            .filter(|first| !first.attributes.is_empty() && written.predicate.is_none())?;
        let ast::ElementKind::Repeat { item, .. } = &first.kind else { return None };
        self.skips(item, scope)?;
        let mut changed = written.clone();
        let choices = changed.elements[0]
            .attributes
            .extract_if(.., |each| matches!(each.name.text.as_str(), "prefer" | "try"));
        changed.attributes.extend(choices.filter(|each| each.name.text == "prefer"));
        Some(changed)
    }
}

/// Fails with the place of a part that is more than one token.
fn add_tokens(element: &Element, tokens: &mut Vec<TokenId>) -> Result<(), Span> {
    match &element.kind {
        ElementKind::Empty => {}
        ElementKind::Token(token) => tokens.push(*token),
        ElementKind::Literal(all) | ElementKind::AnyBut { tokens: all, .. } => tokens.extend(all),
        ElementKind::Group(alternatives) => {
            for alternative in alternatives {
                match alternative {
                    Alternative {
                        elements, predicate: None, prefer: None, tried: None, scope: None, ..
                    } if elements.len() == 1 && elements[0].marks.is_empty() => {
                        add_tokens(&elements[0], tokens)?
                    }
                    _ => return Err(alternative.span),
                }
            }
        }
        _ => return Err(element.span),
    }
    Ok(())
}
