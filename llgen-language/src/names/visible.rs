//! The names that could stand in the place of a reference, for completion and for likely spellings.

use super::index::{Reach, Role, Scope};
use super::lookup::Site;
use crate::description::NamespaceId;
use crate::workspace::{File, Workspace};

#[derive(Clone, Copy)]
pub struct Visible<'w> {
    pub text: &'w str,
    pub namespace: NamespaceId,
    /// It is not what is wanted, but a path could lead through it.
    pub is_qualifier: bool,
}

impl Workspace {
    /// The innermost come first. A name may come more than once.
    pub(crate) fn visible<'w>(&'w self, reference: Site<'w>) -> impl Iterator<Item = Visible<'w>> {
        let description = self.description();
        let name = reference.name();
        let mark = description.mark(name.mark);
        let is_first = name.path_start == reference.id;
        let scopes: Vec<(&File, &Scope)> = if is_first {
            reference.file.scopes_around(name.scope).map(|scope| (reference.file, scope)).collect()
        } else {
            let owner = self.resolve(Site { id: reference.id - 1, ..reference }).definition();
            Vec::from_iter(owner.and_then(|owner| owner.body_for(reference.file)))
        };
        let offset = if is_first { name.span.start } else { usize::MAX };
        let wanted = if name.role == Role::Reference { &mark.namespaces[..] } else { &[] };
        let defined = scopes
            .into_iter()
            .flat_map(move |(home, scope)| self.members(reference.file, home, scope, offset));
        let defined = defined.filter_map(move |site| {
            let namespace = site.name().defined()?;
            let is_qualifier = !wanted.contains(&namespace);
            let fits = !is_qualifier || mark.is_path && site.name().body().is_some();
            fits.then(|| Visible { text: site.text(), namespace, is_qualifier })
        });
        let built_in = wanted.iter().filter(move |_| is_first).flat_map(move |&namespace| {
            let words = description.namespace(namespace).built_in.iter();
            words.map(move |text| Visible { text, namespace, is_qualifier: false })
        });
        defined.chain(built_in)
    }

    /// The definitions that `viewer` sees in a scope of `home`.
    fn members<'w>(
        &'w self,
        viewer: &'w File,
        home: &'w File,
        scope: &'w Scope,
        offset: usize,
    ) -> impl Iterator<Item = Site<'w>> {
        let of_file = move |file: &'w File, offset: usize| {
            let entries =
                file.index.members(scope.key).iter().filter(move |entry| entry.visible_from <= offset);
            entries.map(move |entry| Site { file, id: entry.name.0 })
        };
        let imported = viewer.imported.iter().filter(move |_| scope.reach == Reach::Imports);
        let everywhere =
            (scope.reach != Reach::None).then(|| self.workspace_members(scope.key)).into_iter().flatten();
        let everywhere = everywhere.filter(move |&(_, id)| id != viewer.id).filter_map(move |(key, id)| {
            let file = self.file(id);
            Some(Site { file, id: file.index.definitions(key, usize::MAX).next()? })
        });
        of_file(home, offset)
            .chain(imported.flat_map(move |&id| of_file(self.file(id), usize::MAX)))
            .chain(everywhere)
    }
}
