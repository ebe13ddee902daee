//! The parser of a state grammar. It derives the whole input first, and then replays the derivation for the actions.

mod deriver;
mod replay;

pub use self::replay::Derivation;

use self::deriver::Deriver;
use crate::error::{Failure, Language, Unexpected};
use crate::lex::{END, Lexeme, Lexer, next_apart};
use crate::parse::NONE;
use crate::text::{Span, text_start};
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

pub struct StateTable<'a> {
    pub productions: &'a [Production<'a>],
    /// For each rule and each state, its row of predictions; `NONE` where the rule has to wait.
    pub rows: &'a [u16],
    /// For each row and each token, a production or `NONE`.
    pub predictions: &'a [u16],
    pub state_count: usize,
    pub token_count: usize,
    /// How many rule symbols a step may look at.
    pub depth: usize,
    pub language: &'a Language<'a>,
}

pub struct Production<'a> {
    /// The state that it moves to, or `NONE` to stay.
    pub to: u16,
    /// The item that errors call its rule by, or `NONE`.
    pub name: u16,
    pub body: &'a [Symbol],
}

#[derive(Clone, Copy, Debug)]
pub enum Symbol {
    Token(u16),
    Rule(u16),
    /// A rule made only of tokens. It does not count towards the depth, and is decided when the input reaches it.
    Group(u16),
    /// An action of the replay, which gets the token before it.
    Act(u16),
}

/// What a parser does while it derives.
#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// It looks the next token up in this row.
    Consult(u16),
    /// It rewrites the rule symbol that has `below` others above it.
    Rewrite {
        production: u16,
        below: usize,
    },
    /// The input reaches the start of a production. These come in pre-order.
    Enter(u16),
    /// The input reaches the end of the production that was entered last.
    Leave,
    Read(u16, Span),
}

impl<'a> StateTable<'a> {
    /// Derives the input from production `start`, which ends with `END`.
    pub fn try_derive<'input, L: Lexer>(
        &self,
        start: u16,
        input: &'input str,
        mut lexer: L,
        mut watch: impl FnMut(Move),
    ) -> Result<Derivation<'input, L::Value>, Failure>
    where
        'a: 'input,
    {
        let mut deriver = Deriver::new(self, start);
        let mut at = text_start(input);
        let mut productions = vec![start];
        let mut lexemes = Vec::new();
        loop {
            let lexeme = next_apart(&mut lexer, input, at);
            let (kind, span) = (lexeme.kind, lexeme.span());
            let demanded = deriver.advance(kind, |made| {
                if let Move::Enter(production) = made {
                    productions.push(production);
                }
                watch(made);
            });
            if demanded != Some(kind) {
                drop((deriver, productions));
                let (items, tokens) = self.expected(start, &lexemes);
                return Err(Failure(Box::new(Ok(Unexpected {
                    is_exact: true,
                    items,
                    tokens,
                    found: lexer.found(input, kind, span),
                    position: lexemes.len(),
                    ends_scan: false,
                    previous_end: at,
                }))));
            }
            watch(Move::Read(kind, span));
            lexemes.push(lexeme);
            if kind == END {
                let comments = lexer.comments().map(core::mem::take).unwrap_or_default();
                return Ok(Derivation::new(input, self.productions, productions, lexemes, comments));
            }
            at = span.end;
        }
    }

    #[inline]
    fn prediction(&self, row: u16, kind: u16) -> u16 {
        self.predictions[usize::from(row) * self.token_count + usize::from(kind)]
    }

    /// The items that could have come after `read`, and the tokens that they stand for.
    ///
    /// A row of the table is shared by all the contexts of its rule, so it has tokens that cannot come here. Instead,
    /// each token is tried on a copy of the parser. Tokens that get the same predictions share one try.
    #[cold]
    fn expected<V>(&self, start: u16, read: &[Lexeme<V>]) -> (Vec<bool>, Vec<bool>) {
        let mut before = Deriver::new(self, start);
        for lexeme in read {
            before.advance(lexeme.kind, |_| {});
        }
        let mut items = vec![false; self.language.names.len()];
        let mut tokens = items.clone();
        let mut untried: Vec<u16> = (0..self.token_count as u16).collect();
        while let Some(&tried) = untried.first() {
            let (mut alike, mut open) = (core::mem::take(&mut untried), Vec::new());
            let demanded =
                before.clone().advance(tried, |made| match made {
                    Move::Consult(row) => untried.extend(alike.extract_if(.., |&mut kind| {
                        self.prediction(row, kind) != self.prediction(row, tried)
                    })),
                    Move::Enter(production) => open.push(self.productions[usize::from(production)].name),
                    Move::Leave => _ = open.pop(),
                    Move::Rewrite { .. } | Move::Read(..) => {}
                });
            if let Some(kind) = demanded.filter(|kind| alike.contains(kind)) {
                tokens[usize::from(kind)] = true;
                items[usize::from(open.into_iter().find(|&name| name != NONE).unwrap_or(kind))] = true;
            }
        }
        (items, tokens)
    }
}
