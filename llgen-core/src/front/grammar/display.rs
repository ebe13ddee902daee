//! The grammar's parts as text.

use super::{Alternative, Associativity, Count, Element, ElementKind, Grammar, Literal, Token};
use crate::support::bnf::TokenId;
use llgen_runtime::__private::tools::{escaped, with_visibility};
use std::fmt;

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some([opener, closer]) = &self.nested {
            return write!(f, "nested({opener:?}, {closer:?})");
        }
        if !self.is_regex {
            return write!(f, "{:?}", self.text);
        }
        let mut hashes = String::new();
        while self.text.contains(&format!("\"{hashes}")) {
            hashes.push('#');
        }
        write!(f, "r{hashes}\"{}\"{hashes}", visible_regex(&self.text))
    }
}

/// A regex with the same meaning, in which characters that cannot be seen are escapes.
fn visible_regex(regex: &str) -> String {
    let sets_x = |group: &str| group.chars().take_while(char::is_ascii_alphabetic).any(|flag| flag == 'x');
    let has_free_spacing = regex.split("(?").skip(1).any(sets_x);
    let mut visible = String::new();
    let mut is_escaped = false;
    for (c, is_visible) in with_visibility(regex) {
        if is_visible {
            visible.push(c);
        } else if has_free_spacing && c.is_whitespace() && !is_escaped {
            // This is layout, and a line break also ends a comment.
            visible.push(if c == '\n' { c } else { ' ' });
        } else {
            visible.extend(c.escape_default().skip(usize::from(is_escaped)));
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    visible
}

impl Token {
    /// What a rule calls it: `NUMBER` or `"+"`.
    pub fn spelling(&self) -> String {
        let literal = || self.literal.as_ref().map(Literal::to_string);
        self.name.clone().or_else(literal).or_else(|| self.description.clone()).unwrap_or_default()
    }

    /// What follows "this" in a message: `a string` and `STRING` both give "string".
    pub fn noun(&self) -> String {
        match (self.described_noun(), &self.name) {
            (Some(noun), _) => noun.to_owned(),
            _ if self.is_skip => "comment".to_owned(),
            (_, Some(name)) if !self.has_quotes() || name.contains("CHAR") => {
                name.to_lowercase().replace('_', " ")
            }
            _ if self.has_quotes() => "string".to_owned(),
            _ => "text".to_owned(),
        }
    }

    /// Its `#[name]` without the article.
    pub fn described_noun(&self) -> Option<&str> {
        self.description.as_ref().and_then(|text| text.strip_prefix("a ").or(text.strip_prefix("an ")))
    }

    pub fn has_quotes(&self) -> bool {
        self.literal.as_ref().is_some_and(|literal| literal.text.contains(['"', '\'']))
    }

    /// What a syntax error calls it: `a number`, `` `+` ``, `NUMBER`, or for a regex without a name, ``text like `1` ``.
    pub fn shown(&self) -> String {
        let quoted = |text: &str| format!("`{}`", escaped(text));
        let like = |example: &String| match example.as_str() {
            "\n" | "\r\n" | "\r" => "a line break".to_owned(),
            blank if blank.trim().is_empty() => "white space".to_owned(),
            text => format!("text like {}", quoted(text)),
        };
        let own = self.description.clone().or_else(|| self.text().map(quoted));
        own.or_else(|| self.example.as_ref().map(like)).unwrap_or_else(|| self.spelling())
    }
}

impl Grammar {
    pub fn show_element(&self, element: &Element) -> String {
        let operand = |inner: &Element| match &inner.kind {
            ElementKind::Repeat(repeat) if repeat.separator.is_some() => {
                format!("({})", self.show_element(inner))
            }
            _ => self.show_element(inner),
        };
        match &element.kind {
            ElementKind::Token(token) => self.tokens[*token].spelling(),
            ElementKind::Literal(tokens) => {
                let literal = tokens.first().and_then(|&token| self.tokens[token].literal.as_ref());
                literal.map(Literal::to_string).unwrap_or_default()
            }
            ElementKind::AnyBut { excluded, .. } => format!("~{}", self.show_choice(excluded)),
            ElementKind::Comments(id) => format!("{}*", self.show_choice(&self.comments[*id])),
            ElementKind::Rule(rule) => self.rules[*rule].name.clone(),
            ElementKind::Empty => "()".to_owned(),
            ElementKind::Group(alternatives) => {
                format!(
                    "({})",
                    alternatives
                        .iter()
                        .map(|each| self.show_alternative(each))
                        .collect::<Vec<_>>()
                        .join(" | ")
                )
            }
            ElementKind::Repeat(repeat) => {
                let sign = match repeat.count {
                    Count::Optional => "?",
                    Count::Any => "*",
                    Count::AtLeastOne => "+",
                };
                let attribute = repeat.prefer.map(|_| "#[prefer] ").or(repeat.tried.map(|_| "#[try] "));
                let item = format!("{}{}", attribute.unwrap_or_default(), operand(&repeat.item));
                match &repeat.separator {
                    Some(separator) => format!("{item} {sign}{sign} {}", operand(separator)),
                    None => format!("{item}{sign}"),
                }
            }
            ElementKind::Text(inner) => format!("${}", self.show_element(inner)),
            ElementKind::Spanned(inner) if matches!(inner.kind, ElementKind::Repeat(_)) => {
                format!("@({})", self.show_element(inner))
            }
            ElementKind::Spanned(inner) => format!("@{}", self.show_element(inner)),
        }
    }

    /// One token, or a group of them.
    fn show_choice(&self, tokens: &[TokenId]) -> String {
        let spelling = |&id: &TokenId| {
            let token = &self.tokens[id];
            token
                .text()
                .filter(|_| !token.is_skip)
                .map_or_else(|| token.spelling(), |text| format!("{text:?}"))
        };
        let mut spellings: Vec<String> = tokens.iter().map(spelling).collect();
        spellings.dedup();
        if spellings.len() == 1 { spellings.remove(0) } else { format!("({})", spellings.join(" | ")) }
    }

    /// The alternative with its attributes, but without labels and Rust code.
    pub fn show_alternative(&self, alternative: &Alternative) -> String {
        let mut parts = self.show_conditions(alternative);
        parts.push(self.show_elements(alternative));
        parts.join(" ")
    }

    pub fn show_elements(&self, alternative: &Alternative) -> String {
        let elements: Vec<String> =
            alternative.elements.iter().map(|element| self.show_element(element)).collect();
        if elements.is_empty() { "()".to_owned() } else { elements.join(" ") }
    }

    /// The alternative's attributes and predicate.
    pub fn show_conditions(&self, alternative: &Alternative) -> Vec<String> {
        let mut parts: Vec<String> = Vec::new();
        parts.extend(alternative.operator.map(|operator| {
            let name = match operator.associativity {
                Some(Associativity::Left) => "left",
                Some(Associativity::Right) => "right",
                Some(Associativity::None) => "nonassoc",
                None => "prec",
            };
            format!("#[{name}({})]", operator.level)
        }));
        parts.extend(
            alternative
                .transition
                .as_ref()
                .map(|(from, to)| format!("#[state({} -> {})]", from.text, to.text)),
        );
        parts.extend(alternative.prefer.map(|_| "#[prefer]".to_owned()));
        // A `#[try]` before a leading repetition applies to both the alternative and the repetition. Show it once.
        let leading = alternative.elements.first().and_then(|first| match &first.kind {
            ElementKind::Repeat(repeat) => repeat.tried,
            _ => None,
        });
        parts.extend(alternative.tried.filter(|&span| Some(span) != leading).map(|_| "#[try]".to_owned()));
        parts.extend(alternative.predicate.map(|_| "if { .. }".to_owned()));
        parts
    }
}
