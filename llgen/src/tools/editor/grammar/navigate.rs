//! From a name to its definition and its uses.

use super::files::{File, Files, Place};
use super::index::{Mention, Namespace};
use super::project::Project;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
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
    let (mut projects, mut searched) = (Project::around(file, files), vec![file.identity.clone()]);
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
    let unique: BTreeMap<(PathBuf, usize), Place> = all
        .filter(|(_, mention)| wanted(mention))
        .map(|(file, mention)| ((file.identity.clone(), mention.range.start), file.place(&mention.range)))
        .collect();
    unique.into_values().collect()
}

/// A mode can have several. For the path of an `import`, it is the start of that file.
pub fn definitions(file: &File, offset: usize, files: &mut Files) -> Vec<Place> {
    if let Some((path, _)) = file.index().imports.iter().find(|(_, range)| range.contains(&offset)) {
        let imported = files.get(&file.identity.parent().unwrap_or(Path::new("")).join(path));
        return imported.content.iter().map(|_| imported.place(&(0..0))).collect();
    }
    let Some(target) = name_at(file, offset) else { return Vec::new() };
    places(&Project::around(file, files), file, target, |mention| mention.definition.is_some())
}

pub fn references(file: &File, offset: usize, with_definitions: bool, files: &mut Files) -> Vec<Place> {
    let Some(target) = name_at(file, offset) else { return Vec::new() };
    let wanted = |mention: &Mention| with_definitions || mention.definition.is_none();
    places(&concerned(file, target, files), file, target, wanted)
}
