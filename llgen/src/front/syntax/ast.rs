//! The grammar language as written.

pub use crate::front::grammar::{Count, Label, Literal, Name, Rust};

use crate::support::source::Span;

#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: Name,
    pub value: AttributeValue,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum AttributeValue {
    None,
    /// `#[name = value]`
    Equals(Argument),
    /// `#[name(a, b)]`
    List(Vec<Argument>),
}

#[derive(Clone, Debug)]
pub enum Argument {
    /// `None` if it is too large.
    Integer(Option<u32>),
    Text(String),
    /// A name, or a Rust path. One with generic arguments has no list of names.
    Path(Vec<Name>, Rust),
    /// `p -> q`
    Transition(Name, Name),
    /// `name = "text"`
    Named(Name, String),
    /// `name = 4`, with `None` for a number that is too large.
    Numbered(Name, Option<u32>),
    /// `name(a, b)`
    Call(Name, Vec<Argument>),
}

#[derive(Clone, Debug)]
pub struct Item {
    pub attributes: Vec<Attribute>,
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ItemKind {
    /// `#![...]`
    Option(Attribute),
    Rule(Rule),
    Token(Token),
    Skip(Option<Name>, Literal),
    Pattern(Name, Literal),
    Mode(Name, Vec<Item>),
    /// With the names that are built in.
    Namespace(Name, Vec<Literal>),
    Extern(Rust, Vec<ExternToken>),
    /// What follows the word `grammar`: generics, parameters and a `where` clause.
    Parameters(Rust),
    Import(Literal),
    /// The whole line, from `use` to `;`.
    Use(Rust),
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub is_pub: bool,
    pub name: Name,
    pub parameters: Vec<Name>,
    pub ty: Option<Rust>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub name: Name,
    pub ty: Option<Rust>,
    pub literal: Literal,
    pub action: Option<Rust>,
}

#[derive(Clone, Debug)]
pub struct ExternToken {
    pub attributes: Vec<Attribute>,
    pub name: ExternName,
    pub ty: Option<Rust>,
    pub pattern: Rust,
    pub action: Option<Rust>,
}

#[derive(Clone, Debug)]
pub enum ExternName {
    Named(Name),
    Literal(Literal),
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub attributes: Vec<Attribute>,
    pub predicate: Option<Rust>,
    pub elements: Vec<Element>,
    pub action: Option<Rust>,
    /// `=> Name`
    pub name: Option<Name>,
    /// From the first element to the last, or of the action if there are none.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Element {
    pub attributes: Vec<Attribute>,
    pub label: Option<Label>,
    pub kind: ElementKind,
    pub span: Span,
    /// How many elements lie within one another here.
    pub height: usize,
}

#[derive(Clone, Debug)]
pub enum ElementKind {
    Literal(Literal),
    Name(Name, Vec<Element>),
    Empty,
    Group(Vec<Alternative>),
    Repeat {
        item: Box<Element>,
        count: Count,
        separator: Option<Box<Element>>,
    },
    /// `~x`
    AnyBut(Box<Element>),
    /// `$(...)`
    Text(Box<Element>),
    /// `@x`
    Spanned(Box<Element>),
}

impl ElementKind {
    pub fn children(&self) -> Vec<&Element> {
        match self {
            Self::Literal(_) | Self::Empty => Vec::new(),
            Self::Name(_, arguments) => arguments.iter().collect(),
            Self::Group(alternatives) => alternatives.iter().flat_map(|each| &each.elements).collect(),
            Self::Repeat { item, separator, .. } => {
                std::iter::once(item).chain(separator).map(|e| &**e).collect()
            }
            Self::AnyBut(inner) | Self::Text(inner) | Self::Spanned(inner) => vec![inner],
        }
    }
}

impl Element {
    /// Its label, unless that is `_:`, which only leaves the value out.
    pub fn named_label(&self) -> Option<&Label> {
        self.label.as_ref().filter(|label| label.name.text != "_")
    }
}

impl Alternative {
    pub fn is_recovery(&self) -> bool {
        self.attributes.iter().any(|attribute| attribute.name.text == "recover")
    }
}

impl Item {
    /// The item with its attributes.
    pub fn extent(&self) -> Span {
        self.attributes.first().map_or(self.span, |first| first.span.to(self.span))
    }
}
