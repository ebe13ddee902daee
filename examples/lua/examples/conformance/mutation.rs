//! Seeded changes of tokens.

use lua::Kind;
use std::ops::Range;

/// Every kind of token of Lua. A new token is drawn evenly from these, so rare keywords are tried as often as names.
const VOCABULARY: &str = "and break do else elseif end false for function goto if in local nil not or repeat return \
    then true until while + - * / % ^ # & ~ | << >> // == ~= <= >= < > = ( ) { } [ ] :: ; : , . .. ... \
    name 1 'string' [[string]]";

/// A 64-bit linear congruential generator with Knuth's constants, so that a seed means the same everywhere.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((u128::from(self.0) * bound as u128) >> 64) as usize
    }
}

pub struct File {
    pub name: String,
    pub text: String,
    pub tokens: Vec<Range<usize>>,
}

impl File {
    pub fn new(name: String, text: String) -> Self {
        let (tree, _) = lua::tree_chunk(&text);
        let tokens = tree.tokens().filter(|token| ![Kind::Skipped, Kind::Shebang].contains(&token.kind()));
        let tokens = tokens.map(|token| token.span().range()).collect();
        Self { name, text, tokens }
    }
}

pub struct Mutation<'a> {
    file: &'a File,
    /// The index of the first token that is changed, or that the new ones come before.
    pub index: usize,
    removed: Range<usize>,
    added: String,
}

impl<'a> Mutation<'a> {
    /// Deletes, inserts or replaces `count` tokens in a row, each as often.
    pub fn new(file: &'a File, index: usize, count: usize, random: &mut Random) -> Self {
        let vocabulary: Vec<&str> = VOCABULARY.split_whitespace().collect();
        let words: Vec<&str> = (0..count).map(|_| vocabulary[random.below(vocabulary.len())]).collect();
        let (start, end) =
            (file.tokens[index].start, file.tokens[file.tokens.len().min(index + count) - 1].end);
        let (removed, added) = match random.below(3) {
            0 => (start..end, String::new()),
            1 => (start..start, words.join(" ")),
            _ => (start..end, words.join(" ")),
        };
        Self { file, index, removed, added }
    }

    /// `text` has to be the file's as far as the end of the change. Spaces keep tokens from running together.
    pub fn apply(&self, text: &str) -> String {
        format!("{} {} {}", &text[..self.removed.start], self.added, &text[self.removed.end..])
    }
}

impl std::fmt::Display for Mutation<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let File { name, text, .. } = self.file;
        let (before, after) = (&text[..self.removed.start], &text[self.removed.end..]);
        let (line, removed) = (before.matches('\n').count() + 1, &text[self.removed.clone()]);
        let (before, after) = (before.rsplit('\n').next().unwrap_or(""), after.lines().next().unwrap_or(""));
        write!(f, "{name}:{line}: {}«{removed}→{}»{after}", before.trim_start(), self.added)
    }
}
