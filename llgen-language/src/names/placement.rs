//! Puts each definition into its scope, and tells which scopes are one.

use super::index::{FILE_SCOPE, Index, NameId, Reach, Role, Scope, ScopeId};
use super::{Digest, Spelling, digest};
use crate::description::{Description, Meaning, NamespaceId};
use std::cmp::Reverse;
use std::collections::HashMap;

/// What a name is looked up by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    pub scope: Digest,
    pub name: Digest,
    pub namespace: NamespaceId,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub key: Key,
    pub visible_from: usize,
    pub name: Reverse<NameId>,
    pub reach: Reach,
}

impl Key {
    pub fn new(scope: &Scope, spelling: Spelling, namespace: NamespaceId, description: &Description) -> Self {
        Self { scope: scope.key, name: spelling.within(description.namespace(namespace)), namespace }
    }
}

impl Scope {
    /// Which files see its names of this namespace.
    pub fn reach_of(&self, namespace: NamespaceId, description: &Description) -> Reach {
        let is_everywhere = self.parent.is_none() && description.namespace(namespace).is_workspace;
        if is_everywhere { Reach::Workspace } else { self.reach }
    }
}

struct Placer<'a> {
    index: &'a mut Index,
    description: &'a Description,
    /// The named scopes so far, by the scope that has the name.
    bodies: HashMap<(ScopeId, Digest), ScopeId>,
}

pub fn place(index: &mut Index, description: &Description) {
    let is_definition = |id: &NameId| {
        let name = &index.names[*id];
        description.mark(name.mark).meaning != Meaning::Refers && name.role != Role::Qualifier
    };
    let mut definitions: Vec<NameId> = (0..index.names.len()).filter(is_definition).collect();
    // A path can go through a scope that is defined after it.
    definitions.sort_by_key(|&id| index.names[id].path_start != id);
    let mut placer = Placer { index, description, bodies: HashMap::new() };
    definitions.into_iter().for_each(|id| placer.place(id));
    give_keys(index, description);
    let entry = |(id, name): (NameId, &super::index::Name)| {
        let Role::Definition { namespace, visible_from, .. } = name.role else { return None };
        let scope = &index.scopes[name.scope];
        let key = Key::new(scope, name.spelling, namespace, description);
        Some(Entry { key, visible_from, name: Reverse(id), reach: scope.reach_of(namespace, description) })
    };
    index.table = index.names.iter().enumerate().filter_map(entry).collect();
    index.table.sort_unstable();
}

impl Placer<'_> {
    fn place(&mut self, id: NameId) {
        let name = &self.index.names[id];
        let mark = self.description.mark(name.mark);
        let visible_from = if mark.meaning == Meaning::Binds { name.extent.end } else { 0 };
        let standing = &self.index.scopes[name.scope];
        let body = Some(name.scope).filter(|_| mark.names_scope && standing.parent.is_some());
        // Where one element has several names, the first has moved the body already.
        let mut scope = match standing.owner.filter(|_| body.is_some()) {
            Some(first) => self.index.names[self.index.names[first].path_start].scope,
            None => standing.parent.filter(|_| body.is_some()).unwrap_or(name.scope),
        };
        for qualifier in name.path_start..id {
            scope = self.enter(qualifier, scope);
        }
        self.define(id, scope, mark.namespaces[0], visible_from, body);
    }

    /// The scope that a qualifier of a definition names within `scope`. If there is none, it may define one.
    fn enter(&mut self, id: NameId, scope: ScopeId) -> ScopeId {
        let description = self.description;
        let name = &mut self.index.names[id];
        name.scope = scope;
        let mark = description.mark(name.mark);
        let own = mark.namespaces[0];
        let mut namespace = Some(own).filter(|&own| description.namespace(own).is_repeatable);
        if namespace.is_none() {
            let Spelling { exact, folded } = name.spelling;
            if let Some(&body) = self.bodies.get(&(scope, exact)).or(self.bodies.get(&(scope, !folded))) {
                return body;
            }
            let package =
                description.namespaces.iter().position(|each| each.is_repeatable && each.names_scopes);
            namespace = package.map(|package| package as NamespaceId).or(mark.names_scope.then_some(own));
        }
        let body = self.index.add_scope(scope);
        if let Some(namespace) = namespace {
            self.define(id, scope, namespace, 0, Some(body));
        }
        body
    }

    fn define(
        &mut self,
        id: NameId,
        scope: ScopeId,
        namespace: NamespaceId,
        visible_from: usize,
        body: Option<ScopeId>,
    ) {
        let name = &mut self.index.names[id];
        name.scope = scope;
        name.role = Role::Definition { namespace, visible_from, body };
        let Some(body) = body else { return };
        // The complement keeps a folded name apart from an exact one in lower case.
        let ignores_case = self.description.namespace(namespace).ignores_case;
        self.bodies
            .entry((scope, if ignores_case { !name.spelling.folded } else { name.spelling.exact }))
            .or_insert(body);
        let body = &mut self.index.scopes[body];
        if body.owner.is_none() {
            body.owner = Some(id);
            body.parent = Some(scope);
        }
    }
}

/// A scope with a repeatable name has the key of all that have this name in the same scope. Any other has its own.
fn give_keys(index: &mut Index, description: &Description) {
    let mut is_done = vec![false; index.scopes.len()];
    is_done[FILE_SCOPE] = true;
    let mut waiting = Vec::new();
    for innermost in 0..index.scopes.len() {
        let mut outer = innermost;
        while !std::mem::replace(&mut is_done[outer], true) {
            waiting.push(outer);
            outer = index.scopes[outer].parent.unwrap_or(FILE_SCOPE);
        }
        while let Some(id) = waiting.pop() {
            let parent = index.scopes[outer];
            let owner =
                index.scopes[id].owner.map(|owner| &index.names[owner]).filter(|owner| !owner.is_bound());
            let shared = owner.and_then(|owner| Some((owner.spelling, owner.defined()?)));
            (index.scopes[id].key, index.scopes[id].reach) = match shared {
                Some((spelling, namespace)) if description.namespace(namespace).is_repeatable => {
                    let key = Key::new(&parent, spelling, namespace, description);
                    (digest((key.scope, key.name, namespace)), parent.reach_of(namespace, description))
                }
                _ => (digest(id), Reach::None),
            };
            outer = id;
        }
    }
}
