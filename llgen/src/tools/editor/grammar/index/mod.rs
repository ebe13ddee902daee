//! Every name in one file, and what kind of thing it stands for.
//!
//! The generator's parser gives nothing for a file with an open bracket, and drops an item that has a mistake. This
//! reader checks nothing, and so loses no more than the part that is being typed.

mod cursor;
mod items;
mod lexemes;
mod regex;
#[cfg(test)]
mod tests;

use std::ops::Range;

#[derive(Default)]
pub struct Index {
    /// In the order of the text.
    pub mentions: Vec<Mention>,
    /// The path in each `import`, and where its string stands.
    pub imports: Vec<(String, Range<usize>)>,
    /// The literals and regexes in rules.
    pub literals: Vec<Range<usize>>,
    /// The text after each bracket or quote that is not closed, in which names may have been missed.
    pub unclosed: Vec<Range<usize>>,
}

pub struct Mention {
    /// Without any `r#`.
    pub name: String,
    pub range: Range<usize>,
    pub namespace: Namespace,
    /// Where the item that it stands in starts.
    pub item: usize,
    pub definition: Option<Definition>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Namespace {
    /// Rules, tokens and named skips.
    Element,
    /// The parameters of one rule.
    Parameter,
    Pattern,
    Mode,
    /// The namespaces of the grammar's own language.
    Names,
    Attribute,
    Option,
    /// A word or a string among the arguments of any other attribute or option.
    Argument,
    /// The first word of an item, where it is not the name that the item defines.
    Keyword,
}

pub struct Definition {
    pub kind: Kind,
    /// The item without its attributes.
    pub extent: Range<usize>,
    /// The part of it that says what it is: a rule up to its `=`, or a token up to its action.
    pub head: Range<usize>,
    pub doc: Vec<String>,
    /// A token's literal or regex.
    pub literal: Option<Range<usize>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Rule,
    Token,
    Skip,
    Pattern,
    Mode,
    Namespace,
    Parameter,
}

impl Index {
    pub fn new(text: &str) -> Self {
        items::read(text)
    }

    /// The name that the cursor is in or next to.
    pub fn at(&self, offset: usize) -> Option<&Mention> {
        self.mentions.iter().find(|mention| (mention.range.start..=mention.range.end).contains(&offset))
    }
}

/// The offsets at which `word` stands in `text`, and is no part of a longer one.
pub fn words(text: &str, word: &str) -> impl Iterator<Item = usize> {
    let is_whole = move |&at: &usize| {
        !text[..at].ends_with(unicode_ident::is_xid_continue)
            && !text[at + word.len()..].starts_with(unicode_ident::is_xid_continue)
    };
    text.match_indices(word).map(|(at, _)| at).filter(is_whole)
}
