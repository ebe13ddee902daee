//! Renames a name on a copy of the workspace, and refuses unless every name there still means what it did.

use super::Spelling;
use super::lookup::{Site, Target};
use crate::workspace::{File, Workspace};
use llgen_runtime::LineIndex;
use std::collections::BTreeSet;

impl Workspace {
    /// The definition that a rename at `site` would change, or why there is none.
    pub(crate) fn renamable<'w>(&'w self, site: Site<'w>) -> Result<Site<'w>, String> {
        match self.resolve(site) {
            Target::Definition(definition) => Ok(definition),
            Target::BuiltIn(_) => Err(format!("`{}` is built in", site.text())),
            _ => Err(format!("`{}` is not defined in these files", site.text())),
        }
    }

    /// The names to replace by `new`.
    pub(crate) fn rename<'w>(&'w self, site: Site<'w>, new: &str) -> Result<Vec<Site<'w>>, String> {
        let definition = self.renamable(site)?;
        let sites = self.occurrences(site, &self.viewers(site));
        self.check_whole(definition, &sites)?;
        let mut renamed = self.clone();
        for sites in sites.chunk_by(|a, b| a.file.id == b.file.id) {
            let file = sites[0].file;
            renamed.replace(file.id, &self.language.read(replaced(&file.text, sites, new)));
            if !reads_alike(file, renamed.file(file.id), sites, new) {
                return Err(format!(
                    "`{new}` is not a valid name at {}; it may be a keyword",
                    sites[0].place()
                ));
            }
        }
        let spellings = [Spelling::of(new).folded, site.name().spelling.folded];
        let is_concerned = |site: &Site<'_>| spellings.contains(&site.name().spelling.folded);
        for before in self.files().flat_map(File::sites).filter(is_concerned) {
            let after = Site { file: renamed.file(before.file.id), id: before.id };
            if renamed.clashes(after) && !self.clashes(before) {
                return Err(format!(
                    "the name `{new}` is taken: at {} it would then be defined twice",
                    before.place()
                ));
            }
            if !means_alike(self.resolve(before), renamed.resolve(after)) {
                return Err(format!(
                    "with the name `{new}`, the `{}` at {} would mean something else",
                    before.text(),
                    before.place()
                ));
            }
        }
        let repeats = |workspace: &Self, site: Site<'_>| workspace.all_definitions(site).len();
        if repeats(&renamed, Site { file: renamed.file(definition.file.id), ..definition })
            != repeats(self, definition)
        {
            return Err(format!("the name `{new}` is taken, and the two would become one"));
        }
        Ok(sites)
    }

    /// A syntax error could hide a use, or give it the wrong scope.
    fn check_whole(&self, definition: Site<'_>, sites: &[Site<'_>]) -> Result<(), String> {
        let used: BTreeSet<_> = sites.iter().map(|site| site.file.id).collect();
        let viewers: BTreeSet<_> = self.viewers(definition).into_iter().map(|file| file.id).collect();
        let could_use = |file: &&File| {
            let mentions = file
                .index
                .damage
                .as_ref()
                .is_some_and(|damage| damage.may_define(definition.name().spelling));
            used.contains(&file.id) || viewers.contains(&file.id) && mentions
        };
        match self.broken().find(could_use) {
            Some(file) if file.errors.is_empty() => {
                Err(format!("`{}` needs Rust code that cannot be run here", file.path.display()))
            }
            Some(file) => Err(format!(
                "`{}` has a syntax error, which could hide a use; mend it first",
                file.path.display()
            )),
            None => Ok(()),
        }
    }
}

impl Site<'_> {
    /// `path:line:column`
    pub fn place(self) -> String {
        let (line, column) = LineIndex::new(&self.file.text).line_column(self.name().span.start);
        format!("{}:{line}:{column}", self.file.path.display())
    }
}

fn replaced(text: &str, sites: &[Site<'_>], new: &str) -> String {
    let mut result = String::new();
    let mut copied = 0;
    for span in sites.iter().map(|site| site.name().span) {
        result += text.get(copied..span.start).unwrap_or_default();
        result += new;
        copied = span.end;
    }
    result + &text[copied..]
}

/// Whether the file still parses, into the same names in the same roles.
fn reads_alike(before: &File, after: &File, renamed: &[Site<'_>], new: &str) -> bool {
    let (old, now) = (&before.index.names, &after.index.names);
    after.index.damage.is_none()
        && old.len() == now.len()
        && old.iter().zip(now).all(|(old, now)| (old.mark, old.defined()) == (now.mark, now.defined()))
        && renamed.iter().all(|site| Site { file: after, id: site.id }.text() == new)
}

fn means_alike(before: Target<'_>, after: Target<'_>) -> bool {
    match (before, after) {
        (Target::Definition(before), Target::Definition(after)) => before.address() == after.address(),
        (Target::BuiltIn(_), Target::BuiltIn(_)) | (Target::Open(_), Target::Open(_)) => true,
        (Target::Undefined | Target::Unknown, Target::Undefined | Target::Unknown) => true,
        _ => false,
    }
}
