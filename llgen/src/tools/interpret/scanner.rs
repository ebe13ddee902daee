//! The built-in lexer, run from its tables.

use super::{leak, leak_sets, vocabulary};
use crate::analysis::plan::{self, Lexicon, Plan, Table, Uncompiled, Vocabulary};
use crate::front::grammar::{Grammar, Token};
use crate::front::lexer::Lexer;
use crate::support::bnf::{TokenId, TokenSet};
use crate::support::diagnostic::Problem;
use crate::support::source::Span;
use llgen_runtime::__private::v3 as runtime;
use llgen_runtime::Error;
use runtime::Tokenizer;

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    pub(super) lexicon: &'static runtime::Lexicon<'static>,
    pub(super) matcher: &'static Uncompiled,
    /// The number of the entry that the input is for. Only contextual tokens depend on it.
    entry: usize,
}

impl<'a> Scanner<'a> {
    /// Contextual tokens need the `plan`.
    pub fn new(grammar: &'a Grammar, lexer: &'a Lexer, plan: Option<&Plan>) -> Result<Self, Problem> {
        let lexicon = &leak([Lexicon::of_plan(grammar, lexer, plan)?])[0];
        let matcher = &leak([Uncompiled::new(grammar, lexer)])[0];
        Ok(Self { grammar, lexer, lexicon: &leak([lexicon.borrowed()])[0], matcher, entry: 0 })
    }

    pub fn for_entry(self, entry: usize) -> Self {
        Self { entry, ..self }
    }

    pub fn start(&self, input: &str) -> Tokenizer<'static> {
        self.matcher.extended.set(None);
        Tokenizer::new(self.lexicon, self.matcher, Table::start(self.entry), input)
    }

    /// The tokens of `input` that are not skipped, with invalid text among them. `END` comes last.
    pub fn tokens(&self, input: &str) -> Vec<(TokenId, llgen_runtime::Span)> {
        let (mut tokenizer, mut tokens) = (self.start(input), Vec::new());
        while tokens.last().is_none_or(|&(token, _)| token != TokenId::END) {
            let lexeme = tokenizer.next_token(input, |_, _| {});
            tokens.push((TokenId(lexeme.kind.into()), lexeme.span()));
        }
        tokens
    }

    /// The error that a generated parser would give for failing at token number `at`.
    pub fn syntax_error(&self, input: &str, at: usize, expected: &TokenSet) -> Option<Error> {
        let names: Vec<String> = self.grammar.tokens.iter().map(Token::shown).collect();
        let language = runtime::Language {
            order: leak(plan::listing_order(&names)),
            names: leak(names.into_iter().map(|name| &*name.leak())),
            named_rules: &[],
            notes: leak_sets(std::slice::from_ref(expected)),
            nonassoc: &[],
            max_depth: self.grammar.options.max_depth,
        };
        let vocabulary =
            vocabulary(Vocabulary::new(self.grammar, Some(self.lexer), None), &leak([language])[0]);
        let mut cursor = runtime::Cursor::new(input, self.start(input), [0], vocabulary.language);
        (0..at).for_each(|_| _ = cursor.advance());
        let outcome = cursor.fail::<()>(0);
        let failure = runtime::finish(&mut cursor, outcome).err()?;
        Some(vocabulary.explain(failure, Table::start(self.entry), input, self.start(input), &mut |_| true))
    }

    /// The `#[extend]` function that the latest scan needed at `offset`. It cannot be run, so the rest counts as invalid.
    pub fn extension_at(&self, offset: usize) -> Option<Span> {
        let (_, token) = self.matcher.extended.get().filter(|&(start, _)| start == offset)?;
        self.grammar.tokens[token].extend.as_ref().map(|path| path.span)
    }
}
