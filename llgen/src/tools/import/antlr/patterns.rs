//! The lexer rules as regexes that refer to one another without a cycle.

use super::ast::{Alternative, Element, Kind, Rule, Set};
use super::recursion;
use super::regex::{Class, Regex};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::graph::{self, Graph};
use crate::support::ids::{Id, define_id};
use crate::support::limits;
use crate::tools::import::draft::{Comment, note};
use rustc_hash::FxHashMap;

define_id!(Index);

/// Parts in all rules, with the rules that they use written out.
const MOST_PARTS: usize = 2_000_000;

pub struct Definition {
    /// A rule that is only a text is written out in it.
    pub regex: Regex,
    /// With every rule written out.
    pub expanded: Regex,
    /// The same with no tag, for a place where llgen takes none.
    pub untagged: Regex,
    /// If the rule nests between two delimiters.
    pub delimiters: Option<[String; 2]>,
    /// The levels that `regex` has of a rule which contains itself.
    pub levels: Option<usize>,
    depth: usize,
    pub notes: Vec<Comment>,
}

pub struct Patterns(FxHashMap<String, Definition>);

impl Patterns {
    pub fn new(rules: &[Rule], report: &mut Report) -> Result<Self, Problem> {
        let indices: FxHashMap<&str, Index> = rules
            .iter()
            .enumerate()
            .map(|(index, rule)| (rule.name.text.as_str(), Index::new(index)))
            .collect();
        let mut uses: Graph<Index> = Graph::default();
        for rule in rules {
            let named = rule.elements().filter_map(|element| Some((element.name()?, element.span)));
            let found = named.map(|(name, span)| {
                let problem =
                    || Problem::new(Code::Undefined, span, format!("there is no lexer rule `{name}`"));
                indices.get(name).copied().ok_or_else(problem)
            });
            uses.push(found.collect::<Result<_, _>>()?);
        }
        let mut builder = Builder { patterns: Self(FxHashMap::default()), rules, report, parts: 0 };
        for members in graph::components(&uses).into_iter().rev() {
            builder.add_all(members.iter().map(|member| &rules[member.index()]).collect())?;
        }
        Ok(builder.patterns)
    }

    pub fn get(&self, name: &str) -> &Definition {
        &self.0[name]
    }

    pub fn expand(&self, regex: &Regex) -> Regex {
        regex.substitute(&mut |name| self.0.get(name).map(|known| known.expanded.clone()))
    }

    /// The parts that `expand` would give.
    fn expanded_size(&self, regex: &Regex) -> usize {
        let used = regex.used_patterns().filter_map(|name| self.0.get(name));
        let mut size = regex.descendants().len();
        for known in used {
            size += known.untagged.descendants().iter().map(|part| weight(part)).sum::<usize>();
            if size > limits::REGEX_BYTES {
                break;
            }
        }
        size
    }
}

fn weight(part: &Regex) -> usize {
    match part {
        Regex::Text(text) => text.len(),
        Regex::Class(class) => 1 + class.ranges.len() + class.properties.len(),
        _ => 1,
    }
}

fn too_deep(rule: &Rule) -> Problem {
    Problem::limit(rule.name.span, limits::ELEMENT_DEPTH, "patterns within one another")
}

struct Builder<'a> {
    patterns: Patterns,
    rules: &'a [Rule],
    report: &'a mut Report,
    parts: usize,
}

impl Builder<'_> {
    /// Adds rules that contain one another, or a single one. Each is written out in the later ones, so that the last
    /// contains only itself.
    fn add_all(&mut self, mut members: Vec<&Rule>) -> Result<(), Problem> {
        if members.len() > limits::ELEMENT_DEPTH {
            return Err(too_deep(members[0]));
        }
        members.sort_by_key(|rule| !rule.is_fragment);
        let mut solved: Vec<(&Rule, Definition)> = Vec::new();
        for rule in members {
            let mut notes = Vec::new();
            let mut regex = self.choice(&rule.alternatives, &mut notes)?;
            for (earlier, known) in &solved {
                let uses = regex.used_patterns().filter(|&name| name == earlier.name.text).count();
                self.spend(uses * known.untagged.descendants().len(), rule)?;
                regex =
                    regex.substitute(&mut |name| (name == earlier.name.text).then(|| known.untagged.clone()));
            }
            self.spend(self.patterns.expanded_size(&regex), rule)?;
            solved.push((rule, self.without_recursion(&rule.name.text, regex, notes)));
        }
        for (rule, mut definition) in solved.into_iter().rev() {
            let used = definition.regex.used_patterns().map(|name| self.patterns.get(name).depth);
            definition.depth = used.max().map_or(0, |depth| depth + 1);
            if definition.depth > limits::ELEMENT_DEPTH {
                return Err(too_deep(rule));
            }
            self.spend(self.patterns.expanded_size(&definition.untagged), rule)?;
            definition.expanded = self.patterns.expand(&definition.regex);
            definition.untagged =
                definition.untagged.substitute(&mut |name| Some(self.patterns.get(name).untagged.clone()));
            self.patterns.0.insert(rule.name.text.clone(), definition);
        }
        Ok(())
    }

    fn spend(&mut self, parts: usize, rule: &Rule) -> Result<(), Problem> {
        self.parts += parts;
        if parts > limits::REGEX_BYTES || self.parts > MOST_PARTS {
            return Err(Problem::limit(
                rule.name.span,
                limits::REGEX_BYTES,
                "bytes of regex, with patterns written out",
            ));
        }
        Ok(())
    }

    fn without_recursion(&self, name: &str, regex: Regex, notes: Vec<Comment>) -> Definition {
        let plain = |regex: Regex, notes| Definition {
            untagged: regex.clone(),
            regex,
            expanded: Regex::NOTHING,
            delimiters: None,
            levels: None,
            depth: 0,
            notes,
        };
        if regex.used_patterns().all(|used| used != name) {
            return plain(regex, notes);
        } else if let Some(repeated) = recursion::as_loop(name, &regex) {
            return plain(repeated, notes);
        }
        let (unrolled, levels) = recursion::unrolled(name, &regex);
        let expanded = self.patterns.expand(&regex);
        match recursion::as_matched(name, &expanded) {
            Some(tagged) => Definition { regex: tagged, ..plain(unrolled, notes) },
            None => Definition {
                delimiters: recursion::as_nested(name, &expanded),
                levels: Some(levels),
                ..plain(unrolled, notes)
            },
        }
    }

    fn choice(&mut self, alternatives: &[Alternative], notes: &mut Vec<Comment>) -> Result<Regex, Problem> {
        let mut members = Vec::new();
        for alternative in alternatives {
            let parts = alternative.elements.iter().map(|element| self.element(element, notes));
            members.push(Regex::sequence(parts.collect::<Result<Vec<_>, _>>()?));
        }
        Ok(Regex::choice(members))
    }

    fn element(&mut self, element: &Element, notes: &mut Vec<Comment>) -> Result<Regex, Problem> {
        Ok(match &element.kind {
            Kind::Name(name) => self.reference(name),
            Kind::Literal(text) => Regex::Text(text.clone()),
            Kind::Set(set) => Regex::class(self.class(set, element, notes)),
            Kind::End => Regex::End,
            Kind::Group(alternatives) | Kind::Text(alternatives) => self.choice(alternatives, notes)?,
            Kind::Repeat(repeat) => {
                Regex::repeat(self.element(&repeat.item, notes)?, repeat.count, repeat.is_lazy)
            }
            Kind::AnyBut(excluded) => {
                let mut all = Class { is_negated: true, ..Class::default() };
                for member in excluded {
                    let regex = self.element(member, notes)?;
                    let class = match self.patterns.expand(&regex) {
                        regex if regex == Regex::NOTHING => Some(Class::default()),
                        regex => regex.as_plain_class(),
                    };
                    let refusal = || {
                        Problem::new(Code::Syntax, member.span, "`~` takes only single characters and sets")
                    };
                    let class = class.ok_or_else(refusal)?;
                    all.ranges.extend(class.ranges);
                    all.properties.extend(class.properties);
                }
                Regex::Class(all)
            }
        })
    }

    /// A token that is only a text reads better as that, and what matches nothing has to vanish from its users.
    fn reference(&self, name: &str) -> Regex {
        let is_plain_token = || {
            self.rules
                .iter()
                .any(|rule| rule.name.text == name && !rule.is_fragment && rule.ignores_case.is_none())
        };
        match self.patterns.0.get(name).map(|known| &known.regex) {
            Some(regex) if *regex == Regex::NOTHING => Regex::NOTHING,
            Some(text @ Regex::Text(_)) if is_plain_token() => text.clone(),
            _ => Regex::Pattern(name.to_owned()),
        }
    }

    fn class(&mut self, set: &Set, element: &Element, notes: &mut Vec<Comment>) -> Class {
        let mut class = Class::default();
        for &(low, high) in &set.ranges {
            let low = char::from_u32(low).unwrap_or('\u{e000}');
            let high = char::from_u32(high).unwrap_or('\u{d7ff}');
            if low <= high {
                class.ranges.push((low, high));
            }
        }
        if class.ranges.is_empty() && !set.ranges.is_empty() {
            notes.push(note(
                self.report,
                element.span,
                "surrogates are left out, since a Rust string has none",
            ));
        }
        for property in &set.properties {
            if regex_syntax::parse(property).is_ok() {
                class.properties.push(property.clone());
            } else {
                notes.push(note(
                    self.report,
                    element.span,
                    format!("`{property}` is left out, since llgen has no such class"),
                ));
            }
        }
        class
    }
}
