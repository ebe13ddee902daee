//! A language: its description, and a parser that is either compiled or interpreted.

use crate::description::Description;
use llgen_runtime::__private::tools::{Fact, LanguageParts, MarkedTree, Recovery, Tag, Tokenizer};
use llgen_runtime::{Error, Span};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

/// More in one file would only slow the editor down.
pub const MOST_ERRORS: usize = 1_000;

/// Its text is `Parsed::text_of`, since the tree has none.
pub type Node<'tree> = llgen_runtime::Node<'tree, 'static, Tag>;

pub trait Parser: Send + Sync {
    fn parse(&self, text: &str) -> Parse;

    /// Lends the tables, a tokenizer at the start of `text`, and the first step of the entry.
    fn lend(&self, text: &str, work: &mut dyn for<'a> FnMut(&Recovery<'a>, Tokenizer<'a>, u16));
}

pub struct Parse {
    pub tree: MarkedTree,
    pub errors: Vec<Error>,
    /// The tree depends on Rust code that could not be run.
    pub is_guessed: bool,
}

#[derive(Clone)]
pub struct Language {
    pub(crate) description: Arc<Description>,
    parser: Arc<dyn Parser>,
}

/// A text with its tree.
pub struct Parsed {
    pub(crate) language: Language,
    pub text: Arc<str>,
    /// `None` if the user's code in the parser has panicked.
    pub(crate) tree: Option<MarkedTree>,
    pub errors: Vec<Error>,
    pub(crate) is_guessed: bool,
}

impl Parser for LanguageParts {
    fn parse(&self, text: &str) -> Parse {
        let (tree, errors) = (self.parse)(text);
        Parse { tree, errors, is_guessed: false }
    }

    fn lend(&self, text: &str, work: &mut dyn for<'a> FnMut(&Recovery<'a>, Tokenizer<'a>, u16)) {
        work(self.recovery, (self.lexer)(text), self.start);
    }
}

impl From<llgen_runtime::Language> for Language {
    fn from(compiled: llgen_runtime::Language) -> Self {
        let parts = LanguageParts::of(compiled);
        Self::new(parts.facts, parts)
    }
}

impl Language {
    pub fn new(facts: &[Fact<'_>], parser: impl Parser + 'static) -> Self {
        Self { description: Arc::new(Description::new(facts)), parser: Arc::new(parser) }
    }

    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.description, &other.description)
    }

    pub fn read(&self, text: impl Into<Arc<str>>) -> Parsed {
        let text = text.into();
        let (tree, mut errors, is_guessed) = match guarded(|| self.parser.parse(&text)) {
            Ok(Parse { tree, errors, is_guessed }) => (Some(tree), errors, is_guessed),
            Err(message) => (
                None,
                vec![Error::at(0..0, format!("the Rust code of the grammar panicked: {message}"))],
                true,
            ),
        };
        errors.truncate(MOST_ERRORS);
        Parsed { language: self.clone(), text, tree, errors, is_guessed }
    }

    pub(crate) fn lend<T>(
        &self,
        text: &str,
        work: impl for<'a> FnOnce(&Recovery<'a>, &Tokenizer<'a>, u16) -> T,
    ) -> T {
        let mut work = Some(work);
        let mut result = None;
        self.parser.lend(text, &mut |recovery, lexer, start| {
            result = work.take().map(|work| work(recovery, &lexer, start))
        });
        result.expect("a parser lends its tables once")
    }
}

impl Parsed {
    pub(crate) fn description(&self) -> &Description {
        &self.language.description
    }

    /// Every node, each before its children.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.tree.iter().flat_map(MarkedTree::nodes)
    }

    pub(crate) fn leaves(&self) -> impl Iterator<Item = Node<'_>> {
        self.nodes().filter(|node| node.is_token())
    }

    pub(crate) fn leaf_at(&self, offset: usize) -> Option<Node<'_>> {
        self.tree.as_ref()?.token_at(offset)
    }

    pub(crate) fn text_at(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    pub(crate) fn text_of(&self, node: Node<'_>) -> &str {
        self.text_at(node.span())
    }

    pub(crate) fn is_skip(&self, node: Node<'_>) -> bool {
        matches!(node.kind(), Tag::Token(token) if self.description().token(token).is_skip)
    }

    pub(crate) fn is_hidden(&self, node: Node<'_>) -> bool {
        matches!(node.kind(), Tag::Rule(tag) if self.description().alternative(tag).is_hidden)
            && node.parent().is_some()
    }
}

/// Runs the user's code, and gives the message of a panic as an error.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let message =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        message.unwrap_or("no message").to_owned()
    })
}
