//! Edits that add and remove `#[prefer]` and `#[try]`.

use super::edits::{Edited, attribute_place, for_each_alternative, repeat_of};
use super::text::shortened;
use crate::front::grammar::{Alternative, Count, Element, ElementKind, Grammar, TypeId};
use crate::support::diagnostic::listed;
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;

/// A message shows this many choices.
const MOST_SHOWN: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attribute {
    Prefer,
    Try,
}

/// An alternative, or else an option or a repetition.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Target {
    pub span: Span,
    pub is_repeat: bool,
}

/// Puts the attribute on each target that can have it. A `#[try]` takes the place of a `#[prefer]`.
pub fn with(original: &Grammar, attribute: Attribute, targets: &[Target]) -> Option<Edited> {
    let mut grammar = original.clone();
    let mut marked = Vec::new();
    for_each_alternative(&mut grammar, &mut |alternative| {
        for &target in targets {
            marked.extend(mark(original, alternative, attribute, target));
        }
    });
    let marked = sorted_unique(marked);
    let (name, effect) = match (attribute, marked.len()) {
        (_, 0) => return None,
        (Attribute::Prefer, 1) => ("#[prefer]", "that whenever the next token allows"),
        (Attribute::Prefer, _) => ("#[prefer]", "those whenever the next token allows"),
        (Attribute::Try, 1) => ("#[try]", "that whenever its whole text fits"),
        (Attribute::Try, _) => ("#[try]", "the first whose whole text fits"),
    };
    let mut shown: Vec<String> = marked.iter().take(MOST_SHOWN).map(|(_, text)| shortened(text)).collect();
    if marked.len() > MOST_SHOWN {
        shown.push(format!("{} more", marked.len() - MOST_SHOWN));
    }
    let message = format!("write `{name}` before {}, to take {effect}", listed(&shown, "and"));
    let text = |place: Span| if place.start == place.end { format!("{name} ") } else { name.to_owned() };
    let edits = marked.iter().map(|&(place, _)| (place, text(place))).collect();
    let edited = Edited::new(grammar, message, edits);
    Some(Edited { preferences: edited.places.clone(), ..edited })
}

/// Gives the target the attribute if it is this alternative or one of its elements. Says where, and shows the target.
fn mark(
    grammar: &Grammar,
    alternative: &mut Alternative,
    attribute: Attribute,
    target: Target,
) -> Option<(Span, String)> {
    // Before a leading repetition, `#[prefer]` is that repetition's, and `#[try]` is for both.
    let leads = alternative.elements.first_mut().is_some_and(|first| repeat_of(first).is_some());
    let (at, place, shown) = if target.is_repeat {
        let at = alternative.elements.iter().position(|element| element.span == target.span)?;
        let element = &alternative.elements[at];
        (Some(at), element.extent.before(), grammar.show_element(element))
    } else if alternative.span == target.span && !(leads && attribute == Attribute::Prefer) {
        (leads.then_some(0), attribute_place(alternative)?, grammar.show_elements(alternative))
    } else {
        return None;
    };
    let is_for_alternative =
        !target.is_repeat || at == Some(0) && attribute == Attribute::Try && alternative.predicate.is_none();
    let Alternative { prefer, tried, elements, .. } = alternative;
    let mut fields = Vec::new();
    if let Some(at) = at {
        let repeat = repeat_of(&mut elements[at])?;
        fields.push((&mut repeat.prefer, &mut repeat.tried));
    }
    if is_for_alternative {
        fields.push((prefer, tried));
    }
    let replaced = fields.iter().find_map(|(prefer, _)| **prefer);
    if fields.iter().any(|(_, tried)| tried.is_some()) || replaced.is_some() && attribute == Attribute::Prefer
    {
        return None;
    }
    let place = replaced.unwrap_or(place);
    for (prefer, tried) in fields {
        *prefer = (attribute == Attribute::Prefer).then_some(place);
        *tried = (attribute == Attribute::Try).then_some(place);
    }
    Some((place, shown.trim_start_matches("#[prefer] ").to_owned()))
}

/// Removes the attribute at `span`.
pub fn without(grammar: &Grammar, span: Span) -> Edited {
    let mut grammar = grammar.clone();
    let remove = |attribute: &mut Option<Span>| _ = attribute.take_if(|own| *own == span);
    for_each_alternative(&mut grammar, &mut |alternative| {
        remove(&mut alternative.prefer);
        remove(&mut alternative.tried);
        for repeat in alternative.elements.iter_mut().filter_map(repeat_of) {
            remove(&mut repeat.prefer);
            remove(&mut repeat.tried);
        }
    });
    let message = "remove the attribute: llgen decides this without it".to_owned();
    Edited::new(grammar, message, vec![(span, String::new())])
}

/// `None` if the attribute at `span` is no `#[prefer]`.
pub fn with_try_for_prefer(grammar: &Grammar, span: Span) -> Option<Edited> {
    let target = target_at(grammar, span)?;
    let mut edited = with(grammar, Attribute::Try, &[target])?;
    edited.remedy.message =
        "write `#[try]` in place of `#[prefer]`, to look at the whole choice and not only its first token"
            .to_owned();
    Some(edited)
}

/// The option or repetition that has the attribute at `span`.
pub fn option_at(grammar: &Grammar, span: Span) -> Option<Span> {
    target_at(grammar, span).filter(|target| target.is_repeat).map(|target| target.span)
}

fn target_at(grammar: &Grammar, span: Span) -> Option<Target> {
    let mut found = None;
    for_each_alternative(&mut grammar.clone(), &mut |alternative| {
        if alternative.prefer.or(alternative.tried) == Some(span) {
            found = Some(Target { span: alternative.span, is_repeat: false });
        }
        for element in &mut alternative.elements {
            if repeat_of(element).is_some_and(|repeat| repeat.prefer.or(repeat.tried) == Some(span)) {
                found = Some(Target { span: element.span, is_repeat: true });
            }
        }
    });
    found
}

/// `x? y` becomes `#[try] x y | y`, so that the scan covers what follows the option at `span`.
pub fn with_option_written_out(original: &Grammar, span: Span) -> Option<Edited> {
    let mut grammar = original.clone();
    let mut found = None;
    for rule in grammar.rules.iter_mut() {
        let has_option =
            |each: &Alternative| each.elements.iter().rev().skip(1).any(|element| element.span == span);
        let Some(index) = rule.alternatives.iter().position(has_option) else { continue };
        let alternative = rule.alternatives[index].clone();
        let at = alternative.elements.iter().position(|element| element.span == span)?;
        let ElementKind::Repeat(repeat) = &alternative.elements[at].kind else { return None };
        let own = repeat.prefer.or(repeat.tried);
        let has_other =
            alternative.prefer.is_some() || alternative.tried.is_some_and(|tried| Some(tried) != own);
        if repeat.count != Count::Optional
            || has_other
            || alternative.predicate.is_some()
            || alternative.operator.is_some()
        {
            return None;
        }
        let place = own.filter(|_| at == 0).or(attribute_place(&alternative))?;
        let mut taken = Alternative { tried: Some(place), ..alternative.clone() };
        taken.elements[at].kind = repeat.item.kind.clone();
        let mut left_out = Alternative { tried: None, span: span.before(), ..alternative.clone() };
        left_out.elements[at].kind = ElementKind::Empty;
        let option = &alternative.elements[at];
        let is_unused = option.label.is_none()
            && option.tree_label.is_none()
            && (alternative.action.is_some() || rule.ty == TypeId::UNIT)
            && original.options.ast.is_none();
        // The alternative is written out again, which would lose the attributes of its elements.
        let is_marked = alternative.elements.iter().flat_map(Element::descendants).any(Element::is_marked);
        let edits =
            (is_unused && !is_marked).then(|| alternative_edits(original, &taken, &left_out, at, own));
        found = Some((place, [&taken, &left_out].map(|each| shown_without_empty(original, each, at)), edits));
        rule.alternatives.splice(index..=index, [taken, left_out]);
    }
    let (place, [taken, left_out], edits) = found?;
    let message = format!(
        "give the option an alternative of its own, so that the scan covers what follows it: `#[try] {taken} | {left_out}`"
    );
    let edited = Edited::new(grammar, message, edits.unwrap_or_default());
    Some(Edited { places: vec![span], preferences: vec![place], ..edited })
}

fn without_empty(alternative: &Alternative, at: usize) -> Alternative {
    let mut alternative = alternative.clone();
    if let Element { kind: ElementKind::Empty, .. } = alternative.elements[at] {
        alternative.elements.remove(at);
    }
    alternative
}

fn shown_without_empty(grammar: &Grammar, alternative: &Alternative, at: usize) -> String {
    grammar.show_elements(&without_empty(alternative, at))
}

/// The alternative loses its `?` and gets the `#[try]`, and the one without the option is written after it. `own` is
/// the attribute that the option had.
fn alternative_edits(
    grammar: &Grammar,
    taken: &Alternative,
    left_out: &Alternative,
    at: usize,
    own: Option<Span>,
) -> Vec<(Span, String)> {
    let option = taken.elements[at].span;
    let place = taken.tried.unwrap_or(option);
    let end = taken.action.map_or(taken.span, |action| grammar.actions[action].code.span);
    let mut edits = vec![
        (Span { start: option.end - 1, ..option }, String::new()),
        (Span { start: end.end, ..end }, format!(" | {}", grammar.source_of(&without_empty(left_out, at)))),
    ];
    if let Some(own) = own.filter(|&own| own != place) {
        edits.push((own, String::new()));
    }
    edits.push((place, if place.start == place.end { "#[try] " } else { "#[try]" }.to_owned()));
    edits.sort();
    edits
}
