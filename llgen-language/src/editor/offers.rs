//! The names that can be typed at a place.
//!
//! Half-typed text has no tree that says which kind of name is wanted. So a name that exists is put there, and the file
//! is indexed again. If that makes it a reference, the usual lookup tells what it sees.

use super::Draft;
use crate::description::NamespaceId;
use crate::names::{Index, Role, Site};
use crate::workspace::{File, Workspace};
use llgen_runtime::__private::tools::is_word;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

/// After the first, attempts are made only while they have parsed fewer bytes than this.
const BUDGET: usize = 300_000;
const MOST_SAMPLES: usize = 4;
const MOST_EXAMINED: usize = 200;

/// The innermost come first.
pub fn name_offers(workspace: &Workspace, file: &File, place: &Range<usize>) -> Vec<(String, NamespaceId)> {
    let mut offers = Vec::new();
    let mut seen = BTreeSet::new();
    let mut spent = 0;
    let mut attempt = |sample: &str, follower: &str| {
        if spent > BUDGET {
            return false;
        }
        spent += file.text.len();
        let patched = patched(workspace, file, place, &format!("{sample} {follower}"));
        let span = place.start..place.start + sample.len();
        let site = patched.site_at(span.clone());
        let Some(site) =
            site.filter(|site| site.name().span.range() == span && site.name().defined().is_none())
        else {
            return false;
        };
        let visible =
            workspace.visible(site).filter(|each| site.name().role == Role::Reference || each.is_qualifier);
        let new = visible.filter(|each| seen.insert(each.text.to_owned()));
        offers.extend(new.map(|each| (each.text.to_owned(), each.namespace)));
        true
    };
    for sample in samples(workspace, file) {
        if attempt(sample, "") {
            continue;
        }
        // Recovery has dropped the name, or taken it for a definition. With the token after it, it may be a reference.
        let before: Arc<str> = format!("{}{sample} ", &file.text[..place.start]).into();
        let followers = Draft::new(workspace.language.clone(), before.clone()).complete(before.len()).texts;
        followers.iter().any(|follower| attempt(sample, follower));
    }
    offers
}

fn patched(workspace: &Workspace, file: &File, place: &Range<usize>, text: &str) -> File {
    let parsed = workspace
        .language
        .read([&file.text[..place.start], text.trim_end(), &file.text[place.end..]].concat());
    File {
        index: Arc::new(Index::new(&parsed)),
        text: parsed.text,
        id: file.id,
        imported: file.imported.clone(),
        ..File::default()
    }
}

/// A name of each shape, since a grammar can have one token for `Type` and another for `$variable`.
fn samples<'w>(workspace: &'w Workspace, file: &'w File) -> Vec<&'w str> {
    let everywhere = workspace.files().filter(|_| workspace.description().has_workspace_names());
    let files =
        [file].into_iter().chain(file.imported.iter().map(|&id| workspace.file(id))).chain(everywhere);
    let defined = files.flat_map(File::sites).filter(|site| site.name().defined().is_some()).map(Site::text);
    let built_in = workspace.description().namespaces.iter().flat_map(|namespace| &namespace.built_in);
    let mut samples = BTreeMap::new();
    for name in defined.take(MOST_EXAMINED).chain(built_in.map(String::as_str)) {
        let shape = name.chars().next().map(|first| match first {
            _ if first.is_uppercase() => 'A',
            _ if is_word(first) => 'a',
            sign => sign,
        });
        samples.entry(shape).or_insert(name);
    }
    samples.into_values().take(MOST_SAMPLES).collect()
}
