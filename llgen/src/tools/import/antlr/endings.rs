//! The entry points, and `EOF`. llgen always reads the whole input, so it has no element for the end.

use super::ast::{Alternative, Count, Element, Kind, Rule};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::tools::import::draft::{Comment, note};
use crate::tools::import::fixpoint;
use rustc_hash::{FxHashMap, FxHashSet};

/// The rules that are `wanted`. Or else those that no other uses: all that have `EOF`, or the first.
pub fn entries(rules: &[Rule], wanted: &[String]) -> Result<Vec<String>, Problem> {
    let names = || rules.iter().map(|rule| rule.name.text.as_str());
    if let Some(unknown) = wanted.iter().find(|name| names().all(|known| known != *name)) {
        let problem = Problem::unplaced(Code::Io, format!("there is no rule `{unknown}`"));
        return Err(problem.suggest(unknown, names(), "`--rule` takes the name of a parser rule"));
    } else if !wanted.is_empty() {
        return Ok(wanted.to_vec());
    }
    let used: FxHashSet<&str> = rules.iter().flat_map(Rule::other_used_names).collect();
    let unused = || rules.iter().filter(|rule| !used.contains(rule.name.text.as_str()));
    let mut entries: Vec<&Rule> = unused().filter(|rule| rule.elements().any(is_end)).collect();
    if entries.is_empty() {
        entries.extend(rules.first().filter(|rule| rule.elements().any(is_end)));
    }
    if entries.is_empty() {
        entries.extend(unused().chain(rules).next());
    }
    Ok(entries.into_iter().map(|rule| rule.name.text.clone()).collect())
}

fn is_end(element: &Element) -> bool {
    matches!(element.kind, Kind::End)
}

/// Where nothing else can follow an `EOF`, that keeps the language. Anywhere else it gets a note.
pub fn remove(rules: &mut [Rule], entries: &[String], report: &mut Report) {
    let followed = followed_rules(rules);
    for rule in rules {
        let is_last = !followed.contains(&rule.name.text);
        let had_end = rule.elements().any(is_end);
        let mut remover = Remover { report, notes: Vec::new() };
        rule.alternatives
            .iter_mut()
            .for_each(|alternative| remover.sequence(&mut alternative.elements, is_last));
        if had_end && !entries.contains(&rule.name.text) {
            drop_repeated_empty(&mut rule.alternatives);
        }
        rule.comments.after.append(&mut remover.notes);
    }
}

/// The rules after which more input can come.
fn followed_rules(rules: &[Rule]) -> FxHashSet<String> {
    let mut callers: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
    let mut within = FxHashSet::default();
    for rule in rules {
        for alternative in &rule.alternatives {
            add_followed(&alternative.elements, true, &mut within);
        }
        rule.used_names().into_iter().for_each(|name| callers.entry(name).or_default().push(&rule.name.text));
    }
    let of_rule = |rule: &'_ Rule| callers.get(rule.name.text.as_str()).cloned().unwrap_or_default();
    let uses: Vec<(&str, Vec<&str>)> =
        rules.iter().map(|rule| (rule.name.text.as_str(), of_rule(rule))).collect();
    fixpoint::least(&uses, |index, followed| {
        let (name, callers) = &uses[index];
        within.contains(name) || callers.iter().any(|&caller| followed.contains(caller))
    })
}

/// Adds the names that something else follows within their rule.
fn add_followed<'a>(elements: &'a [Element], is_last: bool, names: &mut FxHashSet<&'a str>) {
    for (index, element) in elements.iter().enumerate() {
        let is_last = is_last && elements[index + 1..].iter().all(is_end);
        match &element.kind {
            Kind::Group(alternatives) => {
                alternatives.iter().for_each(|each| add_followed(&each.elements, is_last, names))
            }
            Kind::Repeat(repeat) => {
                add_followed(
                    std::slice::from_ref(&repeat.item),
                    is_last && repeat.count == Count::Optional,
                    names,
                );
            }
            _ => names.extend(element.name().filter(|_| !is_last)),
        }
    }
}

/// Keeps only the first of the alternatives that are empty.
fn drop_repeated_empty(alternatives: &mut Vec<Alternative>) {
    let mut has_empty = false;
    alternatives.retain(|each| {
        !each.elements.is_empty() || !std::mem::replace(&mut has_empty, true) || !each.comments.is_empty()
    });
}

struct Remover<'a> {
    report: &'a mut Report,
    notes: Vec<Comment>,
}

impl Remover<'_> {
    fn sequence(&mut self, elements: &mut Vec<Element>, is_last: bool) {
        let last = elements.iter().rposition(|element| !is_end(element)).unwrap_or(0);
        let mut index = 0;
        elements.retain_mut(|element| {
            index += 1;
            self.element(element, is_last && index > last)
        });
    }

    /// Says whether anything is left of it.
    fn element(&mut self, element: &mut Element, is_last: bool) -> bool {
        match &mut element.kind {
            Kind::End if !is_last => {
                let message = "`EOF` is left out, so this also matches before the end of the input";
                self.notes.push(note(self.report, element.span, message));
                false
            }
            Kind::End => false,
            Kind::Group(alternatives) => {
                let were_empty: Vec<bool> =
                    alternatives.iter().map(|each| each.elements.is_empty()).collect();
                alternatives.iter_mut().for_each(|each| self.sequence(&mut each.elements, is_last));
                // An alternative that was only `EOF` must not win over the others.
                let mut were_empty = were_empty.into_iter();
                let was_only_end =
                    |each: &mut Alternative| were_empty.next() != Some(true) && each.elements.is_empty();
                let ends: Vec<Alternative> = alternatives.extract_if(.., was_only_end).collect();
                alternatives.extend(ends);
                drop_repeated_empty(alternatives);
                alternatives.iter().any(|each| !each.elements.is_empty())
            }
            Kind::Repeat(repeat) => {
                self.element(&mut repeat.item, is_last && repeat.count == Count::Optional)
            }
            _ => true,
        }
    }
}
