//! From a name to its definition, and back.

use super::Spelling;
use super::index::{Name, NameId, Reach, Role, Scope};
use super::placement::Key;
use crate::description::{Description, NamespaceId};
use crate::workspace::{File, FileId, Workspace};
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// With more imports than this, it is quicker to ask which files have a name than to ask each import.
const FEW_IMPORTS: usize = 8;

/// A name in a file.
#[derive(Clone, Copy)]
pub struct Site<'w> {
    pub file: &'w File,
    pub id: NameId,
}

#[derive(Clone, Copy)]
pub enum Target<'w> {
    Definition(Site<'w>),
    BuiltIn(NamespaceId),
    /// It has no definition, and needs none.
    Open(NamespaceId),
    Undefined,
    /// An earlier name of its path is undefined.
    Unknown,
}

impl<'w> Site<'w> {
    pub fn name(self) -> &'w Name {
        &self.file.index.names[self.id]
    }

    pub fn text(self) -> &'w str {
        &self.file.text[self.name().span.range()]
    }

    pub fn scope(self) -> &'w Scope {
        &self.file.index.scopes[self.name().scope]
    }

    /// The scope that it names, and the file in which `viewer` looks first for the names of that scope.
    pub(super) fn body_for(self, viewer: &'w File) -> Option<(&'w File, &'w Scope)> {
        let body = &self.file.index.scopes[self.name().body()?];
        Some((if body.reach == Reach::None { self.file } else { viewer }, body))
    }

    /// Tells it from all others, even in a copy of the workspace.
    pub fn address(self) -> (FileId, NameId) {
        (self.file.id, self.id)
    }

    /// Its key and the files that see it, if it is a definition.
    pub fn key(self, description: &Description) -> Option<(Key, Reach)> {
        let namespace = self.name().defined()?;
        let key = Key::new(self.scope(), self.name().spelling, namespace, description);
        Some((key, self.scope().reach_of(namespace, description)))
    }
}

impl<'w> Target<'w> {
    pub fn definition(self) -> Option<Site<'w>> {
        if let Self::Definition(site) = self { Some(site) } else { None }
    }

    pub fn namespace(self) -> Option<NamespaceId> {
        match self {
            Self::Definition(site) => site.name().defined(),
            Self::BuiltIn(namespace) | Self::Open(namespace) => Some(namespace),
            Self::Undefined | Self::Unknown => None,
        }
    }
}

impl Workspace {
    /// A definition gives itself.
    pub(crate) fn resolve<'w>(&'w self, site: Site<'w>) -> Target<'w> {
        if site.name().defined().is_some() {
            return Target::Definition(site);
        }
        let mut target = Target::Unknown;
        for id in site.name().path_start..site.id {
            target = self.resolve_after(Site { id, ..site }, target);
            if target.definition().is_none() {
                break;
            }
        }
        self.resolve_after(site, target)
    }

    /// Each name of the file with its target, in order.
    pub(crate) fn resolve_all<'w>(&'w self, file: &'w File) -> impl Iterator<Item = (Site<'w>, Target<'w>)> {
        let mut target = Target::Unknown;
        file.sites().map(move |site| {
            target = self.resolve_after(site, target);
            (site, target)
        })
    }

    /// `previous` is the target of the name before it.
    fn resolve_after<'w>(&'w self, site: Site<'w>, previous: Target<'w>) -> Target<'w> {
        let description = self.description();
        let name = site.name();
        if name.defined().is_some() {
            return Target::Definition(site);
        }
        let namespaces = || description.mark(name.mark).namespaces.iter().copied();
        let found = if name.path_start == site.id {
            let mut scopes = site.file.scopes_around(name.scope);
            scopes.find_map(|scope| self.find(site, site.file, scope, name.span.start))
        } else {
            let Some(owner) = previous.definition() else { return Target::Unknown };
            owner.body_for(site.file).and_then(|(home, body)| self.find(site, home, body, usize::MAX))
        };
        let is_built_in = |&id: &NamespaceId| {
            let namespace = description.namespace(id);
            let is_same = |word: &String| {
                word == site.text()
                    || namespace.ignores_case && Spelling::of(word).folded == name.spelling.folded
            };
            name.path_start == site.id
                && name.role == Role::Reference
                && namespace.built_in.iter().any(is_same)
        };
        (found.map(Target::Definition))
            .or_else(|| namespaces().find(is_built_in).map(Target::BuiltIn))
            .or_else(|| namespaces().find(|&id| description.namespace(id).is_open).map(Target::Open))
            .unwrap_or(Target::Undefined)
    }

    /// What an undefined name would mean, if it stood after all the bindings of its scopes.
    pub(super) fn bound_later<'w>(&'w self, reference: Site<'w>) -> Option<Site<'w>> {
        let name = reference.name();
        let mut scopes = reference.file.scopes_around(name.scope).filter(|_| name.path_start == reference.id);
        let found = scopes.find_map(|scope| self.find(reference, reference.file, scope, usize::MAX));
        found.filter(|site| site.file.id == reference.file.id)
    }

    /// What `reference` could mean in one scope of the file `home`, or in the parts that other files have of it.
    fn find<'w>(
        &'w self,
        reference: Site<'w>,
        home: &'w File,
        scope: &Scope,
        offset: usize,
    ) -> Option<Site<'w>> {
        let description = self.description();
        let name = reference.name();
        let keys = || {
            self.namespaces_for(name).map(|namespace| Key::new(scope, name.spelling, namespace, description))
        };
        let within = |file: &'w File, key: Key, offset: usize| {
            let mut sites = file.index.definitions(key, offset).map(|id| Site { file, id });
            sites.find(|site| name.role != Role::Qualifier || site.name().body().is_some())
        };
        let latest_binding =
            |site: &Site<'_>| Reverse(site.name().is_bound().then_some(site.name().extent.end));
        let own = keys().filter_map(|key| within(home, key, offset)).min_by_key(latest_binding);
        own.or_else(|| {
            keys().find_map(|key| {
                let mut others =
                    self.others_with(reference.file, key, scope.reach_of(key.namespace, description));
                others.find_map(|file| within(file, key, usize::MAX))
            })
        })
    }

    /// The namespaces that a reference can be in, the preferred first.
    pub(super) fn namespaces_for(&self, name: &Name) -> impl Iterator<Item = NamespaceId> + use<'_> {
        let description = self.description();
        let (listed, any) = match name.role {
            Role::Qualifier => (&[][..], description.namespaces.len()),
            _ => (&description.mark(name.mark).namespaces[..], 0),
        };
        listed.iter().copied().chain(0..any as NamespaceId)
    }

    /// The other files that `viewer` sees and that define `key`.
    pub(super) fn others_with<'w>(
        &'w self,
        viewer: &'w File,
        key: Key,
        reach: Reach,
    ) -> impl Iterator<Item = &'w File> {
        let asks_each = reach == Reach::Imports && viewer.imported.len() <= FEW_IMPORTS;
        let asked = viewer.imported.iter().copied().take(if asks_each { FEW_IMPORTS } else { 0 });
        let asked =
            asked.filter(move |&id| self.file(id).index.definitions(key, usize::MAX).next().is_some());
        let listed =
            (reach != Reach::None && !asks_each).then(|| self.exporters(key, reach)).into_iter().flatten();
        let listed = listed.filter(move |id| reach == Reach::Workspace || viewer.imported.contains(id));
        asked.chain(listed).filter(move |&id| id != viewer.id).map(|id| self.file(id))
    }

    /// The definitions that are one with `site`: those of a repeatable name, as far as any file sees them together.
    pub(crate) fn all_definitions<'w>(&'w self, site: Site<'w>) -> Vec<Site<'w>> {
        let description = self.description();
        let repeatable =
            site.key(description).filter(|(key, _)| description.namespace(key.namespace).is_repeatable);
        let Some((key, reach)) = repeatable.filter(|_| !site.name().is_bound()) else { return vec![site] };
        let mut files = BTreeSet::from([site.file.id]);
        if reach == Reach::Workspace {
            files.extend(self.exporters(key, reach));
        }
        let mut viewers = BTreeSet::new();
        let mut waiting = Vec::from_iter((reach == Reach::Imports).then_some(site.file.id));
        while let Some(id) = waiting.pop() {
            for viewer in self.importers(id).chain([id]).filter(|&viewer| viewers.insert(viewer)) {
                let viewer = self.file(viewer);
                let own = viewer.index.definitions(key, 0).next().map(|_| viewer);
                let seen = self.others_with(viewer, key, reach).chain(own);
                waiting.extend(seen.map(|file| file.id).filter(|&id| files.insert(id)));
            }
        }
        let of_file = |id: FileId| {
            let file = self.file(id);
            file.index.definitions(key, 0).map(move |id| Site { file, id })
        };
        files.into_iter().flat_map(of_file).collect()
    }

    /// The files that could have a name which means the same as `site`, in order.
    pub(crate) fn viewers<'w>(&'w self, site: Site<'w>) -> Vec<&'w File> {
        let Some(definition) = self.resolve(site).definition() else { return self.files().collect() };
        let mut scopes = definition.file.scopes_around(definition.name().scope);
        if scopes.any(|scope| scope.parent.is_some() && scope.owner.is_none()) {
            return vec![definition.file];
        } else if self.description().has_workspace_names() {
            return self.files().collect();
        }
        let homes = self.all_definitions(definition).into_iter().map(|site| site.file.id);
        let ids: BTreeSet<FileId> = homes.flat_map(|id| self.importers(id).chain([id])).collect();
        ids.into_iter().map(|id| self.file(id)).collect()
    }

    /// The names that mean the same as `site`, definitions included, in the order of the files and their texts.
    pub(crate) fn occurrences<'w>(&'w self, site: Site<'w>, files: &[&'w File]) -> Vec<Site<'w>> {
        let target = self.resolve(site);
        let Some(namespace) = target.namespace() else { return Vec::new() };
        let definitions = target.definition().into_iter().flat_map(|site| self.all_definitions(site));
        let definitions: BTreeSet<_> = definitions.map(Site::address).collect();
        let spelt = |site: Site<'_>| site.name().spelling.within(self.description().namespace(namespace));
        let is_same = |&other: &Site<'w>| {
            spelt(other) == spelt(site)
                && match (target, self.resolve(other)) {
                    (_, Target::Definition(found)) => definitions.contains(&found.address()),
                    (Target::BuiltIn(a), Target::BuiltIn(b)) | (Target::Open(a), Target::Open(b)) => a == b,
                    _ => false,
                }
        };
        let namesakes =
            |&file: &&'w File| file.index.spelt(site.name().spelling.folded).map(move |id| Site { file, id });
        files.iter().flat_map(namesakes).filter(is_same).collect()
    }
}
