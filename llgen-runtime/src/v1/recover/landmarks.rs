//! Matching brackets and line starts. They are found from the tokens alone, and guide the repair search.

use crate::span::ends_line;
use crate::v1::recover::TokenShape;
use crate::v1::recover::feed::Feed;
use alloc::vec::Vec;

/// How many unclosed brackets may lie between a closing bracket and the opening one that it is paired with.
const MOST_UNCLOSED: usize = 2;

pub(super) struct Landmarks {
    /// For an opening bracket, the index of the matching closing one, so that the whole group is skipped at once. For
    /// any other token, and for an unclosed bracket, its own index.
    pub(super) partners: Vec<usize>,
    /// For each token, whether it is the first on its line.
    pub(super) starts_line: Vec<bool>,
}

impl Landmarks {
    pub(super) fn new<V: Default>(feed: &Feed<'_, V>, shapes: &[TokenShape]) -> Self {
        let starts_line = (0..feed.kinds.len()).map(|index| {
            let mut since_last = feed.span(index.saturating_sub(1)).start..feed.span(index).start;
            since_last.any(|at| ends_line(feed.input.as_bytes(), at))
        });
        Self { partners: partners(&feed.kinds, shapes), starts_line: starts_line.collect() }
    }
}

fn partners(kinds: &[u16], shapes: &[TokenShape]) -> Vec<usize> {
    let mut partners: Vec<usize> = (0..kinds.len()).collect();
    let mut open: Vec<(u8, usize)> = Vec::new();
    for (index, &kind) in kinds.iter().enumerate() {
        match shapes[usize::from(kind)] {
            TokenShape::Open(bracket) => open.push((bracket, index)),
            TokenShape::Close(bracket) => {
                let mut innermost = open.iter().rev().take(MOST_UNCLOSED + 1);
                if let Some(above) = innermost.position(|opener| opener.0 == bracket) {
                    let height = open.len() - 1 - above;
                    partners[open[height].1] = index;
                    open.truncate(height);
                }
            }
            TokenShape::Free | TokenShape::Fixed => {}
        }
    }
    partners
}
