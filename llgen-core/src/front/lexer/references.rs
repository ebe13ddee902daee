//! Back-references: `\k<name>` matches the *tag*, which is the text that the group of that name has taken.
//!
//! The group stands earlier in the same token, or in the tokens that enter the mode. Most analyses need not know: for
//! them, a variant has one example of a tag in the place of both. Its `Tagging` has it as it was written.

use super::conditions::{Condition, Variant};
use super::multipart::has_any_text;
use super::plainest::plainest;
use super::regex::{Regex, has_lazy_quantifier, is_nullable};
use super::variants::side_by_side;
use crate::front::grammar::{Grammar, ModeId};
use crate::support::bnf::TokenId;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::graph::{self, Graph};
use crate::support::source::Span;
use llgen_runtime::__private::tools::Case;
use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};

/// The regex parser has no back-references, so each is handed to it as a group with such a name.
const REFERENCE: &str = "reference.";

#[derive(Clone, Debug)]
pub struct Tagging {
    /// The parts of the body, one after the other, and the conditions.
    pub items: Vec<Hir>,
    pub conditions: Vec<Condition>,
    /// The position of the group in `items`. `None` if the tag is that of the mode.
    pub group: Option<usize>,
    /// All that the tag can be.
    pub tags: Hir,
    /// The mode that the token enters keeps its tag.
    pub is_kept: bool,
}

impl Tagging {
    /// The position of the first back-reference in `items`.
    pub fn reference(&self) -> Option<usize> {
        self.items.iter().position(is_reference)
    }

    /// Whether the token has its own closer.
    pub fn is_delimited(&self) -> bool {
        self.group.is_some() && self.reference().is_some()
    }

    /// How many items make the opener: those up to the group, and on to the first that takes any text.
    pub fn opener_length(&self) -> usize {
        let after_group = self.group.map_or(0, |group| group + 1);
        let rest = self.items[after_group..].iter();
        after_group + rest.take_while(|item| !is_reference(item) && !is_content(item)).count()
    }

    /// The position of the first item of the closer.
    pub fn closer_start(&self) -> usize {
        let before = &self.items[..self.reference().unwrap_or(self.items.len())];
        let after_content = before.iter().rposition(is_content).map_or(0, |content| content + 1);
        if self.group.is_some() { after_content.max(self.opener_length()) } else { after_content }
    }

    pub fn case(&self) -> Case {
        let conditions = self.conditions.iter().flat_map(|condition| [&condition.prefix, &condition.whole]);
        let first = self.items.iter().chain(conditions).flat_map(references).next();
        // Its one letter has become a class if the regex ignores case there.
        if first.is_some_and(|reference| matches!(reference.sub.kind(), HirKind::Class(_))) {
            Case::Any
        } else {
            Case::Exact
        }
    }
}

/// Whether it repeats any text, as the inside of a string does.
fn is_content(hir: &Hir) -> bool {
    has_lazy_quantifier(hir) || hir.properties().maximum_len().is_none() && has_any_text(hir)
}

/// The group that stands for `\k<name>`. `number` keeps it apart from the others.
pub fn as_group(name: &str, number: usize) -> String {
    format!("(?P<{REFERENCE}{number}.{name}>a)")
}

fn referred_name(group: &Capture) -> Option<&str> {
    Some(group.name.as_deref()?.strip_prefix(REFERENCE)?.split_once('.')?.1)
}

pub fn is_reference(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Capture(group) if referred_name(group).is_some())
}

pub fn has_reference(hir: &Hir) -> bool {
    !references(hir).is_empty()
}

pub fn references(hir: &Hir) -> Vec<&Capture> {
    match hir.kind() {
        HirKind::Capture(group) if referred_name(group).is_some() => vec![group],
        kind => kind.subs().iter().flat_map(references).collect(),
    }
}

/// The regex with `tag` in the place of each back-reference.
pub fn with_tag(hir: &Hir, tag: &Hir) -> Hir {
    let all = |subs: &[Hir]| subs.iter().map(|sub| with_tag(sub, tag)).collect();
    match hir.kind() {
        _ if is_reference(hir) => tag.clone(),
        HirKind::Capture(group) => with_tag(&group.sub, tag),
        HirKind::Repetition(repetition) => {
            Hir::repetition(Repetition { sub: Box::new(with_tag(&repetition.sub, tag)), ..*repetition })
        }
        HirKind::Concat(parts) => Hir::concat(all(parts)),
        HirKind::Alternation(choices) => Hir::alternation(all(choices)),
        _ => hir.clone(),
    }
}

fn is_group(hir: &Hir, name: &str) -> bool {
    matches!(hir.kind(), HirKind::Capture(group) if group.name.as_deref() == Some(name))
}

fn has_group(hir: &Hir, name: &str) -> bool {
    is_group(hir, name) || hir.kind().subs().iter().any(|sub| has_group(sub, name))
}

/// The parts of a regex that stand one after the other, with the group of this name as one.
fn items(hir: &Hir, name: &str) -> Vec<Hir> {
    match hir.kind() {
        HirKind::Concat(parts) => parts.iter().flat_map(|part| items(part, name)).collect(),
        HirKind::Capture(group) if !is_group(hir, name) && !is_reference(hir) => items(&group.sub, name),
        _ => vec![hir.clone()],
    }
}

/// The names that the variant refers to.
fn referred_names(variant: &Variant) -> impl Iterator<Item = &str> {
    let conditions = variant.conditions.iter().flat_map(|condition| [&condition.prefix, &condition.whole]);
    [&variant.body].into_iter().chain(conditions).flat_map(references).filter_map(referred_name)
}

/// Gives the variant its `Tagging`, and puts the example in the place of the tag. Without one it has no text.
fn tag(variant: &mut Variant, name: &str, tags: Hir, example: Option<&str>) {
    let items = items(&variant.body, name);
    let group = items.iter().position(|item| is_group(item, name));
    let example = example.map_or_else(Hir::fail, |text| Hir::literal(text.as_bytes()));
    let shown = |(at, item): (usize, &Hir)| {
        if Some(at) == group { example.clone() } else { with_tag(item, &example) }
    };
    variant.body = Hir::concat(items.iter().enumerate().map(shown).collect());
    let conditions = variant.conditions.clone();
    for condition in &mut variant.conditions {
        condition.prefix = with_tag(&condition.prefix, &example);
        condition.whole = with_tag(&condition.whole, &example);
    }
    variant.tagging = Some(Tagging { items, conditions, group, tags, is_kept: false });
}

/// The group of this name, if it is one of the variant's items.
fn group_of(variant: &Variant, name: &str) -> Option<Hir> {
    let as_written =
        variant.tagging.as_ref().map_or_else(|| items(&variant.body, name), |own| own.items.clone());
    as_written.into_iter().find(|item| is_group(item, name))
}

/// Tags the variants of a token that refers to a group of its own.
pub fn tag_within_token(variants: &mut [Variant], span: Span) -> Result<(), Problem> {
    let names: Vec<String> = variants.iter().flat_map(referred_names).map(str::to_owned).collect();
    let Some(name) = names.first() else { return Ok(()) };
    if names.iter().any(|other| other != name) {
        return Err(two_groups(span));
    }
    if !variants.iter().any(|variant| has_group(&variant.body, name)) {
        return Ok(());
    }
    for variant in variants.iter_mut().filter(|variant| referred_names(variant).next().is_some()) {
        let group = group_of(variant, name).ok_or_else(|| misplaced_group(name, span))?;
        let example = plainest(&group, "x1");
        tag(variant, name, group, example.as_deref());
        let order = variant.tagging.as_ref().and_then(|tagging| tagging.group.zip(tagging.reference()));
        if order.is_none_or(|(group, reference)| reference < group) {
            return Err(Problem::new(
                Code::Regex,
                span,
                format!("`\\k<{name}>` has to follow its group, as a part of the token"),
            )
            .help(format!("end the token with its closer: `(?<{name}>#*)\"(?s:.*?)\"\\k<{name}>`")));
        }
    }
    Ok(())
}

/// Tags the tokens that refer to the tag of their mode, and those that give it one. Drops those that it reports.
pub fn tag_across_modes(grammar: &Grammar, parsed: &mut Vec<(TokenId, Vec<Variant>)>, report: &mut Report) {
    let mut readers: Vec<(TokenId, String)> = Vec::new();
    for (id, variants) in parsed.iter() {
        readers.extend(variants.iter().flat_map(referred_names).next().map(|name| (*id, name.to_owned())));
    }
    let mut refused = Vec::new();
    while let Some((_, name)) = readers.first().cloned() {
        let own: Vec<TokenId> =
            readers.extract_if(.., |(_, other)| *other == name).map(|(id, _)| id).collect();
        if let Err(problem) = tag_name(grammar, &name, &own, parsed) {
            report.add(problem);
            refused.extend(own);
        }
    }
    parsed.retain(|(id, _)| !refused.contains(id));
}

fn tag_name(
    grammar: &Grammar,
    name: &str,
    readers: &[TokenId],
    parsed: &mut [(TokenId, Vec<Variant>)],
) -> Result<(), Problem> {
    let mut givers: Vec<(TokenId, Hir)> = Vec::new();
    for (id, variants) in parsed.iter().filter(|(id, _)| entered(grammar, *id).is_some()) {
        let span = grammar.tokens[*id].span;
        let groups: Option<Vec<Hir>> = variants.iter().map(|variant| group_of(variant, name)).collect();
        match groups.and_then(|groups| groups.into_iter().next()) {
            Some(_) if variants.iter().any(|variant| referred_names(variant).next().is_some()) => {
                return Err(two_groups(span));
            }
            Some(group) => givers.push((*id, group)),
            None if variants.iter().any(|variant| has_group(&variant.body, name)) => {
                return Err(misplaced_group(name, span));
            }
            None => {}
        }
    }
    check_entrances(grammar, name, readers, &givers, parsed)?;
    let tags = Hir::alternation(givers.iter().map(|(_, group)| with_tag(group, &Hir::empty())).collect());
    let example = givers.first().and_then(|(_, group)| plainest(group, "x1"));
    for (id, variants) in parsed {
        let span = grammar.tokens[*id].span;
        let own_group = givers.iter().find(|giver| giver.0 == *id).map(|(_, group)| group);
        for variant in variants {
            if let Some(group) = own_group {
                if variant.tagging.as_ref().is_some_and(|tagging| {
                    tagging.is_kept || group_of(variant, name).is_none() || !tagging.is_delimited()
                }) {
                    return Err(two_groups(span));
                }
                if variant.tagging.is_none() {
                    let example = example.as_deref().filter(|text| matches(grammar, *id, group, text));
                    tag(variant, name, group.clone(), example);
                }
                variant.tagging.iter_mut().for_each(|tagging| tagging.is_kept = true);
            } else if readers.contains(id) && referred_names(variant).next().is_some() {
                if variant.tagging.is_some() {
                    return Err(two_groups(span));
                }
                if is_nullable(&tags) && is_nullable(&with_tag(&variant.body, &Hir::empty())) {
                    return Err(Problem::new(
                        Code::EmptyToken,
                        span,
                        "this token matches the empty string if its tag is empty",
                    )
                    .help(format!("make the group `{name}` take at least one character, with `+` for `*`")));
                }
                tag(variant, name, tags.clone(), example.as_deref());
            }
        }
    }
    Ok(())
}

fn matches(grammar: &Grammar, token: TokenId, hir: &Hir, text: &str) -> bool {
    let dfa = side_by_side(grammar, &[Regex::longest(token, hir.clone())]);
    dfa.is_ok_and(|dfa| dfa.accepts[dfa.walk(dfa.starts[0], text)].is_some())
}

fn entered(grammar: &Grammar, token: TokenId) -> Option<ModeId> {
    grammar.tokens[token].mode_change?.entered()
}

/// The lexer must not get into a mode of the readers without a tag, or with that of another group.
fn check_entrances(
    grammar: &Grammar,
    name: &str,
    readers: &[TokenId],
    givers: &[(TokenId, Hir)],
    parsed: &[(TokenId, Vec<Variant>)],
) -> Result<(), Problem> {
    let is_giver = |id: TokenId| givers.iter().any(|giver| giver.0 == id);
    let mut leads_to: Graph<ModeId> = grammar.modes.map(|_| Vec::new());
    let mut without_tag: Vec<ModeId> =
        (0..grammar.entries.len()).map(|entry| grammar.start_mode(entry)).collect();
    for (id, variants) in parsed.iter().filter(|(id, _)| !is_giver(*id)) {
        let Some(target) = entered(grammar, *id) else { continue };
        grammar.tokens[*id].modes.iter().for_each(|&mode| leads_to[mode].push(target));
        let has_other_tag =
            variants.iter().any(|variant| variant.tagging.as_ref().is_some_and(|tagging| tagging.is_kept));
        without_tag.extend(has_other_tag.then_some(target));
    }
    let lacks_tag = graph::reachable(&leads_to, without_tag);
    for token in readers.iter().map(|&id| &grammar.tokens[id]) {
        let Some(&mode) = token.modes.iter().find(|&&mode| lacks_tag[mode] || givers.is_empty()) else {
            continue;
        };
        let problem =
            Problem::new(Code::Regex, token.span, format!("`\\k<{name}>` has no group to refer to"));
        let entrance = grammar.tokens.ids().find(|&id| entered(grammar, id) == Some(mode) && !is_giver(id));
        let group = format!("`(?<{name}>...)`");
        let mut entries = grammar.entries.iter().map(|&entry| &grammar.rules[entry]);
        if let Some(entry) = entries.find(|entry| mode != ModeId::MAIN && entry.start_mode == mode) {
            return Err(problem
                .also(entry.span, "this starts in its mode, without a tag")
                .help("drop its `#[mode]`, and start it with the token that enters the mode"));
        }
        return Err(match entrance.filter(|_| mode != ModeId::MAIN) {
            Some(entrance) => problem
                .also(grammar.tokens[entrance].span, format!("this enters the mode `{}` without one", grammar.modes[mode].text))
                .help(format!("put the group {group} in each token that enters the mode; it may be empty")),
            None => problem.help(format!("put the group {group} before it; or put the token in a mode, and the group in the token that enters that")),
        });
    }
    Ok(())
}

pub fn repeated(span: Span) -> Problem {
    Problem::new(Code::Regex, span, "a back-reference cannot stand within a repetition")
        .help("to read up to the first closer, make the repetition lazy and put `\\k` after it: `(?<q>[\"']).*?\\k<q>`")
}

fn two_groups(span: Span) -> Problem {
    Problem::new(Code::Regex, span, "a token can have only one group that is matched again").help(
        "make one group of all that the closer repeats; or cut the token in two, with a mode between them",
    )
}

fn misplaced_group(name: &str, span: Span) -> Problem {
    Problem::new(Code::Regex, span, format!("the group `{name}` does not take part in every match"))
        .help(format!("put the choice inside the group, as in `(?<{name}>a|b|)`; or declare a token for each alternative"))
}
