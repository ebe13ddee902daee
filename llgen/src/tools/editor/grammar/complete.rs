//! The names, attributes, options and keywords that can stand at the cursor.

use super::files::{File, Files};
use super::index::{Index, Kind, Mention, Namespace};
use super::project::Project;
use crate::front::grammar::editor::{SYMBOL_KINDS, TOKEN_TYPES};
use crate::front::grammar::{AT_THE_TOP, ATTRIBUTES};
use std::collections::BTreeMap;
use std::ops::Range;

const KEYWORDS: [&str; 9] = ["pub", "token", "skip", "pattern", "mode", "extern", "grammar", "import", "use"];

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
    let typed = index.mentions.iter().find(|mention| mention.range.contains(&offset))?;
    let offers = match typed.namespace {
        _ if typed.definition.is_some() => return None,
        Namespace::Keyword => KEYWORDS.into_iter().map(|word| offer(word, None, "")).collect(),
        Namespace::Attribute | Namespace::Option => attributes(typed.namespace),
        Namespace::Argument => arguments(&index, typed).iter().map(|word| offer(word, None, "")).collect(),
        _ => names(&Project::around(file, files)[0], &index, typed),
    };
    Some((offers, typed.range.start..offset))
}

fn offer(name: &str, kind: Option<Kind>, detail: &str) -> Offer {
    Offer { name: name.to_owned(), kind, detail: detail.to_owned() }
}

fn attributes(namespace: Namespace) -> Vec<Offer> {
    let fits = |&(name, _, place): &(&str, &str, &str)| {
        name == "allow" || (place == AT_THE_TOP) == (namespace == Namespace::Option)
    };
    let described = |(name, spelling, place)| offer(name, None, &format!("`{spelling}` {place}"));
    ATTRIBUTES.into_iter().filter(fits).map(described).collect()
}

/// The words that the attribute or option around `typed` takes.
fn arguments(index: &Index, typed: &Mention) -> &'static [&'static str] {
    let mut before = index.mentions.iter().rev().skip_while(|each| each.range != typed.range);
    match before.find(|each| each.namespace != Namespace::Argument).map(|attribute| attribute.name.as_str()) {
        Some("highlight") => &TOKEN_TYPES,
        Some("symbol") => &SYMBOL_KINDS,
        Some("ast") => &["owned", "derive"],
        _ => &[],
    }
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
        if !matches!(definition.kind, Kind::Skip | Kind::Parameter) {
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
