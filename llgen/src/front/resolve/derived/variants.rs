//! A rule's variants, and the actions that build them.

use super::{Field, Form, Node, Variant, fields, names};
use crate::front::grammar::{Action, ActionId, Element, Grammar, Label, Rust, Type, TypeId};
use crate::front::resolve::duplicates::duplicate;
use crate::front::syntax::ast;
use crate::support::bnf::RuleId;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::source::Span;
use rustc_hash::FxHashMap;

/// The variant for `#[recover]`.
const ERROR: &str = "Error";

struct Builder<'a> {
    grammar: &'a mut Grammar,
    report: &'a mut Report,
    rule: RuleId,
    form: Form,
    variants: Vec<Variant>,
    /// By name: the index in `variants`, and whether `=> Name` gave it.
    known: FxHashMap<String, (usize, bool)>,
}

pub fn of_rule(rule: RuleId, written: &ast::Rule, grammar: &mut Grammar, report: &mut Report) -> Node {
    let (recoveries, alternatives): (Vec<_>, Vec<_>) =
        written.alternatives.iter().partition(|each| each.is_recovery());
    let mut elements = alternatives.iter().flat_map(|each| &each.elements);
    let form = if recoveries.is_empty()
        && elements.all(|element| element.named_label().is_none())
        && grammar.rules[rule].elements().any(|element| names::text_of(grammar, element).is_some())
        && grammar.rules[rule]
            .alternatives
            .iter()
            .flat_map(|each| &each.elements)
            .all(Element::is_punctuation)
    {
        Form::Literals
    } else if matches!(&written.alternatives[..], [only] if only.name.is_none() && !only.is_recovery()) {
        Form::Struct
    } else {
        Form::Enum
    };
    let mut builder =
        Builder { grammar, report, rule, form, variants: Vec::new(), known: FxHashMap::default() };
    alternatives.iter().enumerate().for_each(|(index, each)| builder.alternative(index, each));
    builder.recovery(&recoveries);
    let variants = builder.variants;
    let name = match grammar.types.get(grammar.rules[rule].ty) {
        Type::Derived(_, name) => name.clone(),
        _ => String::new(),
    };
    Node { name, form, variants, borrows: false }
}

impl Builder<'_> {
    fn alternative(&mut self, index: usize, written: &ast::Alternative) {
        let grammar = &*self.grammar;
        let rule = &self.grammar.rules[self.rule];
        let elements = rule.alternatives[index].elements.as_slice();
        let is_labelled = written.elements.iter().any(|element| element.named_label().is_some());
        let mut values = elements.iter().filter(|element| !element.is_punctuation());
        let only_value = values.next().filter(|_| values.next().is_none() && !is_labelled);
        let given = written.name.as_ref().map(|name| names::unreserved(name.text.clone()));
        if let Some(name) = written.name.as_ref().filter(|name| !names::is_identifier(&name.text)) {
            let problem = Problem::new(Code::DerivedName, name.span, "this is no name for a variant");
            self.report.add(problem.help("start it with a letter"));
        }
        let leading = names::after_leading_keyword(grammar, elements);
        if only_value.is_some_and(|value| value.ty == rule.ty) && given.is_none() && leading.is_none() {
            return self.pass_on(index);
        }

        let is_tuple = self.form == Form::Enum
            && !is_labelled
            && (elements.len() == 1 || elements.iter().all(Element::is_punctuation));
        let (positions, mut fields): (Vec<usize>, Vec<Field>) =
            fields::of_alternative(grammar, (elements, written), is_tuple, self.report).into_iter().unzip();
        let after_value = || names::variant(&names::of_value(grammar, only_value?)?);
        let name =
            given.or_else(|| names::after_only_element(grammar, elements)).or(leading).or_else(after_value);
        let Some(name) = name.or((self.form == Form::Struct).then(String::new)) else {
            let reason = match is_labelled {
                true => "only a leading keyword gives one to an alternative that has labels",
                false => "only a leading keyword, or a single rule or token, gives one",
            };
            self.report.add(
                Problem::new(Code::DerivedName, written.span, "the variant for this alternative has no name")
                    .note(reason)
                    .help(format!(
                        "write `=> Name` after it; or, if the rule needs no type, `{}: () =`",
                        rule.name
                    )),
            );
            // Avoids a second error, that the alternative's type is not the rule's.
            let rule = &mut self.grammar.rules[self.rule];
            rule.alternatives[index].ty = rule.ty;
            return;
        };
        let mut doc = fields::doc(&written.attributes);
        // The comment before the first element of a struct is about that field.
        if let (Form::Struct, Some(0), false) = (self.form, positions.first(), doc.is_empty()) {
            fields[0].doc = std::mem::take(&mut doc);
        }
        doc.extend(doc.first().map(|_| String::new()));
        doc.push(fields::code(&grammar.show_elements(&rule.alternatives[index])));

        let labels = fields.iter().map(|field| {
            let name = ast::Name { text: field.name.clone(), span: field.span };
            Label { name, is_mut: false, span: field.span }
        });
        let labels: Vec<(Label, TypeId)> = labels.zip(positions.iter().map(|&at| elements[at].ty)).collect();
        let variant = Variant {
            name,
            doc,
            fields,
            is_tuple,
            has_span: true,
            stack: None,
            inline_stack: None,
            span: written.span,
        };
        let variant = self.add(variant, written.name.is_some());
        let action = self.action(variant, labels.clone(), written.span);
        let alternative = &mut self.grammar.rules[self.rule].alternatives[index];
        alternative.action = Some(action);
        positions
            .into_iter()
            .zip(labels)
            .for_each(|(at, (label, _))| alternative.elements[at].label = Some(label));
    }

    /// For an alternative such as `"(" expr ")"`, which builds no variant and returns its operand's value.
    fn pass_on(&mut self, index: usize) {
        let rule = &mut self.grammar.rules[self.rule];
        let alternative = &mut rule.alternatives[index];
        alternative.elements.iter_mut().for_each(|element| element.is_dropped = element.is_punctuation());
        alternative.ty = rule.ty;
        let alternative = &self.grammar.rules[self.rule].alternatives[index];
        let text = |element: &Element| names::text_of(self.grammar, element);
        let varies = |element: &Element| {
            text(element).is_none()
                && element.is_dropped
                && element.descendants().into_iter().any(|part| text(part).is_some())
        };
        // Two different literals around the operand are taken for brackets. Anything else may be an operator.
        if let [first, .., last] = alternative.elements.as_slice()
            && (first.is_dropped != last.is_dropped
                || text(first).is_some() && text(first) == text(last)
                || alternative.elements.iter().any(varies))
        {
            self.report.add(
                Problem::new(Code::LostInTree, alternative.span, "this operator leaves no trace in the tree")
                    .note("like brackets, it passes on the value of its operand")
                    .help("write `=> Name` after it"),
            );
        }
    }

    /// Gives the index of the variant, which may be an earlier one of the same name.
    fn add(&mut self, variant: Variant, is_named: bool) -> usize {
        let Some(&(index, is_first_named)) = self.known.get(&variant.name) else {
            self.known.insert(variant.name.clone(), (self.variants.len(), is_named));
            self.variants.push(variant);
            return self.variants.len() - 1;
        };
        let first = &mut self.variants[index];
        let name = &variant.name;
        let has = |field: &Field| {
            first.fields.iter().any(|own| (&own.name, &own.shape) == (&field.name, &field.shape))
        };
        if (first.is_tuple, first.fields.len()) != (variant.is_tuple, variant.fields.len())
            || !variant.fields.iter().all(has)
        {
            self.report.add(
                Problem::new(
                    Code::DerivedName,
                    variant.span,
                    format!("two variants with different fields would be called `{name}`"),
                )
                .also(first.span, "the other one")
                .help("write `=> Name` after one of them, or give both the same fields"),
            );
        } else if !is_named && !is_first_named {
            self.report.add(
                Problem::new(Code::LostInTree, variant.span, "the tree cannot tell these alternatives apart")
                    .label(format!("this gives `{name}`"))
                    .also(first.span, "and so does this")
                    .help(format!("write `=> Name` after one of them; if you mean that, write `=> {name}`")),
            );
        }
        first.doc.extend([String::new()].into_iter().chain(variant.doc));
        index
    }

    fn recovery(&mut self, recoveries: &[&ast::Alternative]) {
        let Some(written) = recoveries.first() else { return };
        if let Some(second) = recoveries.get(1) {
            self.report.add(duplicate("the rule's `#[recover]`", second.span, written.span));
        }
        if let Some(&(index, _)) = self.known.get(ERROR) {
            self.report.add(
                Problem::new(
                    Code::DerivedName,
                    self.variants[index].span,
                    "two variants would be called `Error`",
                )
                .also(written.span, "this gives the other one")
                .help("give it another name with `=> Name`"),
            );
        }
        let own = fields::doc(&written.attributes);
        let doc = if own.is_empty() {
            vec!["Text with a mistake, which recovery passed over.".to_owned()]
        } else {
            own
        };
        let span = written.span;
        self.variants.push(Variant {
            name: ERROR.to_owned(),
            doc,
            fields: Vec::new(),
            is_tuple: true,
            has_span: true,
            stack: None,
            inline_stack: None,
            span,
        });
        self.grammar.rules[self.rule].recover = Some(self.action(self.variants.len() - 1, Vec::new(), span));
    }

    fn action(&mut self, variant: usize, labels: Vec<(Label, TypeId)>, span: Span) -> ActionId {
        self.grammar.actions.push(Action {
            code: Rust::empty(span),
            rule: self.rule,
            labels,
            error: None,
            uses_span: true,
            can_fail: false,
            builds: Some(variant),
        })
    }
}
