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
    Attribute,
    Option,
    /// A word among the arguments of any other attribute or option.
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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Rule,
    Token,
    Skip,
    Pattern,
    Mode,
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
