//! The textbook definitions, computed plainly: FIRST_k, FOLLOW_k, the LL(k) tests and Earley's parser.
//!
//! They hold for any context-free grammar: left-recursive, ambiguous, cyclic or unproductive. They share no logic
//! with `lookahead`, so each checks the other. All of it can explode, so all of it draws on a [`Budget`].

mod classes;
mod earley;
mod sets;
#[cfg(test)]
pub mod tests;

pub use crate::support::budget::{Budget, Exhausted};
pub use classes::{Conflict, Table, ll_conflict, sll_conflict, table};
pub use earley::{Earley, Node, Outcome, Tree};
pub use sets::{Sets, Word, Words};
