//! Replaces each `(?&NAME)` in a regex by the text of that pattern.

use crate::front::grammar::{Grammar, Literal};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use crate::support::source::{FileId, Span};
use regex_syntax::ast::{Ast, parse::Parser};
use rustc_hash::FxHashSet;
use std::ops::Range;

pub struct Patterns<'a> {
    pub grammar: &'a Grammar,
    used: Vec<bool>,
    /// The patterns being expanded, outermost first.
    open: Vec<usize>,
    /// The bytes written for all tokens.
    work: usize,
}

impl<'a> Patterns<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, used: vec![false; grammar.patterns.len()], open: Vec::new(), work: 0 }
    }

    /// Warns of unused patterns, except those of imported files.
    pub fn report_unused(&self, report: &mut Report) {
        for ((name, _), &is_used) in self.grammar.patterns.iter().zip(&self.used) {
            if !is_used && name.span.file == FileId(0) {
                let message = format!("no token uses the pattern `{}`", name.text);
                let help = format!("use it in a regex as `(?&{})`, or remove it", name.text);
                report.add(Problem::new(Code::UnusedPattern, name.span, message).help(help));
            }
        }
    }

    /// Appends `literal` to `out` as a regex without references.
    pub fn write(&mut self, literal: &Literal, out: &mut String) -> Result<(), Problem> {
        self.work += literal.text.len();
        if out.len() + literal.text.len() > limits::REGEX_BYTES || self.work > 8 * limits::REGEX_BYTES {
            return Err(Problem::limit(
                literal.span,
                limits::REGEX_BYTES,
                "bytes of regex, with patterns written out",
            ));
        }
        if !literal.is_regex {
            regex_syntax::escape_into(&literal.text, out);
            return Ok(());
        }
        let regex = literal.text.as_str();
        let mut references = candidates(regex);
        let outline = Outline::new(regex, &references);
        references.retain(|reference| match &outline {
            Some(outline) => outline.group_starts.contains(&reference.start),
            // It may be valid as part of the whole token; if not, parsing that reports the error.
            None => self.grammar.patterns.iter().any(|(name, _)| name.text == reference.name),
        });
        let mut written = 0;
        for reference in references {
            *out += &regex[written..reference.start];
            self.write_pattern(reference.name, literal.span, out)?;
            written = reference.end();
        }
        *out += &regex[written..];
        if !self.open.is_empty() && outline.is_some_and(|outline| outline.ends_in_comment) {
            out.push('\n');
        }
        Ok(())
    }

    fn write_pattern(&mut self, name: &str, span: Span, out: &mut String) -> Result<(), Problem> {
        let patterns = &self.grammar.patterns;
        let Some(index) = patterns.iter().position(|(pattern, _)| pattern.text == name) else {
            let known = patterns.iter().map(|(pattern, _)| pattern.text.as_str());
            let problem = Problem::new(Code::Undefined, span, format!("there is no pattern `{name}`"));
            return Err(problem.suggest(name, known, &format!("declare it: `pattern {name} = r\"...\";`")));
        };
        self.used[index] = true;
        if self.open.contains(&index) {
            return Err(Problem::new(
                Code::Regex,
                patterns[index].0.span,
                format!("the pattern `{name}` contains itself"),
            )
            .help("a regex cannot nest; write `nested(\"/*\", \"*/\")`, or use a rule or a mode"));
        }
        if self.open.len() == limits::ELEMENT_DEPTH {
            return Err(Problem::limit(span, limits::ELEMENT_DEPTH, "patterns within one another"));
        }
        self.open.push(index);
        // The `x` flag is about how a regex is written, so the pattern does not inherit it.
        *out += "(?-x:";
        let outcome = self.write(&patterns[index].1, out);
        *out += ")";
        self.open.pop();
        outcome
    }
}

/// Text of the form `(?&name)`.
struct Reference<'a> {
    start: usize,
    name: &'a str,
}

impl Reference<'_> {
    fn end(&self) -> usize {
        self.start + "(?&)".len() + self.name.len()
    }
}

/// All that looks like a reference, even if it is escaped, in a class or in a comment.
fn candidates(regex: &str) -> Vec<Reference<'_>> {
    let reference = |(start, opener): (usize, &str)| {
        let rest = &regex[start + opener.len()..];
        let (name, after) = rest.split_at(rest.find(|c| !unicode_ident::is_xid_continue(c))?);
        after.starts_with(')').then_some(Reference { start, name })
    };
    regex.match_indices("(?&").filter_map(reference).collect()
}

/// The place and the name of each `(?&name)` that stands in a character class, where it is plain text.
pub fn references_in_classes(regex: &str) -> Vec<(Range<usize>, &str)> {
    let references = candidates(regex);
    if references.is_empty() {
        return Vec::new();
    }
    let classes = Outline::new(regex, &references).map(|outline| outline.classes).unwrap_or_default();
    let in_class = references.iter().filter(|each| classes.iter().any(|class| class.contains(&each.start)));
    let unescaped =
        in_class.filter(|each| !regex[..each.start].ends_with('\\') || regex[..each.start].ends_with("\\\\"));
    unescaped.map(|each| (each.start..each.end(), each.name)).collect()
}

/// What the regex parser finds in one regex or pattern, taken alone.
struct Outline {
    group_starts: FxHashSet<usize>,
    classes: Vec<Range<usize>>,
    /// A `(?x)` comment runs up to the end, so it would swallow any text that is appended.
    ends_in_comment: bool,
}

impl Outline {
    /// `None` if the regex is invalid.
    ///
    /// Each `(?&name)` is parsed as `(?:name)`, which has the same length. It is a reference if a group starts there.
    fn new(regex: &str, candidates: &[Reference<'_>]) -> Option<Self> {
        let mut text = regex.to_owned();
        for candidate in candidates {
            text.replace_range(candidate.start..candidate.start + "(?&".len(), "(?:");
        }
        let text = super::conditions::as_plain_groups(&text);
        let parsed = Parser::new().parse_with_comments(&text).ok()?;
        let mut group_starts = FxHashSet::default();
        let mut classes = Vec::new();
        let mut pending = vec![&parsed.ast];
        while let Some(ast) = pending.pop() {
            match ast {
                Ast::Group(group) => {
                    group_starts.insert(group.span.start.offset);
                    pending.push(&group.ast);
                }
                Ast::Repetition(repetition) => pending.push(&repetition.ast),
                Ast::Alternation(alternation) => pending.extend(&alternation.asts),
                Ast::Concat(concat) => pending.extend(&concat.asts),
                Ast::ClassBracketed(class) => classes.push(class.span.start.offset..class.span.end.offset),
                _ => {}
            }
        }
        let ends_in_comment = parsed.comments.iter().any(|comment| comment.span.end.offset == text.len());
        Some(Self { group_starts, classes, ends_in_comment })
    }
}
