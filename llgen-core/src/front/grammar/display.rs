//! The grammar's parts as text.

use super::{Alternative, Associativity, Element, ElementKind, Grammar, Literal, Token};
use crate::support::bnf::TokenId;
use llgen_runtime::__private::tools::{escaped, with_visibility};
use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Labels {
    Omitted,
    Written,
}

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
        self.element_text(element, Labels::Omitted)
    }

    fn element_text(&self, element: &Element, labels: Labels) -> String {
        let operand = |inner: &Element| match &inner.kind {
            ElementKind::Repeat(repeat) if repeat.separator.is_some() => {
                format!("({})", self.element_text(inner, labels))
            }
            _ => self.element_text(inner, labels),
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
                let texts: Vec<String> =
                    alternatives.iter().map(|each| self.alternative_text(each, labels)).collect();
                format!("({})", texts.join(" | "))
            }
            ElementKind::Repeat(repeat) => {
                let sign = repeat.count.sign();
                let attribute = repeat.prefer.map(|_| "#[prefer] ").or(repeat.tried.map(|_| "#[try] "));
                let item = format!("{}{}", attribute.unwrap_or_default(), operand(&repeat.item));
                match &repeat.separator {
                    Some(separator) => format!("{item} {sign}{sign} {}", operand(separator)),
                    None => format!("{item}{sign}"),
                }
            }
            ElementKind::Text(inner) => format!("${}", self.element_text(inner, labels)),
            ElementKind::Spanned(inner) if matches!(inner.kind, ElementKind::Repeat(_)) => {
                format!("@({})", self.element_text(inner, labels))
            }
            ElementKind::Spanned(inner) => format!("@{}", self.element_text(inner, labels)),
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
        self.alternative_text(alternative, Labels::Omitted)
    }

    /// The alternative with its labels and its action, for a remedy that writes it out again.
    pub fn source_of(&self, alternative: &Alternative) -> String {
        let text = self.alternative_text(alternative, Labels::Written);
        let code = alternative.action.map_or("", |action| self.actions[action].code.shown());
        format!("{text} {code}").trim_end().to_owned()
    }

    fn alternative_text(&self, alternative: &Alternative, labels: Labels) -> String {
        let mut parts = self.show_conditions(alternative);
        parts.push(self.elements_text(alternative, labels));
        parts.join(" ")
    }

    pub fn show_elements(&self, alternative: &Alternative) -> String {
        self.elements_text(alternative, Labels::Omitted)
    }

    fn elements_text(&self, alternative: &Alternative, labels: Labels) -> String {
        let text = |element: &Element| {
            let label = match (&element.label, &element.tree_label) {
                _ if labels == Labels::Omitted => String::new(),
                (Some(label), _) if label.is_mut => format!("mut {}:", label.name.text),
                (_, Some(name)) => format!("{name}:"),
                _ if element.is_dropped => "_:".to_owned(),
                _ => String::new(),
            };
            label + &self.element_text(element, labels)
        };
        let elements: Vec<String> = alternative.elements.iter().map(text).collect();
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
