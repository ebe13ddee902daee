//! Regains sentences that `#[try]` loses. ANTLR takes the first choice that leads to a parse of the whole input, and a scan
//! sees only the choice and one more token. Two changes let it see more:
//!
//! ```text
//! a = x #[try] y? z;     becomes   a = x a_rest;   #[hidden] a_rest = #[try] y z | z;
//! a = #[try] x | x y;    becomes   a = #[try] x y | x;
//! ```

use super::ast::{Alternative, Count, Element, Grammar, Kind, Preference, Rule};
use super::write::show_element;
use crate::front::grammar::{self as resolved, ElementKind};
use crate::support::diagnostic::Report;
use crate::support::source::Span;
use crate::support::unique::Unique;
use crate::tools::import::draft::{Comment, excerpt, note};
use crate::tools::import::settle::Attempt;
use rustc_hash::{FxHashMap, FxHashSet};

/// How often to try. Each round analyses the whole grammar again.
pub fn rounds(grammar: &Grammar) -> usize {
    const LARGE: usize = 1_200;
    if grammar.rules.iter().flat_map(Rule::elements).count() > LARGE { 1 } else { 3 }
}

/// Also takes over the attempt's attributes, so that the next one need not find them again. Says whether it has changed more.
pub fn rearrange(grammar: &mut Grammar, attempt: &Attempt<'_>, report: &mut Report) -> bool {
    let losing: FxHashSet<Span> = attempt.losses().filter_map(|loss| loss.span()).collect();
    if losing.is_empty() {
        return false;
    }
    let Some(settled) = attempt.grammar() else { return false };
    grammar.lookahead = settled.options.lookahead_span.map(|_| match settled.options.any_lookahead {
        true => "\"any\"".to_owned(),
        false => settled.options.lookahead.to_string(),
    });
    let by_name: FxHashMap<&str, &resolved::Rule> =
        settled.rules.iter().map(|rule| (rule.name.as_str(), rule)).collect();
    let mut has_changed = false;
    for mut rule in std::mem::take(&mut grammar.rules) {
        let mut arranger = Arranger {
            rule: rule.name.text.clone(),
            losing: &losing,
            names: &mut grammar.names,
            report,
            helpers: Vec::new(),
            notes: Vec::new(),
            has_changed: false,
        };
        if let Some(settled) = by_name.get(rule.name.text.as_str()) {
            arranger.choice(&mut rule.alternatives, &settled.alternatives);
        }
        has_changed |= arranger.has_changed;
        rule.comments.after.append(&mut arranger.notes);
        grammar.rules.push(rule);
        grammar.rules.append(&mut arranger.helpers);
    }
    has_changed
}

struct Arranger<'a> {
    rule: String,
    /// The attributes that lose a sentence.
    losing: &'a FxHashSet<Span>,
    names: &'a mut Unique,
    report: &'a mut Report,
    helpers: Vec<Rule>,
    notes: Vec<Comment>,
    has_changed: bool,
}

fn preference(prefer: Option<Span>, tried: Option<Span>) -> Option<Preference> {
    tried.map(|_| Preference::Try).or(prefer.map(|_| Preference::Prefer))
}

impl Arranger<'_> {
    fn loses(&self, prefer: Option<Span>, tried: Option<Span>) -> bool {
        tried.or(prefer).is_some_and(|span| self.losing.contains(&span))
    }

    fn choice(&mut self, alternatives: &mut [Alternative], settled: &[resolved::Alternative]) {
        let texts = |alternative: &Alternative| -> Vec<String> {
            alternative
                .elements
                .iter()
                .map(|element| show_element(&Element { label: None, ..element.clone() }))
                .collect()
        };
        let written: Vec<Vec<String>> = alternatives.iter().map(texts).collect();
        for (alternative, settled) in alternatives.iter_mut().zip(settled) {
            alternative.preference = preference(settled.prefer, settled.tried);
            self.sequence(alternative, settled);
        }
        if settled.iter().any(|each| self.loses(each.prefer, each.tried)) {
            self.put_longer_first(alternatives, written);
        }
    }

    /// `written` has the text of each element.
    fn put_longer_first(&mut self, alternatives: &mut [Alternative], mut written: Vec<Vec<String>>) {
        for longer in 0..alternatives.len() {
            let is_start = |index: &usize| {
                written[*index].len() < written[longer].len()
                    && written[longer].starts_with(&written[*index])
                    && alternatives[*index].preference.is_some()
            };
            let Some(shorter) = (0..longer).find(is_start) else { continue };
            let text = excerpt(&written[longer].join(" "));
            let message = format!(
                "`{text}` now stands before an alternative that is its start, so it wins where both fit"
            );
            self.notes.push(note(self.report, alternatives[longer].span, message));
            alternatives[longer].preference = Some(Preference::Try);
            alternatives[shorter..=longer].rotate_right(1);
            written[shorter..=longer].rotate_right(1);
            self.has_changed = true;
        }
    }

    fn sequence(&mut self, alternative: &mut Alternative, settled: &resolved::Alternative) {
        for (element, settled) in alternative.elements.iter_mut().zip(&settled.elements) {
            self.element(element, settled);
        }
        for (at, element) in settled.elements.iter().enumerate().rev() {
            let ElementKind::Repeat(repeat) = &element.kind else { continue };
            let has_rest = at + 1 < alternative.elements.len();
            // An operator's last operand has to stay in its rule.
            if repeat.count == Count::Optional
                && self.loses(repeat.prefer, repeat.tried)
                && has_rest
                && alternative.level.is_none()
            {
                self.write_out(&mut alternative.elements, at);
            }
        }
    }

    fn element(&mut self, element: &mut Element, settled: &resolved::Element) {
        match (&mut element.kind, &settled.kind) {
            (Kind::Group(alternatives) | Kind::Text(alternatives), ElementKind::Group(settled)) => {
                self.choice(alternatives, settled)
            }
            (_, ElementKind::Text(inner)) => self.element(element, inner),
            (Kind::Repeat(repeat), ElementKind::Repeat(settled)) => {
                repeat.preference = preference(settled.prefer, settled.tried);
                self.element(&mut repeat.item, &settled.item);
            }
            _ => {}
        }
    }

    /// Moves the option at `at`, and all after it, into a rule with one alternative that has it and one that has not.
    fn write_out(&mut self, elements: &mut Vec<Element>, at: usize) {
        let rest = elements.split_off(at + 1);
        let Some(Element { label, kind: Kind::Repeat(option), span }) = elements.pop() else { return };
        let mut taken = match option.item {
            Element { kind: Kind::Group(mut only), .. } if only.len() == 1 => only.remove(0).elements,
            item => vec![Element { label: label.filter(|_| item.literal().is_none()), ..item }],
        };
        taken.extend(rest.iter().cloned());
        let named = |name: &str, elements| Alternative {
            name: Some(name.to_owned()),
            ..Alternative::new(elements, span)
        };
        let alternatives = vec![
            Alternative { preference: Some(Preference::Try), ..named("With", taken) },
            named("Without", rest),
        ];
        let name = self.names.fresh(&format!("{}_rest", self.rule));
        self.helpers.push(Rule { is_multiline: true, ..Rule::helper(name.clone(), alternatives, span) });
        elements.push(Element::new(Kind::Name(name), span));
        self.has_changed = true;
    }
}
