//! The features for `.ll` files.
//!
//! Diagnostics come from the generator's own stages. Everything that has to work while a rule is half typed comes
//! from the `index`, which takes any text. Offsets count in a file's `text`, whose lines all end in `\n`.

mod check;
mod colours;
mod complete;
mod files;
mod fix;
mod hover;
mod index;
mod navigate;
mod outline;
mod project;
mod rename;
mod workspace;

pub use check::{Checked, Depth, Finding, check, check_until};
pub use colours::colours;
pub use complete::{Offer, complete};
pub use files::{Edit, File, Files, Place};
pub use fix::{Fixed, Reports, Settling, fix, fix_reporting};
pub use hover::hover;
pub use index::Kind;
pub use llgen_language::__private::Markup;
pub use navigate::{definitions, references};
pub use outline::outline;
pub use project::Project;
pub use rename::{renamable, rename};
pub use workspace::Workspace;
