//! The textbook definitions, computed plainly: FIRST_k, FOLLOW_k, the LL(k) tests and Earley's parser.
//!
//! They hold for any context-free grammar: left-recursive, ambiguous, cyclic or unproductive. They share no logic
//! with `lookahead`, so each checks the other. All of it can explode, so all of it draws on a [`Budget`].

mod classes;
mod earley;
mod sets;
#[cfg(test)]
pub mod tests;

pub use classes::{Conflict, Table, ll_conflict, sll_conflict, table};
pub use earley::{Earley, Node, Outcome, Tree};
pub use sets::{Sets, Word, Words};

/// The steps that may still be taken. A step is about one word, item or symbol made.
pub struct Budget(usize);

/// The budget ran out before there was an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

impl Budget {
    /// What a command may spend on its answer: seconds, and under a gigabyte.
    pub const STEPS: usize = 10_000_000;

    pub fn new(steps: usize) -> Self {
        Self(steps)
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        let left = self.0.checked_sub(steps);
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or(Exhausted)
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self(Self::STEPS)
    }
}
