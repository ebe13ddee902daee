//! What brackets and line breaks suggest about the input, whether or not it parses.

use crate::v1::recover::TokenShape;
use crate::v1::recover::feed::Feed;
use alloc::vec::Vec;

/// How many openers that were never closed a closing bracket may pass over.
const MOST_UNCLOSED: usize = 2;

pub(super) struct Landmarks {
    /// For each token the last one that is skipped along with it: its closing bracket, or else itself.
    pub(super) partners: Vec<usize>,
    /// For each token, whether it is the first on its line.
    pub(super) starts_line: Vec<bool>,
}

impl Landmarks {
    pub(super) fn new<V: Default>(feed: &Feed<'_, V>, shapes: &[TokenShape]) -> Self {
        let starts_line = (0..feed.kinds.len()).map(|index| {
            let since_last = feed.span(index.saturating_sub(1)).start..feed.span(index).start;
            feed.input.get(since_last).is_some_and(|text| text.contains('\n'))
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
