//! From a name to its definition and its uses.

use super::files::{File, Files, Place};
use super::index::{Kind, Mention, Namespace};
use super::project::Project;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

/// The name of a rule, token, pattern, mode or parameter at this offset.
pub(super) fn name_at(file: &File, offset: usize) -> Option<&Mention> {
    let is_name = |mention: &&Mention| {
        !matches!(
            mention.namespace,
            Namespace::Attribute | Namespace::Option | Namespace::Argument | Namespace::Keyword
        )
    };
    file.index().at(offset).filter(is_name)
}

/// The literal at this offset, and the names of the tokens that it stands for.
pub(super) fn literal_at(
    file: &File,
    offset: usize,
    files: &mut Files,
) -> Option<(Range<usize>, Vec<Place>)> {
    let literal = file.index().literals.iter().find(|range| range.contains(&offset))?;
    let spelling = Some(spelling(file, literal)?);
    let project = &Project::around(file, files)[0];
    let tokens = project.mentions().filter(|(file, mention)| token_spelling(file, mention) == spelling);
    Some((literal.clone(), tokens.map(|(file, mention)| file.place(&mention.range)).collect()))
}

/// Whether the literal is a regex, and its value.
fn spelling(file: &File, literal: &Range<usize>) -> Option<(bool, String)> {
    let written = &file.text[literal.clone()];
    match syn::parse_str(written).ok()? {
        syn::Lit::Str(text) => Some((written.starts_with('r'), text.value())),
        syn::Lit::Char(character) => Some((false, character.value().into())),
        _ => None,
    }
}

fn token_spelling(file: &File, mention: &Mention) -> Option<(bool, String)> {
    let definition = mention.definition.as_ref().filter(|definition| definition.kind == Kind::Token)?;
    spelling(file, definition.literal.as_ref()?)
}

/// The literals that stand for `target`, if that is a token.
fn literals(project: &Project, file: &File, target: &Mention) -> Vec<Place> {
    let Some(own) =
        occurrences(project, file, target).find_map(|(file, mention)| token_spelling(file, mention))
    else {
        return Vec::new();
    };
    let all =
        project.files().iter().flat_map(|file| file.index().literals.iter().map(move |range| (file, range)));
    all.filter(|(file, range)| spelling(file, range).as_ref() == Some(&own))
        .map(|(file, range)| file.place(range))
        .collect()
}

/// All mentions in `project` of what `target`, which is in `file`, stands for.
pub(super) fn occurrences<'a>(
    project: &'a Project,
    file: &'a File,
    target: &'a Mention,
) -> impl Iterator<Item = (&'a Arc<File>, &'a Mention)> {
    project.mentions().filter(move |(other_file, other)| {
        let is_in_scope = || other.item == target.item && other_file.identity == file.identity;
        other.namespace == target.namespace
            && other.name == target.name
            && (target.namespace != Namespace::Parameter || is_in_scope())
    })
}

/// The grammars that have a say about `target`. A shared file that mentions it brings in all its importers.
pub(super) fn concerned(file: &File, target: &Mention, files: &mut Files) -> Vec<Project> {
    let mut projects = Project::around(file, files);
    let mut searched = vec![file.identity.clone()];
    let mut done = 0;
    while let Some(project) = projects.get(done).cloned() {
        for (other, _) in occurrences(&project, file, target) {
            if !searched.contains(&other.identity) {
                searched.push(other.identity.clone());
                let mut found = Project::around(other, files);
                found.retain(|new| projects.iter().all(|known| known.main().identity != new.main().identity));
                projects.extend(found);
            }
        }
        done += 1;
    }
    projects
}

/// The places of those occurrences that are `wanted`, each once.
pub(super) fn places(
    projects: &[Project],
    file: &File,
    target: &Mention,
    wanted: impl Fn(&Mention) -> bool,
) -> Vec<Place> {
    let all = projects.iter().flat_map(|project| occurrences(project, file, target));
    in_order(all.filter(|(_, mention)| wanted(mention)).map(|(file, mention)| file.place(&mention.range)))
}

fn in_order(places: impl Iterator<Item = Place>) -> Vec<Place> {
    let unique: BTreeMap<(PathBuf, usize), Place> =
        places.map(|place| ((place.file.identity.clone(), place.range.start), place)).collect();
    unique.into_values().collect()
}

/// A mode can have several. For the path of an `import`, it is the start of that file.
pub fn definitions(file: &File, offset: usize, files: &mut Files) -> Vec<Place> {
    if let Some((path, _)) = file.index().imports.iter().find(|(_, range)| range.contains(&offset)) {
        let folder = Project::folder_of(file, files);
        let imported = files.get(&folder.join(path));
        return imported.content.iter().map(|_| imported.place(&(0..0))).collect();
    }
    let Some(target) = name_at(file, offset) else {
        return literal_at(file, offset, files).unwrap_or_default().1;
    };
    places(&Project::around(file, files), file, target, |mention| mention.definition.is_some())
}

pub fn references(file: &File, offset: usize, with_definitions: bool, files: &mut Files) -> Vec<Place> {
    let Some(target) = name_at(file, offset) else {
        let tokens = literal_at(file, offset, files).unwrap_or_default().1;
        return in_order(
            tokens
                .iter()
                .flat_map(|token| references(&token.file, token.range.start, with_definitions, files)),
        );
    };
    let projects = concerned(file, target, files);
    let wanted = |mention: &Mention| with_definitions || mention.definition.is_none();
    let literals = projects.iter().flat_map(|project| literals(project, file, target));
    in_order(places(&projects, file, target, wanted).into_iter().chain(literals))
}
