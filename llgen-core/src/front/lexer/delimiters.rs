//! The tokens that end at a matching delimiter, and the tags that modes keep, as the runtime finds them.
//!
//! The other automata have only the opener of such a token. The one here has the parts of each regex with a group.

use super::conditions::Variant;
use super::dfa::{Dfa, StateId};
use super::plainest::plainest;
use super::references::{Tagging, with_tag};
use super::regex::Regex;
use super::variants::side_by_side;
use super::{Lexer, Tables};
use crate::front::grammar::{Grammar, ModeChange, ModeId, Token};
use crate::support::bnf::{TokenId, TokenSet};
use crate::support::diagnostic::Problem;
use crate::support::graph;
use llgen_runtime::__private::tools::{self as runtime, Case, Condition, Group};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Debug, Default)]
pub struct Delimiters {
    /// The tokens with a closer of their own, and their openers.
    pub delimited: TokenSet,
    pub openers: Vec<Regex>,
    /// The tokens whose text may start with an opener.
    pub may_open: TokenSet,
    /// The tokens that give their mode a tag, and those that refer to it.
    pub tag_givers: TokenSet,
    pub tag_readers: FxHashMap<TokenId, Case>,
    /// Each way in which one of all those has a tag.
    pub taggings: Vec<(TokenId, Tagging)>,
    /// The text of each token that leaves a mode.
    pub closers: FxHashMap<TokenId, Closer>,
    pub tables: DelimiterTables,
}

/// As `runtime::Closer`.
#[derive(Clone, Debug, Default)]
pub struct Closer(String, Option<String>);

/// The parts of a `runtime::Delimiters`.
#[derive(Clone, Debug, Default)]
pub struct DelimiterTables {
    /// Each lacks its texts, which are its noun, and its delimiters or its closer.
    tokens: Vec<(runtime::Delimited<'static>, String, Closer)>,
    groups: Vec<(u16, Group)>,
    comment_modes: Vec<(u8, String)>,
    pub automaton: Tables,
    conditions: Vec<Condition>,
}

/// Those parts in the borrowed form that generated code has.
pub struct Lent<'a> {
    tables: &'a DelimiterTables,
    tokens: Vec<runtime::Delimited<'a>>,
    comment_modes: Vec<(u8, &'a str)>,
}

impl Closer {
    fn of(variant: &Variant) -> Self {
        let text = |items: &[Hir]| {
            plainest(&with_tag(&Hir::concat(items.to_vec()), &Hir::empty()), "x1").unwrap_or_default()
        };
        match variant.tagging.as_ref().and_then(|tagging| Some((tagging, tagging.reference()?))) {
            Some((tagging, at)) => {
                Self(text(&tagging.items[tagging.closer_start()..at]), Some(text(&tagging.items[at + 1..])))
            }
            None => Self(text(std::slice::from_ref(&variant.body)), None),
        }
    }

    pub fn borrowed(&self) -> runtime::Closer<'_> {
        runtime::Closer(&self.0, self.1.as_deref())
    }
}

impl DelimiterTables {
    pub fn is_empty(&self) -> bool {
        self.tokens.is_empty() && self.groups.is_empty() && self.comment_modes.is_empty()
    }

    pub fn lend(&self) -> Lent<'_> {
        let tokens = self.tokens.iter().map(|(token, noun, texts)| {
            let form = match token.form {
                runtime::Form::Nested(..) => {
                    runtime::Form::Nested(&texts.0, texts.1.as_deref().unwrap_or_default())
                }
                runtime::Form::Tagged(tagged) => {
                    runtime::Form::Tagged(runtime::Tagged { closer: texts.borrowed(), ..tagged })
                }
            };
            runtime::Delimited { noun, form, ..*token }
        });
        let comment_modes = self.comment_modes.iter().map(|(mode, closer)| (*mode, closer.as_str()));
        Lent { tables: self, tokens: tokens.collect(), comment_modes: comment_modes.collect() }
    }
}

impl Lent<'_> {
    pub fn borrowed(&self) -> runtime::Delimiters<'_> {
        runtime::Delimiters {
            tokens: &self.tokens,
            groups: &self.tables.groups,
            comment_modes: &self.comment_modes,
            automaton: self.tables.automaton.automaton(),
            conditions: &self.tables.conditions,
        }
    }
}

/// The opener, if the variant has a closer of its own.
pub fn opener(token: &Token, variant: &Variant) -> Option<Hir> {
    if let Some([opener, _]) = token.literal.as_ref()?.nested.as_ref() {
        let cases = |c: char| {
            if token.ignores_case { [c.to_ascii_lowercase(), c.to_ascii_uppercase()] } else { [c, c] }
        };
        let class = |c: char| {
            Hir::class(Class::Unicode(ClassUnicode::new(cases(c).map(|c| ClassUnicodeRange::new(c, c)))))
        };
        return Some(Hir::concat(opener.chars().map(class).collect()));
    }
    let tagging = variant.tagging.as_ref().filter(|tagging| tagging.is_delimited())?;
    Some(Hir::concat(tagging.items[..tagging.opener_length()].to_vec()))
}

/// Until the automaton is built, a state is the index of its regex.
struct Builder<'a> {
    grammar: &'a Grammar,
    regexes: Vec<Regex>,
    delimiters: Delimiters,
}

pub fn build(grammar: &Grammar, parsed: &[(TokenId, Vec<Variant>)]) -> Result<Delimiters, Problem> {
    let mut builder = Builder { grammar, regexes: Vec::new(), delimiters: Delimiters::default() };
    for (id, variants) in parsed {
        let token = &grammar.tokens[*id];
        for variant in variants {
            builder.delimited(*id, variant);
            builder.delimiters.taggings.extend(variant.tagging.clone().map(|tagging| (*id, tagging)));
        }
        builder.tags(*id, variants);
        let leaves_mode = matches!(token.mode_change, Some(ModeChange::Pop | ModeChange::Switch(_)));
        if leaves_mode && let Some(first) = variants.first() {
            builder.delimiters.closers.insert(*id, Closer::of(first));
        }
    }
    builder.comment_modes();
    builder.finish()
}

impl Builder<'_> {
    fn add(&mut self, token: TokenId, hir: Hir) -> u16 {
        self.regexes.push(Regex::longest(token, hir));
        (self.regexes.len() - 1) as u16
    }

    /// `taggings` are the token's, which all have the group.
    fn group<'t>(&mut self, token: TokenId, taggings: impl Iterator<Item = &'t Tagging>) -> Option<Group> {
        let cut = taggings.filter_map(|tagging| tagging.items[..=tagging.group?].split_last());
        let (groups, befores): (Vec<&Hir>, Vec<Hir>) =
            cut.map(|(group, before)| (group, Hir::concat(before.to_vec()))).unzip();
        let group = (*groups.first()?).clone();
        Some(Group(self.add(token, Hir::alternation(befores)), self.add(token, group)))
    }

    fn tags(&mut self, id: TokenId, variants: &[Variant]) {
        let taggings = variants.iter().filter_map(|variant| variant.tagging.as_ref());
        if let Some(group) = self.group(id, taggings.clone().filter(|tagging| tagging.is_kept)) {
            self.delimiters.tag_givers.insert(id);
            self.delimiters.tables.groups.push((id.0 as u16, group));
        }
        let reading = taggings.filter(|tagging| tagging.group.is_none());
        self.delimiters.tag_readers.extend(reading.map(|tagging| (id, tagging.case())));
    }

    fn delimited(&mut self, id: TokenId, variant: &Variant) {
        let token = &self.grammar.tokens[id];
        let Some(opener) = opener(token, variant) else { return };
        self.delimiters.delimited.insert(id);
        self.delimiters.openers.push(Regex::longest(id, opener.clone()));
        let nested = token.literal.as_ref().and_then(|literal| literal.nested.clone());
        let (form, case, texts) = match (nested, &variant.tagging) {
            (Some([opener, closer]), _) => {
                let case = if token.ignores_case { Case::Any } else { Case::Exact };
                (runtime::Form::Nested("", ""), case, Closer(opener, Some(closer)))
            }
            (None, Some(tagging)) => {
                let Some(tagged) = self.tagged(id, tagging, opener) else { return };
                (runtime::Form::Tagged(tagged), tagging.case(), Closer::of(variant))
            }
            (None, None) => return,
        };
        for mode in &token.modes {
            let delimited = runtime::Delimited {
                kind: id.0 as u16,
                mode: mode.0 as u8,
                noun: "",
                anchor: variant.anchor,
                is_contextual: token.is_contextual,
                case,
                form,
            };
            self.delimiters.tables.tokens.push((delimited, token.noun(), texts.clone()));
        }
    }

    fn tagged(&mut self, id: TokenId, tagging: &Tagging, opener: Hir) -> Option<runtime::Tagged<'static>> {
        let first = self.delimiters.tables.conditions.len() as u16;
        for condition in &tagging.conditions {
            let [prefix, whole] = [&condition.prefix, &condition.whole].map(|hir| self.add(id, hir.clone()));
            self.delimiters.tables.conditions.push(Condition {
                is_negated: condition.is_negated,
                prefix,
                whole,
            });
        }
        Some(runtime::Tagged {
            opener: self.add(id, opener),
            group: self.group(id, [tagging].into_iter())?,
            rest: self.add(id, Hir::concat(tagging.items[tagging.group? + 1..].to_vec())),
            conditions: (first, self.delimiters.tables.conditions.len() as u16),
            run: None,
            closer: runtime::Closer("", None),
        })
    }

    fn comment_modes(&mut self) {
        for mode in self.grammar.modes.ids().filter(|&mode| mode != ModeId::MAIN) {
            let mut own = self.grammar.tokens.entries().filter(|(_, token)| token.modes.contains(&mode));
            if own.clone().all(|(_, token)| token.is_skip)
                && let Some(closer) = own.find_map(|(id, _)| self.delimiters.closers.get(&id))
            {
                let text = [closer.0.as_str(), closer.1.as_deref().unwrap_or_default()].concat();
                self.delimiters.tables.comment_modes.push((mode.0 as u8, text));
            }
        }
    }

    fn finish(mut self) -> Result<Delimiters, Problem> {
        if self.regexes.is_empty() {
            return Ok(self.delimiters);
        }
        let dfa = side_by_side(self.grammar, &self.regexes)?;
        let start = |state: &mut u16| *state = dfa.starts[usize::from(*state)].0 as u16;
        let tables = &mut self.delimiters.tables;
        for (token, ..) in &mut tables.tokens {
            let runtime::Form::Tagged(tagged) = &mut token.form else { continue };
            [&mut tagged.opener, &mut tagged.group.0, &mut tagged.group.1, &mut tagged.rest]
                .into_iter()
                .for_each(start);
            tagged.run = run(&dfa, StateId(tagged.rest.into()));
        }
        tables.groups.iter_mut().flat_map(|(_, group)| [&mut group.0, &mut group.1]).for_each(start);
        tables.conditions.iter_mut().flat_map(|each| [&mut each.prefix, &mut each.whole]).for_each(start);
        tables.automaton = dfa.tables();
        Ok(self.delimiters)
    }
}

/// A state after `start` that only one or two ASCII characters leave, and those.
fn run(dfa: &Dfa, start: StateId) -> Option<(u16, [u8; 2])> {
    let is_reached = graph::reachable(&dfa.next, [start]);
    let (_, beyond_ascii) = dfa.alphabet.beyond_ascii();
    let (&tag, beyond_ascii) = beyond_ascii.split_last()?;
    dfa.next.entries().filter(|&(state, _)| is_reached[state] && state != StateId::DEAD).find_map(
        |(state, row)| {
            let stops: Vec<u8> = (0..0x80_u8).filter(|&byte| dfa.step(state, byte.into()) != state).collect();
            let is_plain = row[tag] == StateId::DEAD && beyond_ascii.iter().all(|&class| row[class] == state);
            if !is_plain || stops.len() > 2 || beyond_ascii.is_empty() {
                return None;
            }
            Some((state.0 as u16, [*stops.first()?, *stops.last()?]))
        },
    )
}

/// The tokens that the lexer can find first where an ordinary token opens.
pub fn may_open(grammar: &Grammar, lexer: &Lexer) -> Result<TokenSet, Problem> {
    let mut openers = lexer.delimiters.openers.clone();
    openers.retain(|opener| !grammar.tokens[opener.token].is_contextual);
    if openers.is_empty() {
        return Ok(TokenSet::default());
    }
    let main = &lexer.dfa;
    let own = side_by_side(grammar, &openers)?;
    let mut classes = FxHashSet::default();
    let firsts = main
        .alphabet
        .starts
        .iter()
        .chain(&own.alphabet.starts)
        .map(|&start| char::from_u32(start).unwrap_or('\u{e000}'));
    let letters: Vec<char> =
        firsts.filter(|&c| classes.insert((main.alphabet.class(c), own.alphabet.class(c)))).collect();

    let mut pending = Vec::new();
    for (opener, &start) in openers.iter().zip(&own.starts) {
        pending.extend(grammar.tokens[opener.token].modes.iter().map(|&mode| (main.start(mode), start)));
    }
    let mut seen = FxHashSet::default();
    let mut after_openers = Vec::new();
    while let Some((in_main, in_own)) = pending.pop() {
        if own.accepts[in_own].is_some() {
            after_openers.push(in_main);
        } else if in_main != StateId::DEAD && in_own != StateId::DEAD {
            let next = letters.iter().map(|&c| (main.step(in_main, c), own.step(in_own, c)));
            pending.extend(next.filter(|&pair| seen.insert(pair)));
        }
    }
    let is_reached = graph::reachable(&main.next, after_openers);
    let hosts: TokenSet = main
        .accepts
        .entries()
        .filter(|&(state, _)| is_reached[state])
        .filter_map(|(_, &token)| token)
        .collect();
    let keywords = hosts.iter().filter_map(|host| lexer.keywords.get(&host)).flatten().copied();
    let variants = lexer
        .variants
        .all
        .iter()
        .filter(|variant| !variant.is_contextual)
        .map(|variant| TokenId(variant.kind.into()));
    Ok(hosts.iter().chain(keywords).chain(variants).collect())
}
