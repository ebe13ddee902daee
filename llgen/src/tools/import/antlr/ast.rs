//! An ANTLR grammar as written, and the few things that the translation adds to it.

pub use crate::front::grammar::{Count, Name};

use crate::support::source::Span;
use crate::support::unique::Unique;
use crate::tools::import::draft::{Comment, Comments};

pub const MAIN: &str = "main";

/// All files of a grammar together.
pub struct Grammar {
    pub header: Vec<Comment>,
    pub rules: Vec<Rule>,
    /// In the order of their priority.
    pub lexer_rules: Vec<Rule>,
    /// Comments after the last rule of each kind.
    pub rules_footer: Vec<Comment>,
    pub lexer_footer: Vec<Comment>,
    pub ignores_case: bool,
    /// The value of `#![lookahead]`, once an attempt has needed it.
    pub lookahead: Option<String>,
    /// Of all rules and tokens.
    pub names: Unique,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: Name,
    pub alternatives: Vec<Alternative>,
    pub comments: Comments,
    pub span: Span,
    pub is_multiline: bool,
    pub is_fragment: bool,
    pub mode: String,
    /// Its own `caseInsensitive`.
    pub ignores_case: Option<bool>,
    pub commands: Vec<Command>,
    /// The translation has added it, so it has no node in a tree.
    pub is_helper: bool,
    /// A helper whose value is its text.
    pub is_text: bool,
}

/// What follows `->`.
#[derive(Clone, Debug)]
pub struct Command {
    pub name: String,
    pub argument: Option<String>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub elements: Vec<Element>,
    /// What follows `#`.
    pub name: Option<String>,
    pub is_right_associative: bool,
    /// The attribute that makes it an operator.
    pub level: Option<String>,
    pub preference: Option<Preference>,
    pub comments: Comments,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Element {
    pub label: Option<String>,
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Name(String),
    Literal(String),
    Set(Set),
    /// Any one character or token but these.
    AnyBut(Vec<Element>),
    End,
    Group(Vec<Alternative>),
    Repeat(Box<Repeat>),
    /// llgen's `$(...)`
    Text(Vec<Alternative>),
}

#[derive(Clone, Debug)]
pub struct Repeat {
    pub item: Element,
    pub count: Count,
    pub is_lazy: bool,
    pub separator: Option<Element>,
    pub preference: Option<Preference>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Preference {
    Prefer,
    Try,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Set {
    /// Of code points, which can be surrogates.
    pub ranges: Vec<(u32, u32)>,
    /// As in `\p{L}`.
    pub properties: Vec<String>,
}

pub fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

impl Rule {
    pub fn new(name: Name, alternatives: Vec<Alternative>) -> Self {
        Self {
            span: name.span,
            name,
            alternatives,
            comments: Comments::default(),
            is_multiline: false,
            is_fragment: false,
            mode: MAIN.to_owned(),
            ignores_case: None,
            commands: Vec::new(),
            is_helper: false,
            is_text: false,
        }
    }

    pub fn helper(name: String, alternatives: Vec<Alternative>, span: Span) -> Self {
        let comments = Comments::apart();
        Self { comments, is_helper: true, ..Self::new(Name { text: name, span }, alternatives) }
    }

    /// Every element, at any depth.
    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        self.alternatives.iter().flat_map(|each| &each.elements).flat_map(Element::descendants)
    }

    pub fn other_used_names(&self) -> impl Iterator<Item = &str> {
        self.elements().filter_map(Element::name).filter(|&name| name != self.name.text)
    }

    pub fn used_names(&self) -> Vec<&str> {
        self.elements().filter_map(Element::name).collect()
    }
}

impl Alternative {
    pub fn new(elements: Vec<Element>, span: Span) -> Self {
        Self {
            elements,
            name: None,
            is_right_associative: false,
            level: None,
            preference: None,
            comments: Comments::default(),
            span,
        }
    }

    pub fn of(element: Element) -> Self {
        let span = element.span;
        Self::new(vec![element], span)
    }
}

impl Element {
    pub fn new(kind: Kind, span: Span) -> Self {
        Self { label: None, kind, span }
    }

    pub fn repeated(self, count: Count) -> Self {
        let span = self.span;
        Self::new(
            Kind::Repeat(Box::new(Repeat {
                item: self,
                count,
                is_lazy: false,
                separator: None,
                preference: None,
            })),
            span,
        )
    }

    /// One of the elements, of which there has to be one.
    pub fn choice(mut elements: Vec<Self>) -> Self {
        let span = elements[0].span;
        match elements.len() {
            1 => elements.remove(0),
            _ => Self::new(Kind::Group(elements.into_iter().map(Alternative::of).collect()), span),
        }
    }

    pub fn name(&self) -> Option<&str> {
        if let Kind::Name(name) = &self.kind { Some(name) } else { None }
    }

    pub fn literal(&self) -> Option<&str> {
        if let Kind::Literal(text) = &self.kind { Some(text) } else { None }
    }

    pub fn children(&self) -> Vec<&Self> {
        match &self.kind {
            Kind::Name(_) | Kind::Literal(_) | Kind::Set(_) | Kind::End => Vec::new(),
            Kind::AnyBut(excluded) => excluded.iter().collect(),
            Kind::Group(alternatives) | Kind::Text(alternatives) => {
                alternatives.iter().flat_map(|each| &each.elements).collect()
            }
            Kind::Repeat(repeat) => std::iter::once(&repeat.item).chain(&repeat.separator).collect(),
        }
    }

    /// This element and all within it.
    pub fn descendants(&self) -> Vec<&Self> {
        let mut all = vec![self];
        all.extend(self.children().into_iter().flat_map(Self::descendants));
        all
    }
}
