//! Changes to a grammar, each in two forms: made to a copy, so that it can be tried, and as edits of the source.

use crate::front::grammar::{
    Alternative, Associativity, Count, Element, ElementKind, Grammar, LookaheadLimit, Operator, Repeat,
};
use crate::support::bnf::{RuleId, Shortest};
use crate::support::diagnostic::Remedy;
use crate::support::limits;
use crate::support::source::Span;

pub struct Edited {
    pub grammar: Grammar,
    pub remedy: Remedy,
    /// Where it has put a `#[prefer]` or `#[try]`, which could lose sentences.
    pub preference: Option<Span>,
}

impl Edited {
    pub fn new(grammar: Grammar, message: String, edits: Vec<(Span, String)>) -> Self {
        Self { grammar, remedy: Remedy::new(message, edits), preference: None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attribute {
    Prefer,
    Try,
}

/// Visits every alternative, in groups too. The uses of a parameterised rule each have their own.
pub fn for_each_alternative(grammar: &mut Grammar, visit: &mut dyn FnMut(&mut Alternative)) {
    fn in_element(element: &mut Element, visit: &mut dyn FnMut(&mut Alternative)) {
        match &mut element.kind {
            ElementKind::Group(alternatives) => in_all(alternatives, visit),
            ElementKind::Repeat(repeat) => {
                in_element(&mut repeat.item, visit);
                repeat.separator.iter_mut().for_each(|separator| in_element(separator, visit));
            }
            ElementKind::Text(inner) | ElementKind::Spanned(inner) => in_element(inner, visit),
            _ => {}
        }
    }
    fn in_all(alternatives: &mut [Alternative], visit: &mut dyn FnMut(&mut Alternative)) {
        for alternative in alternatives {
            visit(alternative);
            alternative.elements.iter_mut().for_each(|element| in_element(element, visit));
        }
    }
    grammar.rules.iter_mut().for_each(|rule| in_all(&mut rule.alternatives, visit));
}

/// The repetition, if it is written right here and is not a parameter's argument.
fn repeat_of(element: &mut Element) -> Option<&mut Repeat> {
    let ElementKind::Repeat(repeat) = &mut element.kind else { return None };
    element.span.contains(repeat.item.span).then_some(repeat)
}

/// Where an attribute of the alternative goes. `None` if it has a predicate, whose `if` has no span.
pub fn attribute_place(alternative: &Alternative) -> Option<Span> {
    let first = alternative.elements.first().map_or(alternative.span, |first| first.extent);
    alternative.predicate.is_none().then_some(first.before())
}

pub fn lookahead(grammar: &Grammar, limit: LookaheadLimit) -> Edited {
    let mut grammar = grammar.clone();
    let (k, value, flag) = match limit {
        LookaheadLimit::Tokens(k) => (k, k.to_string(), k.to_string()),
        LookaheadLimit::Any => (limits::LOOKAHEAD, "\"any\"".to_owned(), "any".to_owned()),
    };
    grammar.options.lookahead = k;
    grammar.options.any_lookahead = limit == LookaheadLimit::Any;
    let option = format!("#![lookahead = {value}]");
    let what = if limit == LookaheadLimit::Any { "a scan".to_owned() } else { format!("k = {k}") };
    let message = format!("{what} decides this: write `{option}`, or pass `-k {flag}`");
    let edit =
        grammar.options.lookahead_span.map_or((Span::START, format!("{option}\n")), |span| (span, option));
    Edited::new(grammar, message, vec![edit])
}

pub fn without_as_written(grammar: &Grammar) -> Edited {
    let mut grammar = grammar.clone();
    grammar.options.as_written = false;
    let edits = grammar.options.as_written_span.map(|span| (span, String::new())).into_iter().collect();
    Edited::new(
        grammar,
        "without `as_written`, llgen rewrites the grammar so that this is decided".to_owned(),
        edits,
    )
}

/// Puts the attribute on the alternative, or with `is_repeat` the option or repetition, at `span`.
pub fn with_attribute(
    original: &Grammar,
    attribute: Attribute,
    span: Span,
    is_repeat: bool,
) -> Option<Edited> {
    let mut grammar = original.clone();
    let mut found = None;
    for_each_alternative(&mut grammar, &mut |alternative| {
        // Before a leading repetition, `#[prefer]` is that repetition's, and `#[try]` is for both.
        let leads = alternative.elements.first_mut().is_some_and(|first| repeat_of(first).is_some());
        let at = match is_repeat {
            true => alternative.elements.iter().position(|element| element.span == span),
            false => leads.then_some(0),
        };
        let is_for_alternative =
            !is_repeat || at == Some(0) && attribute == Attribute::Try && alternative.predicate.is_none();
        let (shown, place) = match at.filter(|_| is_repeat) {
            Some(at) => (
                original.show_element(&alternative.elements[at]),
                Some(alternative.elements[at].extent.before()),
            ),
            None if is_repeat || alternative.span != span || leads && attribute == Attribute::Prefer => {
                return;
            }
            None => (original.show_elements(alternative), attribute_place(alternative)),
        };
        let Alternative { prefer, tried, elements, .. } = alternative;
        let repeat = at
            .and_then(|at| repeat_of(&mut elements[at]))
            .map(|repeat| (&mut repeat.prefer, &mut repeat.tried));
        let has_target = repeat.is_some() || !is_repeat;
        let targets: Vec<_> =
            repeat.into_iter().chain(is_for_alternative.then_some((prefer, tried))).collect();
        if has_target && place.is_some() && targets.iter().all(|(prefer, tried)| prefer.or(**tried).is_none())
        {
            targets.into_iter().for_each(|(prefer, tried)| {
                *if attribute == Attribute::Prefer { prefer } else { tried } = place
            });
            found = place.zip(Some(shown));
        }
    });
    let (place, shown) = found?;
    let (name, effect) = match attribute {
        Attribute::Prefer => ("#[prefer]", "whenever the next token allows"),
        Attribute::Try => ("#[try]", "whenever its whole text fits"),
    };
    let message = format!("write `{name}` before `{shown}`, to take that {effect}");
    Some(Edited {
        preference: Some(place),
        ..Edited::new(grammar, message, vec![(place, format!("{name} "))])
    })
}

/// Removes the attribute at `span`, or with `to_try` makes a `#[prefer]` a `#[try]`.
pub fn without_attribute(grammar: &Grammar, span: Span, to_try: bool) -> Option<Edited> {
    let mut grammar = grammar.clone();
    let mut was_prefer = false;
    let mut change = |prefer: &mut Option<Span>, tried: &mut Option<Span>| {
        was_prefer |= *prefer == Some(span);
        let had = prefer.take_if(|at| *at == span).or(tried.take_if(|at| *at == span));
        *tried = tried.or(had.filter(|_| to_try));
        had.is_some()
    };
    for_each_alternative(&mut grammar, &mut |alternative| {
        change(&mut alternative.prefer, &mut alternative.tried);
        for (at, element) in alternative.elements.iter_mut().enumerate() {
            let has_changed =
                repeat_of(element).is_some_and(|repeat| change(&mut repeat.prefer, &mut repeat.tried));
            if has_changed && to_try && at == 0 && alternative.predicate.is_none() {
                alternative.tried = Some(span);
            }
        }
    });
    let (message, text) = match (to_try, was_prefer) {
        (true, false) => return None,
        (true, true) => (
            "write `#[try]` in place of `#[prefer]`, to look at the whole choice and not only its first token",
            "#[try]",
        ),
        (false, _) => ("remove the attribute: llgen decides this without it", ""),
    };
    Some(Edited {
        preference: to_try.then_some(span),
        ..Edited::new(grammar, message.to_owned(), vec![(span, text.to_owned())])
    })
}

/// For an option or a list at `span` whose item can match nothing: `x?` becomes `x`, and `x ** sep` `x ++ sep`.
pub fn without_empty_choice(grammar: &Grammar, span: Span, shortest: &Shortest) -> Option<Edited> {
    let mut grammar = grammar.clone();
    let mut found = None;
    for_each_alternative(&mut grammar, &mut |alternative| {
        for element in alternative.elements.iter_mut().filter(|element| element.span == span) {
            let Some(repeat) = repeat_of(element).filter(|repeat| repeat.item.is_nullable(shortest)) else {
                continue;
            };
            let after_item = |end: u32| Span { start: repeat.item.span.end, end, ..span };
            match (repeat.count, &repeat.separator) {
                (Count::Any, Some(separator)) => {
                    let message = "the item can match nothing, so `++` takes the same inputs, and the empty one in only one way";
                    found = Some((message, (after_item(separator.span.start), " ++ ".to_owned())));
                    repeat.count = Count::AtLeastOne;
                }
                (Count::Optional, _) if repeat.prefer.or(repeat.tried).is_none() => {
                    found = Some((
                        "this can match nothing as it is: drop the `?`",
                        (after_item(span.end), String::new()),
                    ));
                    let item = repeat.item.clone();
                    element.ty = item.ty;
                    element.kind = item.kind;
                }
                _ => {}
            }
        }
    });
    found.map(|(message, edit)| Edited::new(grammar, message.to_owned(), vec![edit]))
}

/// Gives a level to each alternative of the rule that starts or ends with the rule and has none.
pub fn with_levels(original: &Grammar, rule: RuleId) -> Option<Edited> {
    let alternatives = &original.rules[rule].alternatives;
    let used = alternatives.iter().filter_map(|each| Some(each.operator?.level));
    let lowest = used.clone().min().unwrap_or(1).saturating_sub(1);
    let mut level = used.max().unwrap_or(0);
    let is_operand = |element: Option<&Element>| {
        element.is_some_and(|each| matches!(each.kind, ElementKind::Rule(id) if id == rule))
    };
    let mut forms: Vec<((bool, bool), &Alternative)> = (alternatives.iter())
        .filter(|each| each.operator.is_none() && each.elements.len() > 1)
        .map(|each| ((is_operand(each.elements.first()), is_operand(each.elements.last())), each))
        .filter(|&((has_left, has_right), _)| has_left || has_right)
        .collect();
    // Infix operators in the order written, then prefix ones, and postfix ones tightest.
    forms.sort_by_key(|&((has_left, has_right), _)| (!has_right, !has_left));

    let mut grammar = original.clone();
    let mut edits = Vec::new();
    let mut shown = Vec::new();
    for ((has_left, has_right), alternative) in forms {
        // `let x = e in e` and the like take in all that follows them.
        let is_loosest = !has_left && alternative.elements.len() > 2;
        level = level.saturating_add((!is_loosest).into());
        let associativity = (has_left && has_right).then_some(Associativity::Left);
        let operator = Operator {
            level: if is_loosest { lowest } else { level },
            associativity,
            span: attribute_place(alternative)?,
        };
        let text =
            format!("#[{}({})] ", if associativity.is_some() { "left" } else { "prec" }, operator.level);
        shown.push(format!("`{text}{}`", original.show_elements(alternative)));
        edits.push((operator.span, text));
        for_each_alternative(&mut grammar, &mut |each| {
            each.operator = each.operator.or((each.span == alternative.span).then_some(operator))
        });
    }
    let message = match shown.as_slice() {
        [] => return None,
        [only] => format!("give the operator a level: {only}"),
        [first, second, ..] => format!(
            "give the operators levels, where a higher one binds tighter; for example {first}, {second}"
        ),
    };
    edits.sort();
    Some(Edited::new(grammar, message, edits))
}
