//! What each name refers to.
//!
//! A file's `Index` depends on its text alone: `index` finds its scopes and names, and `placement` gives each definition
//! its scope and a `Key`. Nothing that depends on other files is stored, so nothing can go stale. `lookup` resolves a
//! name when it is asked, with a few searches in sorted tables.

mod damage;
mod index;
mod lookup;
mod placement;
mod rename;
mod report;
mod visible;

#[cfg(feature = "tool")]
pub use index::Role;
pub use index::{Index, Reach, Scope};
pub use lookup::{Site, Target};
pub use placement::Key;
pub use report::Finding;

use std::hash::{DefaultHasher, Hash, Hasher};

/// Tables hold names and scopes as these. Among a million names in one scope, the odds that two collide are 1 in 10^7.
pub type Digest = u64;

fn digest(value: impl Hash) -> Digest {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[derive(Clone, Copy)]
pub struct Spelling {
    exact: Digest,
    /// Of the text in lower case.
    pub folded: Digest,
}

impl Spelling {
    pub fn of(text: &str) -> Self {
        let exact = digest(text);
        let is_lower = text.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase());
        Self { exact, folded: if is_lower { exact } else { digest(text.to_lowercase().as_str()) } }
    }

    fn within(self, namespace: &crate::description::Namespace) -> Digest {
        if namespace.ignores_case { self.folded } else { self.exact }
    }
}
