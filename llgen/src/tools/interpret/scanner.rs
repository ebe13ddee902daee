//! The built-in lexer, run from its tables.

use super::lend::Vocabulary;
use crate::analysis::plan::{self, Contents, Lexicon, Matching, Plan, Table};
use crate::front::grammar::{Grammar, Token};
use crate::front::lexer::Lexer;
use crate::support::bnf::{TokenId, TokenSet};
use crate::support::diagnostic::Problem;
use crate::support::ids::IdVec;
use crate::support::source::Span;
use llgen_runtime::__private::tools::{self as runtime, Tokenizer};
use llgen_runtime::Error;

pub struct Scanner {
    lexicon: Lexicon,
    matching: Matching,
    /// Where each token's `#[extend]` function is named.
    extensions: IdVec<TokenId, Option<Span>>,
    /// The parser's table, which contextual tokens need, and the number of the entry that the input is for.
    pub(super) table: Table,
    pub(super) entry: usize,
}

/// An offset in the input at which Rust code has a say, and that code.
pub type Doubt = Option<(usize, Span)>;

impl Scanner {
    /// Contextual tokens need the `plan`.
    pub fn new(grammar: &Grammar, lexer: &Lexer, plan: Option<&Plan>, entry: usize) -> Result<Self, Problem> {
        let contextual = plan.filter(|_| grammar.has_contextual_tokens());
        let table = contextual.map(|plan| Table::new(grammar, plan, Contents::default())).transpose()?;
        Self::with_table(grammar, lexer, plan, table.unwrap_or_default(), entry)
    }

    pub(super) fn with_table(
        grammar: &Grammar,
        lexer: &Lexer,
        plan: Option<&Plan>,
        table: Table,
        entry: usize,
    ) -> Result<Self, Problem> {
        Ok(Self {
            lexicon: Lexicon::of_plan(grammar, lexer, plan)?,
            matching: Matching::new(grammar, lexer),
            extensions: grammar.tokens.map(|token| token.extend.as_ref().map(|path| path.span)),
            table,
            entry,
        })
    }

    /// The entry's first step.
    pub(crate) fn start(&self) -> u16 {
        Table::start(self.entry)
    }

    /// Lends a tokenizer at the start of `input`. Also gives the last `#[extend]` function that was needed. That cannot
    /// be run, so the rest of the input counts as invalid there.
    pub(super) fn lend<T>(&self, input: &str, work: impl FnOnce(Tokenizer<'_>) -> T) -> (T, Doubt) {
        let lexicon = self.lexicon.borrowed(&self.table);
        let matcher = self.matching.matcher();
        let result = work(Tokenizer::new(&lexicon, &matcher, self.start(), input));
        (result, matcher.extended.get().and_then(|(offset, token)| Some((offset, self.extensions[token]?))))
    }

    /// The tokens of `input` that are not skipped, with invalid text among them. `END` comes last.
    pub fn tokens(&self, input: &str) -> Vec<(TokenId, llgen_runtime::Span)> {
        self.lend(input, |tokenizer| tokens(tokenizer, input)).0
    }

    /// The `#[extend]` function that the token at `offset` needs.
    pub fn extension_at(&self, input: &str, offset: usize) -> Option<Span> {
        code_at(self.lend(input, |tokenizer| tokens(tokenizer, input)).1, offset)
    }

    /// The error that a generated parser would give for failing at token number `at`.
    pub fn syntax_error(
        &self,
        grammar: &Grammar,
        lexer: &Lexer,
        input: &str,
        at: usize,
        expected: &TokenSet,
    ) -> Error {
        let names = grammar.tokens.iter().map(Token::shown).collect();
        let tokens = plan::Vocabulary::new(grammar, Some(lexer), None);
        let vocabulary = Vocabulary::with_notes(grammar, tokens, names, std::slice::from_ref(expected));
        let fail = |vocabulary: runtime::Vocabulary<'_>, tokenizer: Tokenizer<'_>| {
            let mut cursor = runtime::Cursor::borrowing(input, tokenizer.clone(), [0], vocabulary.language);
            (0..at).for_each(|_| _ = cursor.advance());
            let outcome = cursor.fail::<()>(0);
            let failure = runtime::finish(&mut cursor, outcome).expect_err("the cursor has just failed");
            vocabulary.explain(failure, self.start(), input, tokenizer, &mut |_| true)
        };
        vocabulary.lend(&self.table, |vocabulary| self.lend(input, |tokenizer| fail(vocabulary, tokenizer)).0)
    }
}

/// The code in doubt, if that is at `offset`.
pub(super) fn code_at(doubt: Doubt, offset: usize) -> Option<Span> {
    doubt.filter(|&(at, _)| at == offset).map(|(_, code)| code)
}

fn tokens(mut tokenizer: Tokenizer<'_>, input: &str) -> Vec<(TokenId, llgen_runtime::Span)> {
    let mut tokens = Vec::new();
    while tokens.last().is_none_or(|&(token, _)| token != TokenId::END) {
        let lexeme = tokenizer.next_token(input, |_, _| {});
        tokens.push((TokenId(lexeme.kind.into()), lexeme.span()));
    }
    tokens
}
