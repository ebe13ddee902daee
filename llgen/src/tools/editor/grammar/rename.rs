//! Renames a rule, token, pattern, mode, namespace or parameter, unless that would change what the grammar means.

use super::check::{Depth, check};
use super::files::{Edit, File, Files};
use super::index::{Mention, Namespace, words};
use super::navigate::{concerned, name_at, occurrences, places};
use super::project::Project;
use crate::front::syntax::{Piece, piece};
use crate::support::diagnostic::Code;
use std::ops::Range;

/// The range of the name at `offset`, or why it cannot be renamed.
pub fn renamable(file: &File, offset: usize, files: &mut Files) -> Result<Range<usize>, String> {
    target(file, offset, files).map(|(target, _)| target.range.clone())
}

/// The edits, and the grammars that they were computed from.
pub fn rename(
    file: &File,
    offset: usize,
    name: &str,
    files: &mut Files,
) -> Result<(Vec<Edit>, Vec<Project>), String> {
    let (target, projects) = target(file, offset, files)?;
    // `if` and `mut` would be read as keywords before an action and a label.
    let is_word = !name.is_empty() && piece(name) == (Piece::Word, name.len());
    if !is_word || name.starts_with("r#") || matches!(name, "_" | "if" | "mut") {
        return Err(format!("`{name}` is not a valid name"));
    }
    let edit = |place| Edit { place, text: name.to_owned() };
    let edits: Vec<Edit> = places(&projects, file, target, |_| true).into_iter().map(edit).collect();
    for project in projects.iter().filter(|_| name != target.name) {
        if is_taken(name, project, file, target) {
            return Err(format!("the name `{name}` is taken"));
        }
        project.files().iter().try_for_each(|file| check_unclosed(file, &target.name))?;
        let before = generated_clashes(project.clone());
        let after = generated_clashes(project.edited(&edits));
        if after.len() > before.len() {
            let clash = after.iter().find(|clash| !before.contains(clash)).unwrap_or(&after[0]);
            return Err(format!("with the name `{name}`, {clash}"));
        }
    }
    Ok((edits, projects))
}

/// Names that differ can still give the same function, kind, type or field. Gives the first line of each message.
fn generated_clashes(project: Project) -> Vec<String> {
    let findings = check(project, Depth::AsWritten).findings;
    let clashes =
        findings.iter().filter(|finding| matches!(finding.problem.code, Code::Duplicate | Code::DerivedName));
    clashes.map(|finding| finding.problem.message.clone()).collect()
}

/// After an open bracket or quote, a word could be the name or something else.
fn check_unclosed(file: &File, name: &str) -> Result<(), String> {
    let index = file.index();
    let is_known = |at: usize| {
        let found = index.mentions.binary_search_by_key(&at, |mention| mention.range.start);
        found.is_ok_and(|found| index.mentions[found].namespace != Namespace::Argument)
    };
    let has_doubt = |range: &&Range<usize>| {
        words(&file.text[(*range).clone()], name).any(|at| !is_known(range.start + at))
    };
    let Some(range) = index.unclosed.iter().find(has_doubt) else { return Ok(()) };
    let path = file.path.display();
    let line = 1 + file.text[..range.start].matches('\n').count();
    Err(format!("a bracket, quote or comment at {path}:{line} is not closed, and `{name}` stands after it"))
}

fn target<'a>(
    file: &'a File,
    offset: usize,
    files: &mut Files,
) -> Result<(&'a Mention, Vec<Project>), String> {
    let target =
        name_at(file, offset).ok_or("there is no rule, token, pattern, mode, namespace or parameter here")?;
    let projects = concerned(file, target, files);
    let is_main_mode = target.namespace == Namespace::Mode && target.name == "main";
    if is_main_mode || places(&projects, file, target, |each| each.definition.is_some()).is_empty() {
        return Err(format!("the grammar does not define `{}`", target.name));
    }
    Ok((target, projects))
}

fn is_taken(name: &str, project: &Project, file: &File, target: &Mention) -> bool {
    let namesakes = || project.mentions().filter(|(_, other)| other.name == name);
    let is_defined = |namespace: Namespace| {
        project.built_in(namespace).contains(&name)
            || namesakes().any(|(_, other)| other.namespace == namespace && other.definition.is_some())
    };
    match target.namespace {
        // It must not hide an element of its rule, or a name in the rule's type.
        Namespace::Parameter => {
            let mut rule = file.index().mentions.iter().filter(|other| other.item == target.item);
            rule.any(|other| {
                let head =
                    other.definition.as_ref().map_or("", |definition| &file.text[definition.head.clone()]);
                other.name == name || words(head, name).next().is_some()
            })
        }
        // A parameter would hide it in a rule that uses it.
        Namespace::Element => {
            let mut parameters = namesakes().filter(|(_, other)| other.namespace == Namespace::Parameter);
            is_defined(Namespace::Element)
                || parameters.any(|(its_file, parameter)| {
                    occurrences(project, file, target)
                        .any(|(file, used)| used.item == parameter.item && file.identity == its_file.identity)
                })
        }
        namespace => is_defined(namespace),
    }
}
