//! Gives each token in the rules its meaning, and takes out what can never match. That keeps the language.

use super::ast::{Alternative, Count, Element, Grammar, Kind, Rule};
use super::uses::Uses;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::source::{Sources, Span};
use crate::tools::import::draft::{Comment, note_with_text, source_text};
use crate::tools::import::fixpoint;
use rustc_hash::FxHashSet;

pub fn prune(
    grammar: &mut Grammar,
    uses: &Uses,
    entries: &[String],
    report: &mut Report,
    sources: &Sources,
) -> Result<(), Problem> {
    let rules = &grammar.rules;
    let used: Vec<_> = rules.iter().map(|rule| (rule.name.text.as_str(), rule.used_names())).collect();
    let productive = fixpoint::least(&used, |index, productive| {
        rules[index].is_text
            || Judge { uses, productive }.obstacle_in_all(&rules[index].alternatives).is_none()
    });
    let mut pruner =
        Pruner { judge: Judge { uses, productive: &productive }, report, sources, notes: Vec::new() };
    let mut kept: Vec<Rule> = Vec::new();
    let mut orphans = Vec::new();
    for mut rule in std::mem::take(&mut grammar.rules) {
        if let Some(obstacle) = pruner.judge.obstacle_in_all(&rule.alternatives).filter(|_| !rule.is_text) {
            if entries.contains(&rule.name.text) {
                let message =
                    format!("`{}` matches no input, since `{obstacle}` never comes", rule.name.text);
                return Err(Problem::new(Code::Unproductive, rule.name.span, message)
                    .help("if code in the lexer makes that token, write a lexer rule for it first"));
            }
            let comment = pruner.left_out(rule.span, "this rule", &obstacle);
            orphans.extend(rule.comments.before);
            orphans.push(Comment {
                follows_blank_line: rule.comments.is_apart,
                precedes_blank_line: true,
                ..comment
            });
            orphans.extend(rule.comments.after);
            continue;
        }
        rule.comments.before.splice(..0, orphans.drain(..));
        if !rule.is_text {
            pruner.rule(&mut rule);
        }
        kept.push(rule);
    }
    grammar.rules_footer.splice(..0, orphans);
    grammar.rules = kept;
    Ok(())
}

#[derive(Clone, Copy)]
struct Judge<'a> {
    uses: &'a Uses,
    productive: &'a FxHashSet<String>,
}

impl Judge<'_> {
    /// The token or rule because of which the element can never match.
    fn obstacle(self, element: &Element) -> Option<String> {
        match (&element.kind, self.uses.token_of(element)) {
            (_, Some(token)) => self.uses.meaning(element).is_none().then(|| token.to_owned()),
            (Kind::Name(rule), _) => (!self.productive.contains(rule)).then(|| rule.clone()),
            (Kind::Group(alternatives), _) => self.obstacle_in_all(alternatives),
            (Kind::Repeat(repeat), _) if repeat.count == Count::AtLeastOne => self.obstacle(&repeat.item),
            _ => None,
        }
    }

    fn obstacle_in(self, alternative: &Alternative) -> Option<String> {
        alternative.elements.iter().find_map(|element| self.obstacle(element))
    }

    fn obstacle_in_all(self, alternatives: &[Alternative]) -> Option<String> {
        alternatives.iter().map(|each| self.obstacle_in(each)).collect::<Option<Vec<_>>>()?.into_iter().next()
    }
}

struct Pruner<'a> {
    judge: Judge<'a>,
    report: &'a mut Report,
    sources: &'a Sources,
    /// For the alternative that is being pruned.
    notes: Vec<Comment>,
}

impl Pruner<'_> {
    fn left_out(&mut self, span: Span, what: &str, obstacle: &str) -> Comment {
        let message = format!("{what} is left out, since `{obstacle}` never comes");
        note_with_text(self.report, span, message, source_text(self.sources, span))
    }

    fn rule(&mut self, rule: &mut Rule) {
        for mut alternative in std::mem::take(&mut rule.alternatives) {
            self.notes.append(&mut alternative.comments.before);
            if let Some(obstacle) = self.judge.obstacle_in(&alternative) {
                let comment = self.left_out(alternative.span, "this alternative", &obstacle);
                self.notes.push(comment);
                self.notes.append(&mut alternative.comments.after);
                continue;
            }
            self.sequence(&mut alternative.elements);
            alternative.comments.before = std::mem::take(&mut self.notes);
            rule.alternatives.push(alternative);
        }
        rule.comments.after.append(&mut self.notes);
    }

    fn sequence(&mut self, elements: &mut Vec<Element>) {
        elements.retain_mut(|element| self.element(element));
    }

    /// Says whether anything is left of an element that can match.
    fn element(&mut self, element: &mut Element) -> bool {
        match &mut element.kind {
            Kind::AnyBut(excluded) => {
                *excluded = excluded.iter().flat_map(|each| self.judge.uses.excluded(each)).collect()
            }
            Kind::Group(alternatives) => {
                alternatives.retain_mut(|alternative| match self.judge.obstacle_in(alternative) {
                    Some(obstacle) => {
                        self.leave_out_part(alternative.span, &obstacle, alternative.elements.len() == 1)
                    }
                    None => {
                        self.sequence(&mut alternative.elements);
                        true
                    }
                });
                return alternatives.iter().any(|each| !each.elements.is_empty());
            }
            Kind::Repeat(repeat) => {
                return match self.judge.obstacle(&repeat.item) {
                    Some(obstacle) => {
                        self.leave_out_part(element.span, &obstacle, repeat.item.children().is_empty())
                    }
                    None => self.element(&mut repeat.item),
                };
            }
            _ => element.kind = self.judge.uses.meaning(element).unwrap_or(Kind::Group(Vec::new())),
        }
        true
    }

    /// A skipped token can stand in every rule, and has one note for all places where it is alone.
    fn leave_out_part(&mut self, span: Span, obstacle: &str, is_alone: bool) -> bool {
        if !(is_alone && self.judge.uses.has_note_for_all_uses(obstacle)) {
            let comment = self.left_out(span, "this part", obstacle);
            self.notes.push(comment);
        }
        false
    }
}
