//! The texts that a grammar comes from, and places in them.

mod decode;

pub use decode::{decode, encode_like};

use crate::support::ids::{IdVec, define_id};
use crate::support::limits;
use rustc_hash::FxHashMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

define_id!(FileId);

/// A range of bytes in a file, or of tokens in a macro's input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: FileId, start: usize, end: usize) -> Self {
        Self { file, start: start as u32, end: end as u32 }
    }

    /// The start of the first file, for what has no better place.
    pub const START: Self = Self { file: FileId(0), start: 0, end: 0 };

    pub fn contains(self, inner: Self) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The empty span at its start.
    pub fn before(self) -> Self {
        Self { end: self.start, ..self }
    }

    pub fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.end), ..self }
    }
}

#[derive(Debug)]
pub struct Text {
    /// What messages call the file.
    pub name: String,
    /// What generated code calls it: the same wherever llgen runs, so that output is reproducible.
    pub short_name: String,
    /// With `\n` for every line end.
    pub content: String,
    line_starts: Vec<u32>,
}

impl Text {
    pub fn new(name: String, short_name: String, content: &str) -> Self {
        let content = content.strip_prefix('\u{feff}').unwrap_or(content).replace("\r\n", "\n");
        let content = content.replace('\r', "\n");
        let breaks = content.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        Self { name, short_name, content, line_starts }
    }

    /// For a text that no message names.
    pub fn unnamed(content: &str) -> Self {
        Self::new(String::new(), String::new(), content)
    }

    /// The line of a byte offset, from 1.
    pub fn line(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The span of something that is to be deleted, with the space or line end that would be left over after it.
    pub fn with_leftover_space(&self, span: Span) -> Span {
        let before = &self.content[..span.start as usize];
        let after = &self.content[span.end as usize..];
        let is_whole_line = after.starts_with('\n') && (before.is_empty() || before.ends_with('\n'));
        let is_doubled = after.starts_with(' ') && before.ends_with([' ', '(']);
        Span { end: span.end + u32::from(is_whole_line || is_doubled), ..span }
    }

    /// The column of a byte offset, from 1, in characters.
    pub fn column(&self, offset: u32) -> usize {
        let start = self.line_starts[self.line(offset) - 1];
        self.content[start as usize..offset as usize].chars().count() + 1
    }
}

#[derive(Debug)]
pub enum Source {
    Text(Arc<Text>),
    /// The input of an inline macro, which has tokens but no text.
    Macro,
}

#[derive(Debug, Default)]
pub struct Sources {
    pub files: IdVec<FileId, Source>,
    /// Every file that was read or tried, so that a build can depend on it.
    pub paths: Vec<PathBuf>,
    /// If it is given, files are taken from here and never from the disk. An editor has texts that are not saved.
    pub overlay: Option<FxHashMap<PathBuf, Content>>,
}

/// The bytes of a file, or why it cannot be read.
pub type Content = Result<Vec<u8>, String>;

/// Reads at most one byte more than a grammar may have, which also protects against an endless file.
pub fn read(path: &Path) -> Content {
    let mut bytes = Vec::new();
    let file = std::fs::File::open(path);
    let read = file.and_then(|file| file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|error| error.to_string())
}

impl Sources {
    pub fn text(&self, file: FileId) -> Option<&Arc<Text>> {
        match self.files.get(file.0 as usize)? {
            Source::Text(text) => Some(text),
            Source::Macro => None,
        }
    }

    /// `calc.ll:7`, for a span in a file.
    pub fn file_and_line(&self, span: Span) -> Option<String> {
        self.text(span.file).map(|text| format!("{}:{}", text.short_name, text.line(span.start)))
    }
}
