//! Seeded random grammars with EBNF, left recursion and shared prefixes, and random sentences of them.
//!
//! The test crate includes this file too, to compile such grammars, so it uses nothing of llgen's.

use std::fmt::Write;

pub struct Rng(pub u64);

impl Rng {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 31)).wrapping_mul(0xd6e8_feb8_6659_fd93);
        ((mixed ^ (mixed >> 29)).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 33) as usize % bound
    }

    pub fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

/// The tokens are these letters. The first two are named, and have actions.
pub const LETTERS: &str = "abcdefgh";
const NAMED: usize = 2;

#[derive(Clone)]
pub enum Element {
    Token(usize),
    Rule(usize),
    Group(Vec<Vec<Element>>),
    /// The sign is `?`, `*` or `+`; with a separator it is doubled.
    Repeat(Box<Element>, char, Option<usize>),
    Spanned(Box<Element>),
}

pub struct Grammar {
    pub rules: Vec<Vec<Vec<Element>>>,
}

impl Grammar {
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng(seed);
        let count = 1 + rng.below(5);
        let rules = (0..count).map(|rule| {
            let mut alternatives: Vec<Vec<Element>> = Vec::new();
            for index in 0..1 + rng.below(3) + usize::from(rng.one_in(3)) {
                // The first alternative calls only later rules, so that every rule has a sentence.
                let callable = if index == 0 { rule + 1..count } else { 0..count };
                let mut elements = match rng.below(8) {
                    0 | 1 if index > 0 => {
                        let other = &alternatives[rng.below(index)];
                        other[..rng.below(other.len() + 1)].to_vec()
                    }
                    2 if index > 0 => {
                        vec![Element::Rule(if rng.one_in(2) { rule } else { rng.below(count) })]
                    }
                    3 if !callable.is_empty() => {
                        vec![Element::Rule(callable.start + rng.below(callable.len()))]
                    }
                    _ => Vec::new(),
                };
                let length = if rng.one_in(10) { 0 } else { 1 + rng.below(3) };
                elements.extend((0..length).map(|_| element(rng, callable.clone(), 0)));
                alternatives.push(elements);
            }
            alternatives
        });
        Self { rules: rules.collect() }
    }

    /// A grammar whose first rule has to choose between two that match much the same nested text.
    pub fn confusable(seed: u64) -> Self {
        let rng = &mut Rng(seed);
        let (half, letters) = (1 + rng.below(3), 3 + rng.below(4));
        // Rules `1..=half` are made up. The others start as their copies, and are then changed a little.
        let mut rules = vec![Vec::new()];
        for rule in 1..=half {
            let alternative = |rng: &mut Rng, callable: std::ops::Range<usize>| -> Vec<Element> {
                let symbol = |rng: &mut Rng| match rng.below(12) {
                    0..4 if !callable.is_empty() => Element::Rule(callable.start + rng.below(callable.len())),
                    4 => element(rng, callable.clone(), 1),
                    _ => Element::Token(rng.below(letters)),
                };
                (0..rng.below(4) + usize::from(!rng.one_in(12))).map(|_| symbol(rng)).collect()
            };
            let first = alternative(rng, rule + 1..half + 1);
            rules.push(
                [first]
                    .into_iter()
                    .chain((0..1 + rng.below(2)).map(|_| alternative(rng, 1..half + 1)))
                    .collect(),
            );
        }
        for rule in 1..=half {
            let mut copy: Vec<Vec<Element>> = rules[rule].clone();
            for elements in &mut copy {
                for element in elements.iter_mut() {
                    match element {
                        Element::Rule(callee) if !rng.one_in(5) => *callee += half,
                        _ if rng.one_in(5) => *element = Element::Token(rng.below(letters)),
                        _ => {}
                    }
                }
                elements.extend(rng.one_in(5).then(|| Element::Token(rng.below(letters))));
            }
            rules.push(copy);
        }
        for index in 0..2 + rng.below(3) {
            let mut token =
                |chances: usize| rng.one_in(chances).then(|| Element::Token(rng.below(LETTERS.len())));
            let (before, after, again) = (token(3), [token(1), token(3)], token(4).filter(|_| index > 1));
            let after = after.into_iter().skip(usize::from(index == 1)).flatten();
            let elements = before
                .filter(|_| index > 1)
                .into_iter()
                .chain([Element::Rule(1 + index % 2 * half)])
                .chain(after);
            rules[0].push(elements.chain(again.map(|_| Element::Rule(0))).collect());
        }
        Self { rules }
    }

    /// With `actions`, each rule gives a `String` that shows its span and its parts, and logs it.
    pub fn text(&self, actions: bool) -> String {
        let mut text = String::from("skip \" \";\n");
        if actions {
            text += "use crate::random_grammars::{Flat, logged};\ngrammar(log: &mut Vec<String>);\n";
        }
        for letter in LETTERS[..NAMED].chars() {
            let (ty, action) =
                if actions { (": String", " { logged(log, text, span, &[]) }") } else { ("", "") };
            writeln!(text, "token {}{ty} = \"{letter}\"{action};", letter.to_ascii_uppercase()).unwrap();
        }
        for (rule, alternatives) in self.rules.iter().enumerate() {
            write!(text, "r{rule}{} =", if actions { ": String" } else { "" }).unwrap();
            for (index, elements) in alternatives.iter().enumerate() {
                text += "\n    |";
                for (at, element) in elements.iter().enumerate() {
                    write!(
                        text,
                        " {}{}",
                        if actions { format!("x{at}:") } else { String::new() },
                        show(element)
                    )
                    .unwrap();
                }
                let parts: Vec<String> = (0..elements.len()).map(|at| format!("x{at}.flat()")).collect();
                match actions {
                    true => {
                        write!(text, " {{ logged(log, \"r{rule}.{index}\", span, &[{}]) }}", parts.join(", "))
                            .unwrap()
                    }
                    false if elements.is_empty() => text += " ()",
                    false => {}
                }
            }
            text += ";\n";
        }
        text
    }

    /// The text without actions. `attribute` gives what goes before each alternative in turn.
    pub fn marked_text<'a>(&self, mut attribute: impl FnMut() -> &'a str) -> String {
        let mark = |line: &str| match line.strip_prefix("    |") {
            Some(rest) => format!("    | {}{rest}\n", attribute()),
            None => format!("{line}\n"),
        };
        self.text(false).lines().map(mark).collect()
    }

    pub fn sentence(&self, rng: &mut Rng) -> Sentence {
        let mut sentence = Sentence::default();
        sentence.value = self.derive(&Element::Rule(0), rng, &mut sentence, 0);
        sentence
    }

    /// Gives the value, flattened.
    fn derive(&self, element: &Element, rng: &mut Rng, out: &mut Sentence, depth: usize) -> String {
        let (start, is_long) = (out.text.len(), depth > 8 || out.text.len() > 40);
        // Each token is a letter and a space.
        let span = |out: &Sentence| start..out.text.len().saturating_sub(1).max(start);
        match element {
            Element::Token(token) => {
                let letter = &LETTERS[*token..=*token];
                write!(out.text, "{letter} ").unwrap();
                if *token < NAMED { out.log(letter, span(out), &[]) } else { letter.to_owned() }
            }
            Element::Rule(rule) => {
                let index = if is_long { 0 } else { rng.below(self.rules[*rule].len()) };
                let parts: Vec<String> = self.rules[*rule][index]
                    .iter()
                    .map(|each| self.derive(each, rng, out, depth + 1))
                    .collect();
                out.log(&format!("r{rule}.{index}"), span(out), &parts)
            }
            Element::Group(alternatives) => {
                let elements = &alternatives[rng.below(alternatives.len())];
                let parts: Vec<String> =
                    elements.iter().map(|each| self.derive(each, rng, out, depth)).collect();
                let is_kept =
                    |each: &Element| elements.len() == 1 || !matches!(each, Element::Token(NAMED..));
                match alternatives.len() {
                    1 => elements
                        .iter()
                        .zip(parts)
                        .filter(|(each, _)| is_kept(each))
                        .map(|(_, part)| part)
                        .collect(),
                    _ => out.text[span(out)].to_owned(),
                }
            }
            Element::Repeat(item, sign, separator) => {
                let extra = if is_long { 0 } else { rng.below(if *sign == '?' { 2 } else { 4 }) };
                let mut parts = Vec::new();
                for index in 0..usize::from(*sign == '+') + extra {
                    separator
                        .filter(|_| index > 0)
                        .map(|token| self.derive(&Element::Token(token), rng, out, depth));
                    parts.push(self.derive(item, rng, out, depth));
                }
                format!("<{}>", parts.join(","))
            }
            Element::Spanned(inner) => format!("{}@{:?}", self.derive(inner, rng, out, depth), span(out)),
        }
    }
}

fn element(rng: &mut Rng, callable: std::ops::Range<usize>, depth: usize) -> Element {
    let inner = |rng: &mut Rng| element(rng, callable.clone(), depth + 1);
    match rng.below(if depth < 2 { 20 } else { 14 }) {
        0..4 if !callable.is_empty() => Element::Rule(callable.start + rng.below(callable.len())),
        0..14 => Element::Token(rng.below(LETTERS.len())),
        14 | 15 => Element::Group(
            (0..1 + rng.below(2)).map(|_| (0..1 + rng.below(2)).map(|_| inner(rng)).collect()).collect(),
        ),
        16 => Element::Spanned(Box::new(inner(rng))),
        _ => {
            let sign = rng.pick(&['?', '*', '+']);
            Element::Repeat(
                Box::new(inner(rng)),
                sign,
                (sign != '?' && rng.one_in(3)).then(|| rng.below(LETTERS.len())),
            )
        }
    }
}

fn show(element: &Element) -> String {
    let operand = |inner: &Element| {
        if matches!(inner, Element::Repeat(..)) { format!("({})", show(inner)) } else { show(inner) }
    };
    match element {
        Element::Token(token @ ..NAMED) => LETTERS[*token..=*token].to_uppercase(),
        Element::Token(token) => format!("{:?}", &LETTERS[*token..=*token]),
        Element::Rule(rule) => format!("r{rule}"),
        Element::Group(alternatives) => {
            let shown: Vec<String> =
                alternatives.iter().map(|each| each.iter().map(show).collect::<Vec<_>>().join(" ")).collect();
            // Its text is the one type that any alternatives agree on.
            format!("{}({})", if shown.len() > 1 { "$" } else { "" }, shown.join(" | "))
        }
        Element::Repeat(item, sign, None) => format!("{}{sign}", operand(item)),
        Element::Repeat(item, sign, Some(token)) => {
            format!("{} {sign}{sign} {}", operand(item), show(&Element::Token(*token)))
        }
        Element::Spanned(inner) => format!("@{}", operand(inner)),
    }
}

/// A sentence, with what the grammar's actions have to make of it.
#[derive(Default)]
pub struct Sentence {
    pub text: String,
    pub value: String,
    pub log: Vec<String>,
}

impl Sentence {
    fn log(&mut self, name: &str, span: std::ops::Range<usize>, parts: &[String]) -> String {
        logged(&mut self.log, name, span, parts)
    }

    /// The text with a token put in, left out or changed, or with text that is no token.
    pub fn mutated(&self, rng: &mut Rng) -> String {
        let at = 2 * rng.below(self.text.len() / 2 + 1);
        let (removed, added) = rng.pick(&[(0, true), (2, false), (2, true)]);
        let letter = LETTERS.chars().nth(rng.below(LETTERS.len() + 1)).unwrap_or('?');
        let added = if added { format!("{letter} ") } else { String::new() };
        format!("{}{added}{}", &self.text[..at], self.text.get(at + removed..).unwrap_or_default())
    }
}

pub fn logged(
    log: &mut Vec<String>,
    name: &str,
    span: impl Into<std::ops::Range<usize>>,
    parts: &[String],
) -> String {
    let entry = format!("{name}@{:?}", span.into());
    log.push(entry.clone());
    format!("{entry}({})", parts.join(" "))
}
