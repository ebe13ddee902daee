//! A lexer rule as a regular expression. The constructors keep it short, so that it prints readably.

use super::ast::Count;
use std::fmt::Write;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Regex {
    Text(String),
    Class(Class),
    End,
    /// Another lexer rule.
    Pattern(String),
    Sequence(Vec<Regex>),
    /// Without members it matches nothing.
    Choice(Vec<Regex>),
    Repeat {
        item: Box<Regex>,
        count: Count,
        is_lazy: bool,
    },
    /// A group whose text `SameTag` matches again.
    Tag(Box<Regex>),
    SameTag,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Class {
    pub ranges: Vec<(char, char)>,
    pub properties: Vec<String>,
    pub is_negated: bool,
}

impl Regex {
    pub const EMPTY: Self = Self::Sequence(Vec::new());
    pub const NOTHING: Self = Self::Choice(Vec::new());

    pub fn class(class: Class) -> Self {
        match class.ranges[..] {
            _ if class.is_negated || !class.properties.is_empty() => Self::Class(class),
            [] => Self::NOTHING,
            [(low, high)] if low == high => Self::Text(low.into()),
            _ => Self::Class(class),
        }
    }

    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut all: Vec<Self> = Vec::new();
        for part in parts.into_iter().flat_map(Self::into_sequence) {
            match (all.last_mut(), part) {
                (_, part) if part == Self::NOTHING => return part,
                (Some(Self::Text(before)), Self::Text(text)) => *before += &text,
                (_, part) => all.push(part),
            }
        }
        if all.len() == 1 { all.remove(0) } else { Self::Sequence(all) }
    }

    pub fn choice(members: impl IntoIterator<Item = Self>) -> Self {
        let mut all: Vec<Self> = Vec::new();
        for member in members.into_iter().flat_map(Self::into_choices) {
            match (all.last().and_then(Self::as_plain_class), member.as_plain_class()) {
                (Some(mut merged), Some(class)) => {
                    merged.ranges.extend(class.ranges);
                    merged.properties.extend(class.properties);
                    all.pop();
                    all.push(Self::Class(merged));
                }
                _ => all.push(member),
            }
        }
        if all.len() > 1 && all.pop_if(|last| *last == Self::EMPTY).is_some() {
            return Self::repeat(Self::choice(all), Count::Optional, false);
        }
        if all.len() == 1 { all.remove(0) } else { Self::Choice(all) }
    }

    pub fn repeat(item: Self, count: Count, is_lazy: bool) -> Self {
        if item == Self::NOTHING && count == Count::AtLeastOne {
            item
        } else if item == Self::NOTHING || item == Self::EMPTY {
            Self::EMPTY
        } else {
            Self::Repeat { item: Box::new(item), count, is_lazy }
        }
    }

    pub fn into_sequence(self) -> Vec<Self> {
        if let Self::Sequence(parts) = self { parts } else { vec![self] }
    }

    pub fn into_choices(self) -> Vec<Self> {
        if let Self::Choice(members) = self { members } else { vec![self] }
    }

    /// If it matches one character, and is not negated.
    pub fn as_plain_class(&self) -> Option<Class> {
        match self {
            Self::Class(class) if !class.is_negated => Some(class.clone()),
            Self::Text(text) => {
                text.parse().ok().map(|only| Class { ranges: vec![(only, only)], ..Class::default() })
            }
            _ => None,
        }
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Sequence(all) | Self::Choice(all) => all,
            Self::Repeat { item, .. } | Self::Tag(item) => std::slice::from_ref(item),
            _ => &[],
        }
    }

    /// This regex and all within it.
    pub fn descendants(&self) -> Vec<&Self> {
        let mut all = vec![self];
        let mut next = 0;
        while let Some(regex) = all.get(next) {
            all.extend(regex.children());
            next += 1;
        }
        all
    }

    pub fn used_patterns(&self) -> impl Iterator<Item = &str> {
        self.descendants()
            .into_iter()
            .filter_map(|part| if let Self::Pattern(name) = part { Some(&**name) } else { None })
    }

    /// The same with each of its children replaced.
    pub fn map(&self, mut convert: impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Sequence(parts) => Self::sequence(parts.iter().map(convert)),
            Self::Choice(members) => Self::choice(members.iter().map(convert)),
            Self::Repeat { item, count, is_lazy } => Self::repeat(convert(item), *count, *is_lazy),
            Self::Tag(item) => Self::Tag(Box::new(convert(item))),
            _ => self.clone(),
        }
    }

    /// The same with patterns replaced, where `replacement` gives one.
    pub fn substitute(&self, replacement: &mut dyn FnMut(&str) -> Option<Self>) -> Self {
        match self {
            Self::Pattern(name) => replacement(name).unwrap_or_else(|| self.clone()),
            _ => self.map(|child| child.substitute(replacement)),
        }
    }

    pub fn without_end(&self) -> Self {
        if *self == Self::End { Self::NOTHING } else { self.map(Self::without_end) }
    }

    /// Whether it can match the empty text. It must have no patterns.
    pub fn is_nullable(&self) -> bool {
        match self {
            Self::Text(_) | Self::Class(_) | Self::Pattern(_) => false,
            Self::End | Self::SameTag => true,
            Self::Choice(members) => members.iter().any(Self::is_nullable),
            Self::Repeat { count: Count::Optional | Count::Any, .. } => true,
            _ => self.children().iter().all(Self::is_nullable),
        }
    }

    /// A regex for all its texts but the empty one. It must have no patterns.
    pub fn without_empty(&self) -> Self {
        match self {
            _ if !self.is_nullable() => self.clone(),
            Self::Choice(_) => self.map(Self::without_empty),
            Self::Repeat { item, count: Count::Optional, .. } => item.without_empty(),
            Self::Repeat { item, is_lazy, .. } => {
                Self::repeat(item.without_empty(), Count::AtLeastOne, *is_lazy)
            }
            Self::Sequence(parts) => Self::choice((0..parts.len()).map(|first| {
                Self::sequence(
                    [parts[first].without_empty()].into_iter().chain(parts[first + 1..].iter().cloned()),
                )
            })),
            _ => Self::NOTHING,
        }
    }

    /// In the syntax of llgen's regexes. `flags` are letters that it starts with.
    pub fn show(&self, flags: &str) -> String {
        let has_dot =
            self.descendants().iter().any(|part| matches!(part, Self::Class(class) if class.is_any()));
        let flags = format!("{}{flags}", if has_dot { "s" } else { "" });
        let mut text = if flags.is_empty() { String::new() } else { format!("(?{flags})") };
        self.write(Binding::Choice, &mut text);
        text
    }

    fn write(&self, place: Binding, out: &mut String) {
        let own = match self {
            Self::Choice(members) if !members.is_empty() => Binding::Choice,
            Self::Sequence(_) | Self::Repeat { .. } => Binding::Sequence,
            Self::Text(text) if text.chars().nth(1).is_some() => Binding::Sequence,
            _ => Binding::Atom,
        };
        if own < place {
            out.push('(');
            self.write(Binding::Choice, out);
            return out.push(')');
        }
        match self {
            Self::Text(text) => text.chars().for_each(|character| escape(character, r"\.+*?()|[]{}^$", out)),
            Self::Class(class) => class.write(out),
            Self::End => *out += r"\z",
            Self::Pattern(name) => *out += &format!("(?&{name})"),
            Self::Sequence(parts) => parts.iter().for_each(|part| part.write(Binding::Sequence, out)),
            Self::Choice(members) if members.is_empty() => *out += r"[^\s\S]",
            Self::Choice(members) => {
                for (index, member) in members.iter().enumerate() {
                    *out += if index == 0 { "" } else { "|" };
                    member.write(Binding::Sequence, out);
                }
            }
            Self::Repeat { item, count, is_lazy } => {
                item.write(Binding::Atom, out);
                *out += count.sign();
                *out += if *is_lazy { "?" } else { "" };
            }
            Self::Tag(item) => {
                *out += "(?<level>";
                item.write(Binding::Choice, out);
                out.push(')');
            }
            Self::SameTag => *out += r"\k<level>",
        }
    }
}

/// How tightly a regex binds, or has to.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Atom,
}

impl Class {
    fn is_any(&self) -> bool {
        self.is_negated && self.ranges.is_empty() && self.properties.is_empty()
    }

    fn write(&self, out: &mut String) {
        if self.is_any() {
            return out.push('.');
        } else if let ([only], [], false) = (&self.properties[..], &self.ranges[..], self.is_negated) {
            return *out += only;
        }
        *out += if self.is_negated { "[^" } else { "[" };
        for &(low, high) in &self.ranges {
            // `&&` and `~~` are operators in a class, and `(?&` would look like a pattern.
            let special = if out.ends_with(['&', '~', '?']) { r"\[]^-&~" } else { r"\[]^-" };
            escape(low, special, out);
            if high != low {
                out.push('-');
                escape(high, r"\[]^-", out);
            }
        }
        *out += &self.properties.concat();
        out.push(']');
    }
}

fn escape(character: char, special: &str, out: &mut String) {
    let point = u32::from(character);
    // Beyond these, many letters look alike, combine with a bracket or turn the text around.
    let is_plain_letter = character.is_alphabetic() && point < 0x500 && !(0x250..0x391).contains(&point);
    let _ = match character {
        '\n' => write!(out, r"\n"),
        '\r' => write!(out, r"\r"),
        '\t' => write!(out, r"\t"),
        '\x0c' => write!(out, r"\f"),
        _ if special.contains(character) => write!(out, "\\{character}"),
        ' '..='~' => write!(out, "{character}"),
        _ if is_plain_letter => write!(out, "{character}"),
        '\0'..='\u{ff}' => write!(out, r"\x{point:02X}"),
        '\0'..='\u{ffff}' => write!(out, r"\u{point:04X}"),
        _ => write!(out, r"\u{{{point:X}}}"),
    };
}
