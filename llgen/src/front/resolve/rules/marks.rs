//! The attributes for names, scopes, colours, outlines and layout.

use super::Resolver;
use crate::front::grammar::{Alternative, Element, ElementKind, Layout, Marks, Naming};
use crate::front::resolve::attributes::Attributes;
use crate::front::resolve::{editor, namespaces};
use crate::front::syntax::ast::Name;
use crate::support::diagnostic::{Code, Problem};
use crate::support::source::Span;

/// `#[scope]`, or `#[scope(label)]`.
pub type ScopeAttribute = (Option<Name>, Span);

impl Resolver<'_> {
    /// Gives `element` the marks among its attributes.
    pub(super) fn mark(&mut self, element: &mut Element, attributes: &mut Attributes<'_>) {
        let mut namespace = |name: &Name| namespaces::named(self.grammar, name, self.report);
        let found = [
            attributes.name("defines").map(|(name, span)| (namespace(&name).map(Naming::Defines), span)),
            attributes.name("binds").map(|(name, span)| (namespace(&name).map(Naming::Binds), span)),
            (attributes.names("refers")).map(|(names, span)| {
                (Some(Naming::Refers(names.iter().filter_map(&mut namespace).collect())), span)
            }),
            attributes.flag("imports").map(|span| (Some(Naming::Imports), span)),
        ];
        let naming = attributes.one_of(found);
        let path = attributes.flag("path");
        let refusal = match (&naming, path) {
            (None | Some((Some(Naming::Imports), _)), Some(span)) => Some((
                span,
                "a path is made of names",
                "write `#[refers(...)]` or `#[defines(...)]` beside it",
            )),
            (_, Some(span)) if element.list().is_none() => Some((
                span,
                "`path` needs a list",
                "put it on the list of names itself: `#[path] NAME ++ \".\"`",
            )),
            (Some((_, span)), _) if !has_symbols(element) => Some((
                *span,
                "this element reads no token",
                "put the attribute on the token or the rule that is the name",
            )),
            _ => None,
        };
        if let Some((span, message, help)) = refusal {
            self.report.add(Problem::new(Code::Attribute, span, message).help(help));
        }
        element.marks = Marks {
            symbol: editor::read(attributes, "symbol", &editor::SYMBOL_KINDS, self.report),
            highlight: editor::read(attributes, "highlight", &editor::TOKEN_TYPES, self.report),
            naming: naming.and_then(|(naming, span)| Some((naming?, span))),
            is_path: path.is_some(),
            names_scope: false,
            layout: self.layout(element, attributes),
        };
    }

    fn layout(&mut self, element: &Element, attributes: &mut Attributes<'_>) -> Layout {
        let [line, indent, tight, spaced] =
            ["line", "indent", "tight", "spaced"].map(|name| attributes.flag(name));
        if let Some(span) = line.or(indent).or(tight).or(spaced).filter(|_| !has_symbols(element)) {
            let problem = Problem::new(Code::Attribute, span, "this element reads no token");
            self.report.add(problem.help("put the attribute on the next one; comments keep their own lines"));
        }
        let spacing = attributes.one_of([tight.map(|span| (false, span)), spaced.map(|span| (true, span))]);
        Layout {
            starts_line: line.is_some(),
            is_indented: indent.is_some(),
            is_spaced: spacing.map(|(is_spaced, _)| is_spaced),
        }
    }

    /// Makes the alternative a scope. Tells whether it has the label that is asked for.
    pub(super) fn make_scope(
        &mut self,
        alternative: &mut Alternative,
        (label, span): &ScopeAttribute,
    ) -> bool {
        alternative.scope = Some(*span);
        let Some(label) = label else { return true };
        let has_label = |element: &&mut Element| element.tree_label.as_ref() == Some(&label.text);
        let Some(named) = alternative.elements.iter_mut().find(has_label) else { return false };
        let mut defines = false;
        named.for_each_mut(&mut |element| {
            element.marks.names_scope = element.marks.defined().is_some();
            defines |= element.marks.names_scope;
        });
        if !defines && !self.report.has(Code::Undefined) {
            self.report.add(
                Problem::new(
                    Code::Attribute,
                    label.span,
                    format!("`{}` defines no name for the scope", label.text),
                )
                .also(named.span, "")
                .help(
                    "put `#[defines(...)]` on that element, or write `#[scope]` for a scope without a name",
                ),
            );
        }
        true
    }

    pub(super) fn refuse_scope_label(&mut self, (label, _): &ScopeAttribute, alternatives: &[Alternative]) {
        let Some(Name { text, span }) = label else { return };
        let labels =
            alternatives.iter().flat_map(|each| &each.elements).filter_map(|each| each.tree_label.as_deref());
        let problem = Problem::new(Code::Label, *span, format!("no element here has the label `{text}`"));
        self.report.add(problem.suggest(
            text,
            labels,
            &format!("write `{text}:` before the name, outside any group"),
        ));
    }
}

fn has_symbols(element: &Element) -> bool {
    let is_symbol = |inner: &Element| {
        inner.children().is_empty() && !matches!(inner.kind, ElementKind::Empty | ElementKind::Comments(_))
    };
    element.descendants().into_iter().any(is_symbol)
}
