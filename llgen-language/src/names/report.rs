//! The errors about a file's names and imports.

use super::index::{Reach, Role};
use super::lookup::{Site, Target};
use crate::language::MOST_ERRORS;
use crate::workspace::{File, Workspace, unquoted};
use llgen_runtime::Error;

/// A likely spelling is sought for this many errors of a file, among this many names.
const MOST_GUESSES: usize = 20;
const MOST_COMPARED: usize = 20_000;
const LONGEST_SHOWN: usize = 100;

pub struct Finding<'w> {
    pub error: Error,
    /// A place in another file that explains it.
    pub elsewhere: Option<(Site<'w>, &'static str)>,
    pub likely: Option<&'w str>,
}

impl From<Error> for Finding<'_> {
    fn from(error: Error) -> Self {
        Self { error, elsewhere: None, likely: None }
    }
}

impl Workspace {
    /// Its syntax errors too.
    pub(crate) fn findings<'w>(&'w self, file: &'w File) -> Vec<Finding<'w>> {
        let mut findings: Vec<Finding<'w>> = file.errors.iter().cloned().map(Finding::from).collect();
        let mut guesses = 0..MOST_GUESSES;
        let is_whole = file.index.damage.is_none();
        let may_miss_import = file.index.damage.as_ref().is_some_and(|damage| damage.may_hide_import);
        let mut sees_all = !may_miss_import;
        for (&span, &id) in file.index.imports.iter().zip(&file.imports) {
            let Some(reason) = &self.file(id).failure else { continue };
            sees_all = false;
            if !may_miss_import {
                let message = match unquoted(&file.text[span.range()]) {
                    "" => "the path of this import is empty".to_owned(),
                    _ => {
                        format!("cannot import `{}`: {reason}", shown(&self.file(id).path.to_string_lossy()))
                    }
                };
                findings.push(Error::at(span, message).into());
            }
        }
        for (site, target) in self.resolve_all(file) {
            if findings.len() >= MOST_ERRORS {
                break;
            }
            // A missing bracket makes two scopes one, so only a whole file can tell that a name is there twice.
            findings.extend(match target {
                Target::Undefined if sees_all && !self.may_be_lost(site) => {
                    Some(self.undefined(site, guesses.next().is_some()))
                }
                Target::Definition(_) if is_whole && site.name().defined().is_some() => self.repeated(site),
                Target::Definition(found) if is_whole && found.file.id != file.id => {
                    self.ambiguous(site, found)
                }
                _ => None,
            });
        }
        findings.sort_by_key(|finding| finding.error.span().start);
        findings
    }

    /// Whether the name is defined twice, or refers to two.
    pub(super) fn clashes(&self, site: Site<'_>) -> bool {
        match self.resolve(site).definition() {
            Some(_) if site.name().defined().is_some() => self.repeated(site).is_some(),
            Some(found) => found.file.id != site.file.id && self.ambiguous(site, found).is_some(),
            None => false,
        }
    }

    /// Whether a syntax error may have hidden the definition, or the scope that leads to it.
    fn may_be_lost(&self, site: Site<'_>) -> bool {
        let path = &site.file.index.names[site.name().path_start..=site.id];
        let is_seen = |file: &&File| {
            file.id == site.file.id
                || site.file.imported.contains(&file.id)
                || self.description().has_workspace_names()
        };
        let mut damages = self.broken().filter(is_seen).filter_map(|file| file.index.damage.as_ref());
        damages.any(|damage| path.iter().any(|name| damage.may_define(name.spelling)))
    }

    fn undefined<'w>(&'w self, site: Site<'w>, guesses: bool) -> Finding<'w> {
        let description = self.description();
        let name = site.name();
        let nouns: Vec<&str> = (self.namespaces_for(name).map(|id| description.namespace(id)))
            .filter(|namespace| name.role != Role::Qualifier || namespace.names_scopes)
            .map(|namespace| namespace.noun.as_str())
            .collect();
        let noun = if nouns.is_empty() { "scope".to_owned() } else { nouns.join(" or ") };
        let mut message = format!("undefined {noun} `{}`", shown(site.text()));
        if name.path_start < site.id {
            let names = &site.file.index.names;
            let path = &site.file.text[names[name.path_start].span.start..names[site.id - 1].span.end];
            message += &format!(" in `{}`", shown(path));
        }
        let mut error = Error::at(name.span, message);
        if let Some(later) = guesses.then(|| self.bound_later(site)).flatten() {
            error = error.with_label(later.name().span, "it is known only after this definition");
        }
        let likely = guesses.then(|| self.likely(site)).flatten();
        if let Some(likely) = likely {
            error = error.with_help(format!("did you mean `{likely}`?"));
        }
        Finding { error, elsewhere: None, likely }
    }

    fn likely<'w>(&'w self, site: Site<'w>) -> Option<&'w str> {
        let written = Some(site.text().to_lowercase()).filter(|text| text.len() <= LONGEST_SHOWN)?;
        let allowed = written.chars().count() / 3;
        let fitting = self
            .visible(site)
            .take(MOST_COMPARED)
            .filter(|each| each.is_qualifier == (site.name().role == Role::Qualifier));
        let near = fitting.map(|each| each.text).filter(|text| text.len().abs_diff(written.len()) <= allowed);
        let rated = near.map(|text| (strsim::osa_distance(&written, &text.to_lowercase()), text));
        rated
            .filter(|&(distance, _)| distance <= allowed)
            .min_by_key(|&(distance, _)| distance)
            .map(|(_, text)| text)
    }

    fn repeated<'w>(&'w self, site: Site<'w>) -> Option<Finding<'w>> {
        let (key, reach) = site.key(self.description()).filter(|_| !site.name().is_bound())?;
        let namespace = self.description().namespace(key.namespace);
        if namespace.is_repeatable {
            return None;
        }
        let error = || {
            Error::at(
                site.name().span,
                format!("the {} `{}` is defined twice", namespace.noun, shown(site.text())),
            )
        };
        if let Some(first) = site.file.index.definitions(key, 0).next().filter(|&first| first != site.id) {
            return Some(error().with_label(site.file.index.names[first].span, "first defined here").into());
        }
        // A file's own outermost name hides one that it imports.
        if reach == Reach::Imports && site.scope().parent.is_none() {
            return None;
        }
        let mut others = self.others_with(site.file, key, reach).filter(|file| file.index.damage.is_none());
        let other =
            others.find_map(|file| Some(Site { file, id: file.index.definitions(key, 0).next()? }))?;
        Some(Finding { error: error(), elsewhere: Some((other, "it is also defined")), likely: None })
    }

    /// Two imports may have the same name, as long as nothing refers to it.
    fn ambiguous<'w>(&'w self, site: Site<'w>, found: Site<'w>) -> Option<Finding<'w>> {
        let (key, reach) = found.key(self.description())?;
        let namespace = self.description().namespace(key.namespace);
        if reach != Reach::Imports || namespace.is_repeatable || found.file.index.damage.is_some() {
            return None;
        }
        let other = self
            .others_with(site.file, key, reach)
            .find(|file| file.id != found.file.id && file.index.damage.is_none())?;
        let [first, second] = [found.file, other].map(|file| shown(&file.path.to_string_lossy()));
        let message = format!(
            "the {} `{}` is imported from both `{first}` and `{second}`",
            namespace.noun,
            shown(site.text())
        );
        Some(Error::at(site.name().span, message).with_help("rename one of them, or drop an import").into())
    }
}

fn shown(text: &str) -> String {
    text.char_indices()
        .nth(LONGEST_SHOWN)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{}...", &text[..end]))
}
