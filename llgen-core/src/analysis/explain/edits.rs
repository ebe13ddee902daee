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
    /// Places in the rules that it has changed.
    pub places: Vec<Span>,
    /// Where it has put a `#[prefer]` or `#[try]`, which could lose sentences.
    pub preferences: Vec<Span>,
}

impl Edited {
    pub fn new(grammar: Grammar, message: String, edits: Vec<(Span, String)>) -> Self {
        let places = edits.iter().map(|&(span, _)| span).collect();
        Self { grammar, remedy: Remedy::new(message, edits), places, preferences: Vec::new() }
    }
}

/// Visits every alternative, in groups too. The uses of a parameterised rule each have their own.
pub fn for_each_alternative(grammar: &mut Grammar, visit: &mut dyn FnMut(&mut Alternative)) {
    fn in_element(element: &mut Element, visit: &mut dyn FnMut(&mut Alternative)) {
        match &mut element.kind {
            ElementKind::Group(alternatives) => in_all(alternatives, visit),
            _ => element.children_mut().into_iter().for_each(|child| in_element(child, visit)),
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
pub fn repeat_of(element: &mut Element) -> Option<&mut Repeat> {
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
    Edited { places: Vec::new(), ..Edited::new(grammar, message, vec![edit]) }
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

/// Gives a level to each alternative of the rule that starts or ends with the rule and has none. That may be through a
/// rule of its own, as in `e = each | ...; each = "for" e ":" e;`.
pub fn with_levels(original: &Grammar, rule: RuleId) -> Option<Edited> {
    let alternatives = &original.rules[rule].alternatives;
    let used = alternatives.iter().filter_map(|each| Some(each.operator?.level));
    let lowest = used.clone().min().unwrap_or(1).saturating_sub(1);
    let mut level = used.max().unwrap_or(0);
    let mut forms: Vec<(Form, &Alternative)> = (alternatives.iter())
        .filter(|each| each.operator.is_none())
        .filter_map(|each| Some((Form::of(original, each, rule, 2)?, each)))
        .collect();
    // Infix operators in the order written, then prefix ones, and postfix ones tightest.
    forms.sort_by_key(|(form, _)| (!form.has_right, !form.has_left));

    let mut grammar = original.clone();
    let mut edits = Vec::new();
    let mut shown = Vec::new();
    for (Form { has_left, has_right, length }, alternative) in forms {
        // `let x = e in e` and the like take in all that follows them.
        let is_loosest = !has_left && length > 2;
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

/// The sides on which an operator has its rule as an operand.
struct Form {
    has_left: bool,
    has_right: bool,
    /// The number of its elements.
    length: usize,
}

impl Form {
    /// `None` if the alternative is no operator of `host`. It looks through `depth` rules.
    fn of(grammar: &Grammar, alternative: &Alternative, host: RuleId, depth: usize) -> Option<Self> {
        let is_operand = |element: &Element| matches!(element.kind, ElementKind::Rule(id) if id == host);
        let is_last_operand = |element: &Element| match &element.kind {
            ElementKind::Repeat(repeat) if repeat.count == Count::Optional => is_operand(&repeat.item),
            _ => is_operand(element),
        };
        match alternative.elements.as_slice() {
            [Element { kind: ElementKind::Rule(inner), .. }] if *inner != host && depth > 0 => {
                let mut unlevelled =
                    grammar.rules[*inner].alternatives.iter().filter(|each| each.operator.is_none());
                unlevelled.find_map(|each| Self::of(grammar, each, host, depth - 1))
            }
            [first, .., last] => {
                let form = Self {
                    has_left: is_operand(first),
                    has_right: is_last_operand(last),
                    length: alternative.elements.len(),
                };
                (form.has_left || form.has_right).then_some(form)
            }
            _ => None,
        }
    }
}
