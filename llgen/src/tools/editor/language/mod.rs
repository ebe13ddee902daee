//! Editor features for the language that a grammar describes. They run its plan, so nothing is compiled.

mod classes;
mod folds;
mod outline;
#[cfg(test)]
mod tests;
pub mod textmate;

pub use crate::front::resolve::editor::{SYMBOL_KINDS, TOKEN_TYPES};
pub use folds::Fold;
pub use outline::Symbol;

use crate::front::grammar::Grammar;
use crate::pipeline::Compiled;
use crate::support::bnf::TokenId;
use crate::support::diagnostic::{Code, Problem};
use crate::support::ids::IdVec;
use crate::support::source::Span;
use crate::tools::interpret::{Draft, Interpreter, Kind, Stop};
use llgen_runtime::{Error, Node, Tree};
use std::ops::Range;
use std::sync::Arc;

/// Documents are parsed from the first entry point.
const ENTRY: usize = 0;
/// More would only slow the editor down.
const MOST_ERRORS: usize = 1_000;

pub struct Language {
    grammar: Grammar,
    interpreter: Arc<Interpreter>,
    classes: IdVec<TokenId, Option<&'static str>>,
}

pub struct Document<'a> {
    grammar: &'a Grammar,
    classes: &'a IdVec<TokenId, Option<&'static str>>,
    interpreter: &'a Interpreter,
    tree: Tree<'a, Kind>,
}

impl Language {
    pub fn new(Compiled { grammar, lexer, plan, .. }: Compiled) -> Result<Self, Problem> {
        if let Some((_, span)) = grammar.options.states {
            let problem =
                Problem::new(Code::StateFeature, span, "a state grammar cannot go on after an error");
            return Err(problem.note("an editor needs that, since most text in it is half typed"));
        }
        let Some(lexer) = lexer else {
            let span = grammar.external.as_ref().map_or(Span::START, |ty| ty.span);
            let problem = Problem::new(
                Code::Unsupported,
                span,
                "an `extern` lexer is Rust code, which llgen cannot run",
            );
            return Err(problem.help("declare the tokens in the grammar"));
        };
        Ok(Self {
            interpreter: Arc::new(Interpreter::new(&grammar, &lexer, &plan, ENTRY)?),
            classes: classes::of_tokens(&grammar),
            grammar,
        })
    }

    /// A warning for the user, if parsing needs Rust code, which the interpreter cannot run.
    pub fn notice(&self) -> Option<String> {
        let extends = self.grammar.tokens.iter().any(|token| token.extend.is_some());
        let code = match (self.grammar.predicates.is_empty(), extends) {
            (true, false) => return None,
            (false, false) => "predicates",
            (true, true) => "`#[extend]` functions",
            (false, true) => "predicates and `#[extend]` functions",
        };
        Some(format!(
            "The grammar's {code} are Rust code, which llgen cannot run. Errors are shown only up to the first text that needs them."
        ))
    }

    pub fn read<'t>(&'t self, text: &'t str) -> Document<'t> {
        Document {
            grammar: &self.grammar,
            interpreter: &self.interpreter,
            classes: &self.classes,
            tree: self.interpreter.tree_with_skips(text),
        }
    }

    /// The syntax errors that do not depend on Rust code.
    pub fn errors(&self, text: &str) -> Vec<Error> {
        let (mut errors, doubt) = self.interpreter.errors(text, MOST_ERRORS);
        if let Some((offset, _)) = doubt {
            errors.retain(|error| error.span().start < offset);
            // If only the repair of the first error needed Rust code, that error itself is still certain.
            if let (true, Err(Stop::Rejected(first))) = (errors.is_empty(), self.interpreter.parse(text)) {
                errors.push(first);
            }
        }
        errors
    }

    /// For completion in a text that keeps changing. What `earlier` knows is kept, unless it is of another grammar.
    pub fn draft(&self, earlier: Option<Draft>, text: &Arc<str>) -> Draft {
        match earlier.filter(|draft| Arc::ptr_eq(&draft.interpreter, &self.interpreter)) {
            Some(mut draft) => {
                draft.change(text);
                draft
            }
            None => Draft::new(self.interpreter.clone(), text.clone()),
        }
    }
}

impl Document<'_> {
    /// In order, each with one of `TOKEN_TYPES`. A range may cover several lines.
    pub fn highlights(&self) -> impl Iterator<Item = (Range<usize>, &'static str)> {
        self.tree.tokens().filter_map(|leaf| {
            let Kind::Token(token) = leaf.kind() else { return None };
            let (class, text) = (self.classes[token]?, leaf.text());
            // One skip often takes both comments and white space.
            let start = leaf.span().end - text.trim_start().len();
            let range = if self.grammar.tokens[token].is_skip {
                start..start + text.trim().len()
            } else {
                leaf.span().range()
            };
            (!range.is_empty()).then_some((range, class))
        })
    }

    pub fn folds(&self) -> Vec<Fold> {
        folds::all(self)
    }

    /// The token at `offset` and the nodes around it, each larger than the one before.
    pub fn enclosing(&self, offset: usize) -> Vec<Range<usize>> {
        let is_blank = |leaf: &Node<'_, '_, Kind>| leaf.text().trim().is_empty();
        let near = [Some(offset), offset.checked_sub(1)].map(|at| self.tree.token_at(at?));
        let leaf = near.iter().flatten().find(|leaf| !is_blank(leaf)).or(near.iter().flatten().next());
        let nodes = leaf
            .into_iter()
            .flat_map(|&leaf| [leaf].into_iter().filter(|leaf| !is_blank(leaf)).chain(leaf.ancestors()));
        let mut ranges: Vec<Range<usize>> = nodes.map(|node| node.span().range()).collect();
        ranges.dedup();
        ranges
    }

    pub fn outline(&self) -> Vec<Symbol> {
        outline::all(self)
    }

    /// Whether the node is skipped text.
    fn is_trivia(&self, node: Node<'_, '_, Kind>) -> bool {
        matches!(node.kind(), Kind::Token(token) if token == TokenId::SKIPPED || self.grammar.tokens[token].is_skip)
    }
}
