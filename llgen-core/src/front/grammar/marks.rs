//! The attributes that say what a text means to tools. None changes the parser.

use super::Name;
use crate::support::ids::define_id;
use crate::support::source::Span;

define_id!(NamespaceId);

/// A kind of name in the user's language.
#[derive(Clone, Debug)]
pub struct Namespace {
    pub name: Name,
    /// From `#[name]`.
    pub description: Option<String>,
    pub built_in: Vec<String>,
    pub highlight: Option<&'static str>,
    pub symbol: Option<&'static str>,
    pub is_open: bool,
    pub is_repeatable: bool,
    pub is_workspace: bool,
    pub ignores_case: bool,
}

/// Those of one element.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    pub symbol: Option<&'static str>,
    pub highlight: Option<&'static str>,
    /// With the place of the attribute.
    pub naming: Option<(Naming, Span)>,
    pub is_path: bool,
    /// It is the element that `#[scope(name)]` names, or within that.
    pub names_scope: bool,
    pub layout: Layout,
}

/// What the formatter is told about an element.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    pub starts_line: bool,
    pub is_indented: bool,
    /// From `#[spaced]` or `#[tight]`.
    pub is_spaced: Option<bool>,
}

/// `#![format]`
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// 0 for a tab.
    pub indent: u16,
    pub width: u16,
}

impl Default for Style {
    fn default() -> Self {
        Self { indent: 4, width: 100 }
    }
}

#[derive(Clone, Debug)]
pub enum Naming {
    Defines(NamespaceId),
    Binds(NamespaceId),
    Refers(Vec<NamespaceId>),
    Imports,
}

impl Marks {
    pub fn is_empty(&self) -> bool {
        self.symbol.is_none()
            && self.highlight.is_none()
            && self.naming.is_none()
            && self.layout == Layout::default()
    }

    /// The namespace of the name that the element defines or binds.
    pub fn defined(&self) -> Option<NamespaceId> {
        match self.naming {
            Some((Naming::Defines(namespace) | Naming::Binds(namespace), _)) => Some(namespace),
            _ => None,
        }
    }
}
