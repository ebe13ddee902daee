//! What the user's code sees of a file and its names.

use crate::names::{Finding, Site, Target};
use crate::workspace::{File, FileId, Workspace};
use llgen_runtime::__private::tools::locate;
use llgen_runtime::{Error, Span};
use std::fmt;
use std::path::Path;

/// A file of a [`Workspace`].
#[derive(Clone, Copy)]
pub struct Document<'w> {
    workspace: &'w Workspace,
    pub(crate) file: &'w File,
}

/// One place where a name is written: a definition or a reference. Two are equal if they are the same place.
#[derive(Clone, Copy)]
pub struct Name<'w> {
    workspace: &'w Workspace,
    site: Site<'w>,
}

impl<'w> Document<'w> {
    pub(crate) fn new(workspace: &'w Workspace, id: FileId) -> Self {
        Self { workspace, file: workspace.file(id) }
    }

    /// The path by which it was loaded or imported.
    #[must_use]
    pub fn path(self) -> &'w Path {
        &self.file.path
    }

    /// The text that all its spans count in. Give it to `parse_*` for the derived tree.
    #[must_use]
    pub fn text(self) -> &'w str {
        &self.file.text
    }

    /// The workspace that it is in.
    #[must_use]
    pub fn workspace(self) -> &'w Workspace {
        self.workspace
    }

    /// Its syntax errors, and those about its names and imports, in order. There are about 1,000 at most.
    #[must_use]
    pub fn errors(self) -> Vec<Error> {
        self.located(self.workspace.findings(self.file))
    }

    /// The files that it imports, in order, as far as they could be read.
    pub fn imports(self) -> impl Iterator<Item = Document<'w>> {
        let imports = self.file.imports.iter().map(move |&id| Self::new(self.workspace, id));
        imports.filter(|imported| imported.file.failure.is_none())
    }

    /// All its definitions and references, in order.
    pub fn names(self) -> impl Iterator<Item = Name<'w>> {
        self.file.sites().map(move |site| Name { workspace: self.workspace, site })
    }

    /// The last name within `span`, so that the span of `a.b.C` gives `C`. An empty span gives the name that it touches.
    pub fn name_at(self, span: impl Into<Span>) -> Option<Name<'w>> {
        Some(Name { workspace: self.workspace, site: self.file.site_at(span)? })
    }

    /// Where `part` is, if it is a slice of [`text`](Self::text), as the names in a derived tree are.
    #[must_use]
    pub fn span_of(self, part: &str) -> Option<Span> {
        let start = part.as_ptr().addr().checked_sub(self.text().as_ptr().addr())?;
        Some(Span { start, end: start + part.len() }).filter(|span| span.end <= self.text().len())
    }

    /// An `Error` has places in one file only, so any other goes into its help.
    pub(crate) fn located(self, findings: Vec<Finding<'_>>) -> Vec<Error> {
        let plain = |finding: Finding<'_>| match finding.elsewhere {
            Some((site, text)) => finding.error.with_help(format!("{text} at {}", site.place())),
            None => finding.error,
        };
        let mut errors: Vec<Error> = findings.into_iter().map(plain).collect();
        locate(&mut errors, self.text());
        errors
    }
}

impl<'w> Name<'w> {
    /// The name as it is written here.
    #[must_use]
    pub fn text(self) -> &'w str {
        self.site.text()
    }

    /// Its place in its [`document`](Self::document).
    #[must_use]
    pub fn span(self) -> Span {
        self.site.name().span
    }

    /// The place of the whole alternative that it stands in, which is the `span` of that node in a derived tree.
    #[must_use]
    pub fn extent(self) -> Span {
        self.site.name().extent
    }

    /// The file that it is in.
    #[must_use]
    pub fn document(self) -> Document<'w> {
        Document { workspace: self.workspace, file: self.site.file }
    }

    /// The grammar's name for its namespace. `None` if it is undefined, and that is an error.
    #[must_use]
    pub fn namespace(self) -> Option<&'w str> {
        let id = self.workspace.resolve(self.site).namespace()?;
        Some(&self.workspace.description().namespace(id).name)
    }

    /// Whether this place defines or binds the name.
    #[must_use]
    pub fn is_definition(self) -> bool {
        self.site.name().defined().is_some()
    }

    /// Whether it refers to a name that its `namespace` item lists.
    #[must_use]
    pub fn is_built_in(self) -> bool {
        matches!(self.workspace.resolve(self.site), Target::BuiltIn(_))
    }

    /// What it refers to; a definition gives itself. `None` if it is built in or undefined.
    #[must_use]
    pub fn definition(self) -> Option<Self> {
        Some(Self { site: self.workspace.resolve(self.site).definition()?, ..self })
    }

    /// All the references in the workspace to what it means.
    #[must_use]
    pub fn references(self) -> Vec<Self> {
        let sites = self.workspace.occurrences(self.site, &self.workspace.viewers(self.site));
        sites.into_iter().map(|site| Self { site, ..self }).filter(|name| !name.is_definition()).collect()
    }
}

/// The places that a rename would change, or why it is refused. The server's own code, for tests.
#[cfg(feature = "tool")]
#[doc(hidden)]
pub fn rename<'w>(name: Name<'w>, new: &str) -> Result<Vec<Name<'w>>, String> {
    Ok(name.workspace.rename(name.site, new)?.into_iter().map(|site| Name { site, ..name }).collect())
}

impl PartialEq for Name<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.site.file, other.site.file) && self.site.id == other.site.id
    }
}

impl Eq for Name<'_> {}

impl std::hash::Hash for Name<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.site.address().hash(state);
    }
}

impl fmt::Debug for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {}", self.text(), self.site.place())
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Document").field(&self.path()).finish()
    }
}
