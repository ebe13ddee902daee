//! The text of a translated grammar, before it is settled and formatted.

use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::piece::{Piece, piece};
use crate::support::printable::without_controls;
use crate::support::source::{Sources, Span};
use rustc_hash::FxHashMap;
use std::fmt::Display;

/// Names that an action of llgen's has anyway, or that no label can have.
pub const RESERVED_LABELS: [&str; 6] = ["span", "self", "Self", "super", "crate", "_"];

#[derive(Default)]
pub struct Draft {
    /// The comments at the top, such as a licence.
    pub header: Lines,
    pub options: Vec<String>,
    /// The value of `#![lookahead]`, if an earlier attempt has needed one.
    pub lookahead: Option<String>,
    /// The warnings that the other tool does not give, and that are allowed if they come up.
    pub expected_warnings: Vec<Code>,
    pub body: Lines,
    /// Where each rule is in the sources.
    pub origins: FxHashMap<String, Span>,
    pub tool: &'static str,
    /// Whether adding `#![ast]` is meant to work.
    pub is_ready_for_ast: bool,
}

#[derive(Clone, Debug)]
pub struct Comment {
    /// With its delimiters.
    pub text: String,
    pub follows_blank_line: bool,
    pub precedes_blank_line: bool,
}

/// The comments that belong to an item or an alternative.
#[derive(Clone, Debug, Default)]
pub struct Comments {
    pub before: Vec<Comment>,
    /// Those within it, and at the end of its last line.
    pub after: Vec<Comment>,
    /// Whether a blank line stands before it, and after `before`.
    pub is_apart: bool,
}

impl Comments {
    /// No comment, and a blank line before the item.
    pub fn apart() -> Self {
        Self { is_apart: true, ..Self::default() }
    }

    pub fn all(&self) -> impl Iterator<Item = &Comment> {
        self.before.iter().chain(&self.after)
    }

    pub fn is_empty(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }
}

impl Comment {
    /// Each line of the text as a line comment.
    pub fn plain(text: &str) -> Self {
        let lines: Vec<String> =
            text.lines().map(|line| format!("// {line}").trim_end().to_owned()).collect();
        Self { text: lines.join("\n"), follows_blank_line: false, precedes_blank_line: false }
    }

    /// The same words, in a form that Rust reads as one comment; and as a doc comment only if `may_document`.
    fn as_rust(&self, may_document: bool) -> String {
        let text = self.text.as_str();
        let is_doc = ["/**", "///"].iter().any(|start| text.starts_with(start)) && text != "/**/";
        let is_harmless = !is_doc || may_document || text.starts_with("/***") || text.starts_with("////");
        if let Some(inner) = text.strip_prefix("/*") {
            if piece(text) != (Piece::Comment, text.len()) {
                return Self::plain(inner.strip_suffix("*/").unwrap_or(inner).trim()).text;
            } else if !is_harmless {
                return format!("/*{}", &inner[1..]);
            }
        } else if !is_harmless {
            return text[1..].to_owned();
        }
        text.to_owned()
    }
}

/// Warns that something is not carried over as it is, and gives the comment that says so in the result.
pub fn note(report: &mut Report, span: Span, message: impl Into<String>) -> Comment {
    let message = message.into();
    let comment = Comment::plain(&format!("Import: {}.", without_controls(&message)));
    report.add(Problem::new(Code::NotCarriedOver, span, message));
    comment
}

/// As `note`, and the comment also keeps the text that is left out.
pub fn note_with_text(report: &mut Report, span: Span, message: impl Into<String>, text: &str) -> Comment {
    let mut comment = note(report, span, message);
    let indented: Vec<String> = text.lines().map(|line| format!("    {}", line.trim())).collect();
    comment.text = format!("{}\n{}", comment.text, Comment::plain(&indented.join("\n")).text);
    comment
}

#[derive(Default)]
pub struct Lines(pub String);

/// One alternative of a rule, as llgen spells it.
pub struct Written<'a> {
    pub text: String,
    pub comments: &'a Comments,
}

impl Lines {
    pub fn line(&mut self, text: impl Display) {
        self.0 += &format!("{text}\n");
    }

    pub fn blank_line(&mut self) {
        if !self.0.is_empty() && !self.0.ends_with("\n\n") && !self.0.ends_with("{\n") {
            self.0.push('\n');
        }
    }

    /// Comments that stand by themselves.
    pub fn comments<'a>(&mut self, comments: impl IntoIterator<Item = &'a Comment>) {
        for comment in comments {
            self.comment(comment, false);
        }
    }

    fn comment(&mut self, comment: &Comment, may_document: bool) {
        if comment.follows_blank_line {
            self.blank_line();
        }
        self.line(comment.as_rust(may_document));
    }

    pub fn item(&mut self, text: impl Display, comments: &Comments) {
        let start_of_doc =
            comments.before.iter().rposition(|each| each.precedes_blank_line).map_or(0, |at| at + 1);
        for (index, comment) in comments.before.iter().enumerate() {
            self.comment(comment, index >= start_of_doc);
        }
        if comments.is_apart {
            self.blank_line();
        }
        self.line_with(text, &comments.after);
    }

    /// One short comment stays at the end of the line. Any more go above it.
    fn line_with(&mut self, text: impl Display, comments: &[Comment]) {
        let texts: Vec<String> = comments.iter().map(|comment| comment.as_rust(false)).collect();
        match texts.as_slice() {
            [only] if !only.contains('\n') && !only.starts_with("// Import: ") => {
                self.line(format_args!("{text} {only}"))
            }
            _ => {
                texts.iter().for_each(|comment| self.line(comment));
                self.line(text);
            }
        }
    }

    /// `head` is all up to the `=`.
    pub fn rule(
        &mut self,
        head: &str,
        alternatives: &[Written<'_>],
        comments: &Comments,
        is_multiline: bool,
    ) {
        let has_comments = |each: &Written<'_>| !each.comments.is_empty();
        let mut comments = comments.clone();
        if let [only] = alternatives {
            comments.after = only.comments.all().cloned().chain(comments.after).collect();
        }
        if alternatives.len() == 1 || !is_multiline && !alternatives.iter().any(has_comments) {
            let texts: Vec<&str> = alternatives.iter().map(|each| each.text.as_str()).collect();
            return self.item(format_args!("{head} = {};", texts.join(" | ")), &comments);
        }
        let after = std::mem::take(&mut comments.after);
        self.item(format_args!("{head} ="), &comments);
        for (index, Written { text, comments }) in alternatives.iter().enumerate() {
            self.comments(&comments.before);
            let end = if index + 1 == alternatives.len() { ";" } else { "" };
            self.line_with(format_args!("    | {text}{end}"), &comments.after);
        }
        self.comments(&after);
    }
}

pub fn source_text(sources: &Sources, span: Span) -> &str {
    sources.text(span.file).map_or("", |text| &text.content[span.range()])
}

/// A literal for this text.
pub fn quoted(text: &str) -> String {
    format!("{text:?}")
}

/// A literal for this regex.
pub fn raw(regex: &str) -> String {
    let after_quotes = regex.split('"').skip(1);
    let hashes = after_quotes.map(|rest| 1 + rest.len() - rest.trim_start_matches('#').len()).max();
    let hashes = "#".repeat(hashes.unwrap_or(0));
    format!("r{hashes}\"{regex}\"{hashes}")
}

/// Text of a source for a message: on one line, and short.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    match words.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}...", &words[..end]),
        None => words,
    }
}
