//! The steps of a derivation, chosen by one token of lookahead.
//!
//! There is no explicit stack of symbols. Each rule symbol is a node of the derivation tree, and the input is matched
//! by a left-to-right walk of that tree, which pauses at the first node that is not yet rewritten. Tokens are read
//! straight from the table's productions, so rewriting a symbol below the top does not have to move or pass the tokens
//! above it.

use crate::parse::NONE;
use crate::states::{Move, StateTable, Symbol};
use alloc::vec::Vec;

#[derive(Clone)]
pub(super) struct Deriver<'a> {
    table: &'a StateTable<'a>,
    state: u16,
    nodes: Vec<Node>,
    /// The nodes that are not rewritten yet, the leftmost last.
    pending: Vec<usize>,
    /// The productions that the walk is inside.
    frames: Vec<Frame<'a>>,
}

#[derive(Clone, Copy)]
struct Node {
    rule: u16,
    /// `NONE` while it is pending.
    production: u16,
    /// The index of its first child. The others follow it in `nodes`.
    children: usize,
}

#[derive(Clone, Copy)]
struct Frame<'a> {
    rest: &'a [Symbol],
    /// The node of the first rule symbol in `rest`.
    child: usize,
}

impl<'a> Deriver<'a> {
    pub(super) fn new(table: &'a StateTable<'a>, start: u16) -> Self {
        let mut deriver =
            Self { table, state: 0, nodes: Vec::new(), pending: Vec::new(), frames: Vec::new() };
        deriver.add_children(start, 0);
        deriver.frames.push(Frame { rest: table.productions[usize::from(start)].body, child: 0 });
        deriver
    }

    /// Derives up to the next token, and returns that token for the caller to match. `None` if no step fits
    /// `lookahead`.
    #[inline]
    pub(super) fn advance(&mut self, lookahead: u16, mut watch: impl FnMut(Move)) -> Option<u16> {
        loop {
            let frame = self.frames.last_mut()?;
            let Some((&symbol, rest)) = frame.rest.split_first() else {
                self.frames.pop();
                watch(Move::Leave);
                continue;
            };
            if matches!(symbol, Symbol::Rule(_)) && self.nodes[frame.child].production == NONE {
                self.rewrite(lookahead, &mut watch)?;
                continue;
            }
            frame.rest = rest;
            let (production, child) = match symbol {
                Symbol::Token(kind) => return Some(kind),
                Symbol::Act(_) => continue,
                Symbol::Group(group) => (self.predict(self.row(group)?, lookahead, &mut watch)?, 0),
                Symbol::Rule(_) => {
                    let node = self.nodes[frame.child];
                    frame.child += 1;
                    (node.production, node.children)
                }
            };
            self.frames.push(Frame { rest: self.table.productions[usize::from(production)].body, child });
            watch(Move::Enter(production));
        }
    }

    /// Rewrites the leftmost pending node, within the depth, whose rule has an alternative in this state.
    #[inline]
    fn rewrite(&mut self, lookahead: u16, watch: &mut impl FnMut(Move)) -> Option<()> {
        let mut within = self.pending.iter().rev().take(self.table.depth).enumerate();
        let (below, row) =
            within.find_map(|(below, &node)| Some((below, self.row(self.nodes[node].rule)?)))?;
        let production = self.predict(row, lookahead, watch)?;
        let place = self.pending.len() - 1 - below;
        let (node, children) = (self.pending.remove(place), self.nodes.len());
        self.nodes[node] = Node { production, children, ..self.nodes[node] };
        self.add_children(production, place);
        let to = self.table.productions[usize::from(production)].to;
        self.state = if to == NONE { self.state } else { to };
        watch(Move::Rewrite { production, below });
        Some(())
    }

    /// Inserts a node for each rule symbol of `production` at `place` in `pending`. That moves only the nodes above
    /// `place`, which are fewer than the depth.
    #[inline]
    fn add_children(&mut self, production: u16, place: usize) {
        let first = self.nodes.len();
        for symbol in self.table.productions[usize::from(production)].body {
            if let Symbol::Rule(rule) = *symbol {
                self.nodes.push(Node { rule, production: NONE, children: 0 });
            }
        }
        self.pending.extend((first..self.nodes.len()).rev());
        self.pending[place..].rotate_right(self.nodes.len() - first);
    }

    #[inline]
    fn row(&self, rule: u16) -> Option<u16> {
        let row = self.table.rows[usize::from(rule) * self.table.state_count + usize::from(self.state)];
        (row != NONE).then_some(row)
    }

    #[inline]
    fn predict(&self, row: u16, lookahead: u16, watch: &mut impl FnMut(Move)) -> Option<u16> {
        watch(Move::Consult(row));
        let production = self.table.prediction(row, lookahead);
        (production != NONE).then_some(production)
    }
}
