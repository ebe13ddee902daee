//! Matching brackets and line starts. They are found from the tokens alone, and guide the repair search.

use crate::span::ends_line;
use crate::v1::recover::TokenShape;
use crate::v1::recover::dry_run::Base;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::{OnceCell, RefCell};

/// How many unclosed brackets may lie between a closing bracket and the opening one that it is paired with.
const MOST_UNCLOSED: usize = 2;
/// How far a closing bracket is looked for in haste, or among tokens that the next repair may replace.
const LONGEST_NEAR_GROUP: usize = 1_000;

/// They are found only as far as they are asked for, so correct input does not pay for them.
#[derive(Default)]
pub(super) struct Landmarks {
    /// The index of the first token that they are known for.
    first: usize,
    known: RefCell<Known>,
    are_balanced: OnceCell<bool>,
}

#[derive(Default)]
struct Known {
    partners: Vec<usize>,
    starts_line: Vec<bool>,
    /// The number and the index of each bracket that is still open.
    open: Vec<(u8, usize)>,
}

impl Landmarks {
    pub(super) fn starting_at(first: usize) -> Self {
        Self { first, ..Self::default() }
    }

    /// No token before `index` will be asked about, so those that are not known yet are left out.
    pub(super) fn skip_to(&mut self, index: usize) {
        if self.first + self.known.get_mut().partners.len() < index {
            (self.first, self.known) = (index, RefCell::default());
        }
    }

    /// Whether the whole input has as many closing brackets of each kind as opening ones. That cannot be said of tokens
    /// that a repair may change.
    pub(super) fn are_balanced(&self, Base { grammar, tokens, .. }: Base<'_>) -> bool {
        *self.are_balanced.get_or_init(|| {
            if tokens.relexes {
                return false;
            }
            tokens.last();
            let mut counts = vec![0_usize; grammar.shapes.len()];
            tokens.lexed.borrow().tokens.iter().for_each(|token| counts[usize::from(token.kind)] += 1);
            let count = |shape: TokenShape| -> usize {
                grammar.shapes.iter().zip(&counts).filter(|each| *each.0 == shape).map(|each| each.1).sum()
            };
            grammar.shapes.iter().all(|&shape| match shape {
                TokenShape::Open(bracket) => count(shape) == count(TokenShape::Close(bracket)),
                _ => true,
            })
        })
    }

    /// Whether the token is the first on its line, or past the end.
    pub(super) fn starts_line(&self, base: Base<'_>, index: usize) -> bool {
        let known = &mut *self.known.borrow_mut();
        while self.first + known.partners.len() <= index && self.extend(base, known) {}
        known.starts_line.get(index - self.first).is_none_or(|&starts| starts)
    }

    /// For an opening bracket, the index of the matching closing one, so that the whole group is skipped at once. For
    /// any other token, and for an unclosed bracket, its own index.
    pub(super) fn partner(&self, base: Base<'_>, index: usize, stays_near: bool) -> usize {
        let known = &mut *self.known.borrow_mut();
        let limit = if stays_near { index + LONGEST_NEAR_GROUP } else { usize::MAX };
        loop {
            let next = self.first + known.partners.len();
            let is_open = known.open.binary_search_by_key(&index, |&(_, opener)| opener).is_ok();
            if next > index && (!is_open || next > limit) || !self.extend(base, known) {
                return known.partners.get(index - self.first).copied().unwrap_or(index);
            }
        }
    }

    /// Adds the next token, if there is one.
    fn extend(&self, Base { grammar, tokens, .. }: Base<'_>, known: &mut Known) -> bool {
        let index = self.first + known.partners.len();
        if tokens.clamp(index) < index {
            return false;
        }
        let mut since_last = tokens.span(index.saturating_sub(1)).start..tokens.span(index).start;
        known.starts_line.push(since_last.any(|at| ends_line(tokens.input.as_bytes(), at)));
        known.partners.push(index);
        match grammar.shapes[usize::from(tokens.kind(index))] {
            TokenShape::Open(bracket) => known.open.push((bracket, index)),
            TokenShape::Close(bracket) => {
                let mut innermost = known.open.iter().rev().take(MOST_UNCLOSED + 1);
                if let Some(above) = innermost.position(|opener| opener.0 == bracket) {
                    let height = known.open.len() - 1 - above;
                    known.partners[known.open[height].1 - self.first] = index;
                    known.open.truncate(height);
                }
            }
            TokenShape::Free | TokenShape::Fixed => {}
        }
        true
    }
}
