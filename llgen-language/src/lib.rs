//! Names, checks, a formatter and a language server for a language whose grammar has `#![language]`.
//!
//! A [`Workspace`] loads files and resolves their names. A `Tool` is a whole command around that, with `check`, `fmt` and `lsp`.
#![warn(missing_docs)]
// Without the server, some of what it asks of a workspace is left over.
#![cfg_attr(not(feature = "tool"), allow(dead_code))]

mod description;
mod document;
#[cfg(feature = "tool")]
#[allow(missing_docs)]
mod editor;
mod files;
#[allow(missing_docs)]
mod format;
#[allow(missing_docs)]
mod language;
mod marks;
mod names;
#[cfg(feature = "tool")]
#[allow(missing_docs)]
mod protocol;
#[cfg(feature = "tool")]
#[allow(missing_docs)]
mod server;
#[cfg(feature = "tool")]
mod tool;
mod workspace;

pub use document::{Document, Name};
pub use format::format;
pub use llgen_runtime::{Error, Span};
#[cfg(feature = "tool")]
pub use tool::{Fix, Tool};
pub use workspace::Workspace;

/// Not for people: what the `llgen` command builds its own servers from. It promises nothing.
#[doc(hidden)]
#[cfg(feature = "tool")]
pub mod __private {
    pub use crate::document::rename;
    pub use crate::editor::{Buffer, Draft, Markup, Offer, Symbol};
    pub use crate::files::{has_sources, identity};
    pub use crate::language::{Language, Parse, Parsed, Parser};
    pub use crate::protocol::*;
    pub use crate::server::{LanguageServer, Question};

    pub fn workspace(language: Language) -> crate::Workspace {
        crate::Workspace::of(language)
    }
}
