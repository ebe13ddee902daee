//! The parser of a state grammar. It derives the whole input first, and then replays the derivation for the actions.

mod deriver;
mod replay;

pub use self::replay::Derivation;

use self::deriver::Deriver;
use crate::error::Error;
use crate::explain::Failure;
use crate::span::{Span, text_start};
use crate::v1::cursor::{Lexeme, Lexer, next_apart};
use crate::v1::expected::Language;
use crate::v1::unexpected::Unexpected;
use crate::v1::{END, NONE};
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

pub struct StateTable {
    pub productions: &'static [Production],
    /// For each rule and each state, its row of predictions; `NONE` where the rule has to wait.
    pub rows: &'static [u16],
    /// For each row and each token, a production or `NONE`.
    pub predictions: &'static [u16],
    pub state_count: usize,
    pub token_count: usize,
    /// How many rule symbols a step may look at.
    pub depth: usize,
    pub language: &'static Language,
}

pub struct Production {
    /// The state that it moves to, or `NONE` to stay.
    pub to: u16,
    /// The item that errors call its rule by, or `NONE`.
    pub name: u16,
    pub body: &'static [Symbol],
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

impl StateTable {
    /// Derives the input from production `start`, which ends with `END`.
    pub fn derive<'input, L: Lexer>(
        &self,
        start: u16,
        input: &'input str,
        lexer: L,
        watch: impl FnMut(Move),
    ) -> Result<Derivation<'input, L::Value>, Error> {
        self.try_derive(start, input, lexer, watch).map_err(|Failure(failure)| {
            let error = failure.map(|unexpected| unexpected.error(self.language, input));
            error.unwrap_or_else(|error| error).located(input)
        })
    }

    /// As `derive`, but it leaves the error to a `Vocabulary`.
    pub fn try_derive<'input, L: Lexer>(
        &self,
        start: u16,
        input: &'input str,
        mut lexer: L,
        mut watch: impl FnMut(Move),
    ) -> Result<Derivation<'input, L::Value>, Failure> {
        let (mut deriver, mut at) = (Deriver::new(self, start), text_start(input));
        let (mut productions, mut lexemes) = (vec![start], Vec::new());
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
                let (found, position) = (lexer.found(input, kind, span), lexemes.len());
                return Err(Failure(Box::new(Ok(Unexpected {
                    is_exact: true,
                    items,
                    tokens,
                    found,
                    position,
                    previous_end: at,
                }))));
            }
            watch(Move::Read(kind, span));
            lexemes.push(lexeme);
            if kind == END {
                return Ok(Derivation::new(input, self.productions, productions, lexemes));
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
