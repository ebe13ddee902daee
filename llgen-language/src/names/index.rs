//! The scopes, names and imports of one file.

use super::damage::Damage;
use super::placement::{self, Entry, Key};
use super::{Digest, Spelling};
use crate::description::{MarkId, Meaning, NamespaceId};
use crate::language::Parsed;
use crate::marks::{Item, Reader};
use llgen_runtime::__private::tools::Tag;
use llgen_runtime::Span;
use std::cmp::Reverse;
use std::sync::OnceLock;

pub type NameId = usize;
pub type ScopeId = usize;
pub const FILE_SCOPE: ScopeId = 0;

#[derive(Default)]
pub struct Index {
    /// In the order of the text.
    pub names: Vec<Name>,
    pub scopes: Vec<Scope>,
    /// The places of the paths, with their quotes.
    pub imports: Vec<Span>,
    /// The definitions, sorted.
    pub(super) table: Vec<Entry>,
    /// All names by their folded spelling, once a search has needed that.
    spellings: OnceLock<Vec<(Digest, NameId)>>,
    /// `None` if the file has no syntax error.
    pub damage: Option<Damage>,
}

pub struct Name {
    pub span: Span,
    /// That of the alternative which it stands in.
    pub extent: Span,
    pub spelling: Spelling,
    pub mark: MarkId,
    /// Where a reference stands, or where a definition lies.
    pub scope: ScopeId,
    /// The first name of its path, or else itself.
    pub path_start: NameId,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Reference,
    /// A reference to the scope in which the next name of its path lies.
    Qualifier,
    Definition {
        namespace: NamespaceId,
        /// 0, unless it is bound.
        visible_from: usize,
        /// The scope that it names.
        body: Option<ScopeId>,
    },
}

#[derive(Clone, Copy, Default)]
pub struct Scope {
    pub parent: Option<ScopeId>,
    /// The definition that names it.
    pub owner: Option<NameId>,
    /// Scopes that are one have the same.
    pub key: Digest,
    pub reach: Reach,
}

/// Which other files can have a part of a scope.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    #[default]
    None,
    Imports,
    Workspace,
}

enum Event {
    Scope,
    Name(Item, Span),
}

impl Index {
    pub fn new(parsed: &Parsed) -> Self {
        let mut index = Self::default();
        if parsed.description().has_names() {
            let events = index.read(parsed);
            index.nest(parsed, events);
            placement::place(&mut index, parsed.description());
            index.damage = Damage::of(parsed, &index);
        }
        index
    }

    /// Outer events come before inner ones.
    fn read(&mut self, parsed: &Parsed) -> Vec<(Span, Event)> {
        let description = parsed.description();
        let mut reader = Reader::default();
        let mut events = Vec::new();
        for node in parsed.nodes() {
            let Tag::Rule(tag) = node.kind() else { continue };
            let items = reader.items(parsed, node);
            // The file is a scope already, and another around all of it would hide its names from importers.
            let is_needed = || {
                node.parent().is_some() || items.iter().any(|item| description.mark(item.mark).names_scope)
            };
            if description.alternative(tag).is_scope && is_needed() {
                events.push((node.span(), Event::Scope));
            }
            let scopes = items.iter().filter(|item| description.mark(item.mark).meaning == Meaning::Scope);
            events.extend(scopes.map(|item| (item.span, Event::Scope)));
            for &item in items {
                match description.mark(item.mark).meaning {
                    Meaning::Defines | Meaning::Binds | Meaning::Refers => {
                        events.push((item.name, Event::Name(item, node.span())))
                    }
                    Meaning::Imports => self.imports.push(item.name),
                    Meaning::Scope | Meaning::Nothing => {}
                }
            }
        }
        self.imports.sort();
        events.sort_by_key(|(span, _)| (span.start, Reverse(span.end)));
        events
    }

    /// Every name starts as a reference in the scope that it stands in.
    fn nest(&mut self, parsed: &Parsed, events: Vec<(Span, Event)>) {
        self.scopes.push(Scope { reach: Reach::Imports, ..Scope::default() });
        let mut open: Vec<(usize, ScopeId)> = Vec::new();
        for (span, event) in events {
            while open.pop_if(|(end, _)| *end <= span.start).is_some() {}
            let scope = open.last().map_or(FILE_SCOPE, |&(_, scope)| scope);
            let Event::Name(Item { mark, continues_list, .. }, extent) = event else {
                open.push((span.end, self.add_scope(scope)));
                continue;
            };
            let mut path_start = self.names.len();
            let is_qualified = continues_list && parsed.description().mark(mark).is_path;
            if let Some(qualifier) = self.names.last_mut().filter(|last| is_qualified && last.mark == mark) {
                qualifier.role = Role::Qualifier;
                path_start = qualifier.path_start;
            }
            let spelling = Spelling::of(parsed.text_at(span));
            self.names.push(Name { span, extent, spelling, mark, scope, path_start, role: Role::Reference });
        }
    }

    pub(super) fn add_scope(&mut self, parent: ScopeId) -> ScopeId {
        self.scopes.push(Scope { parent: Some(parent), ..Scope::default() });
        self.scopes.len() - 1
    }

    /// Those with this key that are visible at `offset`. The latest binding is first, and then the earliest definition.
    pub(super) fn definitions(&self, key: Key, offset: usize) -> impl Iterator<Item = NameId> + use<'_> {
        let end = self.table.partition_point(|entry| (entry.key, entry.visible_from) <= (key, offset));
        self.table[..end].iter().rev().take_while(move |entry| entry.key == key).map(|entry| entry.name.0)
    }

    /// All the definitions in the scopes with this key.
    pub(super) fn members(&self, scope: Digest) -> &[Entry] {
        let from = &self.table[self.table.partition_point(|entry| entry.key.scope < scope)..];
        &from[..from.partition_point(|entry| entry.key.scope == scope)]
    }

    /// The names with this folded spelling, in order.
    pub(super) fn spelt(&self, folded: Digest) -> impl Iterator<Item = NameId> {
        let all = self.spellings.get_or_init(|| {
            let mut all: Vec<_> = self.names.iter().map(|name| name.spelling.folded).zip(0..).collect();
            all.sort_unstable();
            all
        });
        all[all.partition_point(|entry| entry.0 < folded)..]
            .iter()
            .take_while(move |entry| entry.0 == folded)
            .map(|entry| entry.1)
    }

    /// The keys that other files can see, and which files.
    pub fn exports(&self) -> impl Iterator<Item = (Key, Reach)> {
        self.table.iter().filter(|entry| entry.reach != Reach::None).map(|entry| (entry.key, entry.reach))
    }

    /// The last name within `span`, or else the one that it is in or next to.
    pub fn name_at(&self, span: Span) -> Option<NameId> {
        let end =
            self.names.partition_point(|name| name.span.start < span.end.max(span.start.saturating_add(1)));
        let touches = |name: &Name| name.span.end > span.start || name.span.end == span.end;
        end.checked_sub(1).filter(|&last| touches(&self.names[last]))
    }
}

impl Name {
    pub fn body(&self) -> Option<ScopeId> {
        if let Role::Definition { body, .. } = self.role { body } else { None }
    }

    /// The namespace that it is defined in.
    pub fn defined(&self) -> Option<NamespaceId> {
        if let Role::Definition { namespace, .. } = self.role { Some(namespace) } else { None }
    }

    pub fn is_bound(&self) -> bool {
        matches!(self.role, Role::Definition { visible_from: 1.., .. })
    }
}
