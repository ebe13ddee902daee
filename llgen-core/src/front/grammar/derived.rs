//! The types that `#![ast]` gives the rules.

use super::{Rust, TypeId};
use crate::support::bnf::RuleId;
use crate::support::source::Span;

/// The arguments of `#![ast(...)]`.
#[derive(Clone, Debug)]
pub struct Settings {
    /// Text is `String`.
    pub is_owned: bool,
    /// Where `print` stands.
    pub print: Option<Span>,
    /// The last name in each path, and the path. `Debug` is not among them.
    pub derives: Vec<(String, Rust)>,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub name: String,
    pub form: Form,
    /// A struct has one, whose name means nothing.
    pub variants: Vec<Variant>,
    /// Whether it has the lifetime `'input`.
    pub borrows: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Struct,
    Enum,
    /// An enum without fields or spans, for a rule of only literals.
    Literals,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub name: String,
    pub doc: Vec<String>,
    /// Without the span.
    pub fields: Vec<Field>,
    pub is_tuple: bool,
    /// False for a tuple around another node, which has that node's span.
    pub has_span: bool,
    /// For a recursive variant, an estimate of the bytes of stack that a walk needs for one level of it.
    pub stack: Option<usize>,
    /// The same for a walk into a recursive field that is held inline and cannot be empty, if there is one.
    pub inline_stack: Option<usize>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub doc: Vec<String>,
    pub shape: Shape,
    pub span: Span,
}

/// A field's type. It follows the type of its element's value, and says how that is converted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// `&'input str`, `()` or a type of the user's, as it is.
    Plain(TypeId),
    /// A `String`, from text.
    Owned,
    /// A `bool`, from an option.
    Flag,
    Node(RuleId),
    /// A box that llgen adds.
    Boxed(Box<Shape>),
    /// A node in a box that the value has already.
    InBox(Box<Shape>),
    Option(Box<Shape>),
    List(Box<Shape>),
    Spanned(Box<Shape>),
    Tuple(Vec<Shape>),
}

impl Settings {
    /// The path of the derive with this name, if there is one.
    pub fn derive(&self, name: &str) -> Option<&Rust> {
        self.derives.iter().find(|each| each.0 == name).map(|each| &each.1)
    }

    /// The derives that are serde's, which `Span` has to implement too.
    pub fn serde_derives(&self) -> impl Iterator<Item = &str> {
        let is_serdes = |path: &Rust| path.mentions("serde") || !path.spelling.contains(':');
        ["Serialize", "Deserialize"].into_iter().filter(move |name| self.derive(name).is_some_and(is_serdes))
    }
}

impl Node {
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }
}

impl Shape {
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Plain(_) | Self::Owned | Self::Flag | Self::Node(_) => &[],
            Self::Boxed(inner)
            | Self::InBox(inner)
            | Self::Option(inner)
            | Self::List(inner)
            | Self::Spanned(inner) => std::slice::from_ref(inner),
            Self::Tuple(members) => members,
        }
    }

    /// This shape and all within it.
    pub fn descendants(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.parts().iter().flat_map(Self::descendants)).collect()
    }
}
