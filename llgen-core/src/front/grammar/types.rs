//! The types of values. llgen knows those that it builds; the user's own are opaque Rust.

use super::{Rust, mentions};
use crate::support::bnf::RuleId;
use crate::support::ids::{IdVec, define_id};
use rustc_hash::FxHashMap;

define_id!(TypeId);

impl TypeId {
    pub const UNIT: Self = Self(0);
    pub const TEXT: Self = Self(1);
    pub const LEXEME: Self = Self(2);
    pub const POSITION: Self = Self(3);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Unit,
    /// `&'input str`
    Text,
    /// A token as the lexer gave it.
    Lexeme,
    /// A place in the input.
    Position,
    Option(TypeId),
    List(TypeId),
    Tuple(Vec<TypeId>),
    Spanned(TypeId),
    /// The type that `#![ast]` gives a rule, with its name.
    Derived(RuleId, String),
    /// A type as the user wrote it, and the types of the parameterised rule's parameters that it may mention.
    Rust(String, Vec<(String, TypeId)>),
}

/// Equal types have equal ids.
#[derive(Clone, Debug)]
pub struct Types {
    types: IdVec<TypeId, (Type, usize)>,
    ids: FxHashMap<Type, TypeId>,
    /// Each user type where it is first written.
    written: FxHashMap<TypeId, Rust>,
}

impl Default for Types {
    fn default() -> Self {
        let mut types =
            Self { types: IdVec::default(), ids: FxHashMap::default(), written: FxHashMap::default() };
        for ty in [Type::Unit, Type::Text, Type::Lexeme, Type::Position] {
            types.intern(ty);
        }
        types
    }
}

impl Types {
    pub fn get(&self, id: TypeId) -> &Type {
        &self.types[id].0
    }

    /// The type that `#![ast]` derives under this name.
    pub fn derived(&self, name: &str) -> Option<TypeId> {
        self.types.ids().find(|&id| matches!(self.get(id), Type::Derived(_, own) if own == name))
    }

    /// Only for a `Type::Rust`.
    pub fn written(&self, id: TypeId) -> &Rust {
        &self.written[&id]
    }

    /// Roughly how many names the type has when written out. Parameterised rules can double it with each use.
    pub fn size(&self, id: TypeId) -> usize {
        self.types[id].1
    }

    pub fn intern(&mut self, ty: Type) -> TypeId {
        if let Some(&id) = self.ids.get(&ty) {
            return id;
        }
        let inner: usize = match &ty {
            Type::Option(inner) | Type::List(inner) | Type::Spanned(inner) => self.size(*inner),
            Type::Tuple(members) => members.iter().map(|&member| self.size(member)).sum(),
            Type::Rust(text, bound) => {
                bound.iter().map(|(name, ty)| text.matches(name).count() * self.size(*ty)).sum()
            }
            _ => 0,
        };
        let id = self.types.push((ty.clone(), (inner + 1).min(1 << 20)));
        self.ids.insert(ty, id);
        id
    }

    /// The type of several values together: none is `()`, and one is itself.
    pub fn tuple(&mut self, members: Vec<TypeId>) -> TypeId {
        match members.as_slice() {
            [] => TypeId::UNIT,
            [only] => *only,
            _ => self.intern(Type::Tuple(members)),
        }
    }

    /// The type that `code` spells. `text` is its spelling with the elided lifetimes filled in.
    pub fn rust(&mut self, code: &Rust, text: String, mut bound: Vec<(String, TypeId)>) -> TypeId {
        bound.retain(|(name, _)| mentions(&text, name));
        match text.replace(' ', "").as_str() {
            "()" => return TypeId::UNIT,
            "&'inputstr" => return TypeId::TEXT,
            _ => {}
        }
        if let Some((_, ty)) = bound.iter().find(|(name, _)| *name == text) {
            return *ty;
        }
        let id = self.intern(Type::Rust(text, bound));
        self.written.entry(id).or_insert_with(|| code.clone());
        id
    }

    /// Whether the two are certainly different types. An alias can make a user type equal to anything.
    pub fn differ(&self, a: TypeId, b: TypeId) -> bool {
        match (self.get(a), self.get(b)) {
            (Type::Rust(..), other) | (other, Type::Rust(..)) => *other == Type::Unit,
            (Type::Option(a), Type::Option(b))
            | (Type::List(a), Type::List(b))
            | (Type::Spanned(a), Type::Spanned(b)) => self.differ(*a, *b),
            (Type::Tuple(a), Type::Tuple(b)) => {
                a.len() != b.len() || a.iter().zip(b).any(|(a, b)| self.differ(*a, *b))
            }
            _ => a != b,
        }
    }

    pub fn show(&self, id: TypeId) -> String {
        match self.get(id) {
            Type::Unit | Type::Lexeme | Type::Position => "()".to_owned(),
            Type::Text => "&str".to_owned(),
            Type::Derived(_, name) => format!("ast::{name}"),
            Type::Option(inner) => format!("Option<{}>", self.show(*inner)),
            Type::List(inner) => format!("Vec<{}>", self.show(*inner)),
            Type::Spanned(inner) => format!("Spanned<{}>", self.show(*inner)),
            Type::Tuple(members) => {
                format!("({})", members.iter().map(|&ty| self.show(ty)).collect::<Vec<_>>().join(", "))
            }
            Type::Rust(text, _) => [
                (" < ", "<"),
                (" <", "<"),
                (" >", ">"),
                (" ,", ","),
                (" :: ", "::"),
                ("& ", "&"),
                ("&'input ", "&"),
            ]
            .iter()
            .fold(text.clone(), |text, (loose, tight)| text.replace(loose, tight)),
        }
    }
}
