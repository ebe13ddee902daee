//! What llgen has to say about a grammar. Stages add to a [`Report`].

mod code;
mod suggest;

pub use code::Code;
pub use suggest::closest;

use crate::support::bnf::{RuleId, TokenId};
use crate::support::limits;
use crate::support::source::{Sources, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub code: Code,
    pub message: String,
    /// The first label is the primary one. There is none if the cause is not in the grammar, as with a missing file.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Vec<String>,
    pub remedies: Vec<Remedy>,
    /// The name that `suggest` took for misspelt, and the one that it proposed.
    pub respelling: Option<Box<[String; 2]>>,
    /// For drawing what one of the notes says in words.
    pub ambiguity: Option<Box<Ambiguity>>,
}

/// An input with two trees.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ambiguity {
    pub input: String,
    /// In pre-order, each node with its depth.
    pub trees: [Vec<(usize, TreeNode)>; 2],
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TreeNode {
    /// A rule, and which of its alternatives.
    Rule(RuleId, usize),
    /// With its text in the input.
    Token(TokenId, String),
}

/// A change to the grammar's text that has been tried, and that removes the problem.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Remedy {
    /// It has to make sense without the edits, which an inline macro cannot show.
    pub message: String,
    /// Each span with its new text. No two overlap.
    pub edits: Vec<(Span, String)>,
    /// It is certain to keep the language that the grammar describes, and every tree. `llgen fix` applies only these.
    pub is_neutral: bool,
}

impl Remedy {
    pub fn new(message: impl Into<String>, edits: Vec<(Span, String)>) -> Self {
        Self { message: message.into(), edits, is_neutral: false }
    }

    /// Makes each deletion take the space or the line end that it would leave over.
    pub fn take_leftover_space(&mut self, sources: &Sources) {
        for (span, _) in self.edits.iter_mut().filter(|(_, text)| text.is_empty()) {
            *span = sources.text(span.file).map_or(*span, |text| text.with_leftover_space(*span));
        }
    }

    pub fn neutral(self) -> Self {
        Self { is_neutral: true, ..self }
    }
}

/// Where a warning is allowed.
#[derive(Clone, Copy, Debug)]
pub enum Scope {
    Grammar,
    Within(Span),
}

impl Problem {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self::unplaced(code, message).also(span, "")
    }

    pub fn unplaced(code: Code, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: Vec::new(),
            remedies: Vec::new(),
            respelling: None,
            ambiguity: None,
        }
    }

    /// The error for exceeding one of the [`limits`].
    pub fn limit(span: Span, limit: usize, what: &str) -> Self {
        Self::new(Code::Limit, span, format!("more than {limit} {what}"))
            .help("this is one of llgen's limits; simplify or split this part of the grammar")
    }

    /// Sets the text under the primary span.
    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.labels[0].1 = text.into();
        self
    }

    pub fn also(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }

    /// All the advice, in words.
    pub fn advice(&self) -> impl Iterator<Item = &String> {
        self.help.iter().chain(self.remedies.iter().map(|remedy| &remedy.message))
    }

    /// Adds "did you mean" if one of `known` is close to `name`, and else `otherwise`.
    pub fn suggest<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>, otherwise: &str) -> Self {
        match closest(name, known) {
            Some(close) => {
                let respelling = Some(Box::new([name, close].map(str::to_owned)));
                Self { respelling, ..self.help(format!("did you mean `{close}`?")) }
            }
            None => self.help(otherwise),
        }
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|&(span, _)| span)
    }
}

/// The problems of one run.
#[derive(Clone, Debug, Default)]
pub struct Report {
    problems: Vec<Problem>,
    errors: usize,
    allowed: Vec<(Code, Scope)>,
}

impl Report {
    /// Adds a problem unless it is a duplicate, as it is when several uses of a parameterised rule have the same one.
    pub fn add(&mut self, problem: Problem) {
        if self.is_allowed(problem.code, problem.span().unwrap_or(Span::START)) {
            return;
        }
        let is_error = problem.code.is_error();
        let same_kind = if is_error { self.errors } else { self.problems.len() - self.errors };
        let same = |other: &Problem| other.labels == problem.labels && other.message == problem.message;
        if same_kind < limits::DIAGNOSTICS && !self.problems.iter().any(same) {
            self.errors += usize::from(is_error);
            self.problems.push(problem);
        }
    }

    /// Silences a warning from here on.
    pub fn allow(&mut self, code: Code, scope: Scope) {
        self.allowed.push((code, scope));
    }

    /// A report without problems that silences the same warnings, for a trial.
    pub fn blank(&self) -> Self {
        Self { allowed: self.allowed.clone(), ..Self::default() }
    }

    /// For adding remedies to what an earlier stage has reported.
    pub fn problems_mut(&mut self) -> &mut [Problem] {
        &mut self.problems
    }

    pub fn is_allowed(&self, code: Code, span: Span) -> bool {
        self.allowed.iter().any(|&(allowed, scope)| match scope {
            Scope::Grammar => allowed == code,
            Scope::Within(outer) => allowed == code && outer.contains(span),
        })
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn error_count(&self) -> usize {
        self.errors
    }

    /// Whether further errors would be dropped, so that there is no point in looking for them.
    pub fn is_full(&self) -> bool {
        self.errors >= limits::DIAGNOSTICS
    }

    pub fn has(&self, code: Code) -> bool {
        self.problems.iter().any(|problem| problem.code == code)
    }

    pub fn has_within(&self, span: Span) -> bool {
        let is_within = |at: Span| at.file == span.file && (span.start..=span.end).contains(&at.start);
        self.problems.iter().any(|problem| problem.span().is_some_and(is_within))
    }

    pub fn drop_warnings(&mut self) {
        self.problems.retain(|problem| problem.code.is_error());
    }

    /// The problems in source order.
    pub fn into_problems(mut self) -> Vec<Problem> {
        self.problems.sort_by_key(|problem| problem.span().map(|span| (span.file, span.start)));
        self.problems
    }
}

/// `a`, `a or b`, `a, b or c`, with any conjunction.
pub fn listed(items: &[impl AsRef<str>], conjunction: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        None => String::new(),
        Some((last, [])) => (*last).to_owned(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
    }
}
