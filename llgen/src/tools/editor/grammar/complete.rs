//! The names, attributes, options, keywords and paths that can stand at the cursor.

use super::files::{File, Files, identity};
use super::index::{Index, Kind, Mention, Namespace};
use super::project::Project;
use crate::front::resolve::editor::{SYMBOL_KINDS, TOKEN_TYPES};
use crate::front::resolve::{AT_THE_TOP, ATTRIBUTES};
use crate::support::diagnostic::Code;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::Path;

pub(super) const KEYWORDS: [&str; 10] =
    ["pub", "token", "skip", "pattern", "mode", "namespace", "extern", "grammar", "import", "use"];

pub struct Offer {
    pub name: String,
    /// `None` for a word of the grammar language.
    pub kind: Option<Kind>,
    pub detail: String,
}

/// The offers, and the part of a word that each would replace.
pub fn complete(file: &File, offset: usize, files: &mut Files) -> Option<(Vec<Offer>, Range<usize>)> {
    // With a letter at the cursor there is a name, even if none has been begun, and the index tells what it would be.
    let (before, after) = file.text.split_at_checked(offset)?;
    let index = Index::new(&format!("{before}x{after}"));
    if let Some((_, path)) = index.imports.iter().find(|(_, path)| path.start < offset && offset < path.end) {
        let typed = before[path.start..].strip_prefix('"')?;
        let (folder, name) = typed.split_at(typed.rfind('/').map_or(0, |slash| slash + 1));
        let folder = Project::folder_of(file, files).join(folder);
        return Some((paths(file, &folder), offset - name.len()..offset));
    }
    let typed = index.mentions.iter().find(|mention| mention.range.contains(&offset))?;
    let offers = match typed.namespace {
        _ if typed.definition.is_some() => return None,
        Namespace::Keyword if is_in_mode(&index, offset) => plain(["token", "skip"]),
        Namespace::Keyword => plain(KEYWORDS),
        // Those of `derive(...)` are Rust's.
        Namespace::Argument
            if before
                .rsplit('[')
                .next()
                .is_some_and(|own| own.matches('(').count() > own.matches(')').count() + 1) =>
        {
            Vec::new()
        }
        Namespace::Argument => arguments(&index, typed, before[..typed.range.start].ends_with('"')),
        Namespace::Option => attributes(Namespace::Option),
        Namespace::Attribute => {
            let is_in_rule = !before[typed.item..].starts_with('#');
            let is_for_rules =
                |offer: &Offer| ["alternative", "element"].iter().any(|place| offer.detail.contains(place));
            let is_for_both =
                |offer: &Offer| ["allow", "highlight", "scope", "symbol"].contains(&&*offer.name);
            let fits = |offer: &Offer| is_for_both(offer) || is_for_rules(offer) == is_in_rule;
            attributes(Namespace::Attribute).into_iter().filter(fits).collect()
        }
        _ => names(&Project::around(file, files)[0], &index, typed),
    };
    Some((offers, typed.range.start..offset))
}

fn offer(name: &str, kind: Option<Kind>, detail: &str) -> Offer {
    Offer { name: name.to_owned(), kind, detail: detail.to_owned() }
}

fn plain(words: impl IntoIterator<Item: AsRef<str>>) -> Vec<Offer> {
    words.into_iter().map(|word| offer(word.as_ref(), None, "")).collect()
}

fn is_in_mode(index: &Index, offset: usize) -> bool {
    let mut definitions = index.mentions.iter().filter_map(|mention| mention.definition.as_ref());
    definitions.any(|definition| definition.kind == Kind::Mode && definition.extent.contains(&offset))
}

/// The other grammars and the folders in `folder`.
fn paths(file: &File, folder: &Path) -> Vec<Offer> {
    let names = folder.read_dir().into_iter().flatten().flatten().filter_map(|entry| {
        let name = entry.file_name().into_string().ok()?;
        let path = entry.path();
        match path.is_dir() {
            true => (!name.starts_with('.')).then(|| name + "/"),
            false => (name.ends_with(".ll") && identity(&path) != file.identity).then_some(name),
        }
    });
    plain(BTreeSet::from_iter(names))
}

/// All the attributes, or all the options.
pub(super) fn attributes(namespace: Namespace) -> Vec<Offer> {
    let fits = |&(name, _, place): &(&str, &str, &str)| match namespace {
        Namespace::Attribute => place != AT_THE_TOP,
        Namespace::Option => place == AT_THE_TOP || name == "allow",
        _ => false,
    };
    let described = |(name, spelling, place)| offer(name, None, &format!("`{spelling}` {place}"));
    ATTRIBUTES.into_iter().filter(fits).map(described).collect()
}

/// The words that the attribute or option around `typed` takes.
fn arguments(index: &Index, typed: &Mention, is_quoted: bool) -> Vec<Offer> {
    let is_argument = |mention: &&Mention| mention.namespace == Namespace::Argument;
    let mut before = index.mentions.iter().rev().skip_while(|each| each.range != typed.range);
    let (words, are_strings): (Vec<&str>, bool) =
        match before.find(|each| !is_argument(each)).map_or("", |owner| &owner.name) {
            "highlight" => (TOKEN_TYPES.into(), false),
            "symbol" => (SYMBOL_KINDS.into(), false),
            "ast" => (vec!["owned", "print", "derive"], false),
            "format" => (vec!["indent", "width"], false),
            "lines" | "indentation" => (vec!["brackets", "blocks"], false),
            "backend" => (vec!["descent", "table"], true),
            "lookahead" => (vec!["any"], true),
            "allow" => {
                (Code::ALL.iter().filter(|code| !code.is_error()).map(|code| code.as_str()).collect(), false)
            }
            "state" => {
                let rest = index
                    .mentions
                    .iter()
                    .skip_while(|each| (each.namespace, &*each.name) != (Namespace::Option, "states"));
                (rest.skip(1).take_while(is_argument).map(|state| &*state.name).collect(), false)
            }
            _ => return Vec::new(),
        };
    let spelt = |word: &str| if are_strings && !is_quoted { format!("\"{word}\"") } else { word.to_owned() };
    plain(words.into_iter().filter(|_| are_strings || !is_quoted).map(spelt))
}

/// `index` is that of the file which has `typed`.
fn names(project: &Project, index: &Index, typed: &Mention) -> Vec<Offer> {
    let mut offers = BTreeMap::new();
    let kind = if typed.namespace == Namespace::Mode { Kind::Mode } else { Kind::Token };
    for &name in project.built_in(typed.namespace) {
        offers.insert(name, offer(name, Some(kind), "built in"));
    }
    for (file, mention) in project.mentions().filter(|(_, mention)| mention.namespace == typed.namespace) {
        let Some(definition) = &mention.definition else { continue };
        if definition.kind != Kind::Parameter {
            let head = &file.text[definition.head.clone()];
            offers.insert(&mention.name, offer(&mention.name, Some(definition.kind), head));
        }
    }
    let is_parameter = |each: &&Mention| each.namespace == Namespace::Parameter && each.item == typed.item;
    if typed.namespace == Namespace::Element {
        for parameter in index.mentions.iter().filter(is_parameter) {
            offers.insert(&parameter.name, offer(&parameter.name, Some(Kind::Parameter), "parameter"));
        }
    }
    offers.into_values().collect()
}
