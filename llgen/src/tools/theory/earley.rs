//! Earley's parser. Each item remembers the first two ways in which it arose, which is enough for two trees.

use super::{Budget, Exhausted, Sets};
use crate::support::bnf::{Bnf, RuleId, Symbol, TokenId, TokenSet};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// One use of a rule in a derivation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    pub rule: RuleId,
    pub alternative: usize,
    /// The positions of the tokens that it derives.
    pub tokens: Range<usize>,
}

/// In pre-order, which is the order of a leftmost derivation.
pub type Tree = Vec<Node>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    One(Tree),
    /// Two different trees, of perhaps many.
    Ambiguous(Tree, Tree),
    /// No sentence goes on with the token at `at`, which is the input's length for its end. `expected` is exactly
    /// what could stand there, `END` included.
    Rejected {
        at: usize,
        expected: TokenSet,
    },
}

pub struct Earley<'a> {
    bnf: &'a Bnf,
    entry: RuleId,
    /// At k = 1.
    sets: Sets,
}

impl<'a> Earley<'a> {
    pub fn new(bnf: &'a Bnf, entry: RuleId, budget: &mut Budget) -> Result<Self, Exhausted> {
        let sets = Sets::new(&Bnf { rules: bnf.rules.clone(), entries: vec![entry] }, 1, budget)?;
        Ok(Self { bnf, entry, sets })
    }

    /// `tokens` is the input without `END`.
    pub fn parse(&self, tokens: &[TokenId], budget: &mut Budget) -> Result<Outcome, Exhausted> {
        let mut chart = Chart {
            parser: self,
            budget,
            items: Vec::new(),
            spans: Vec::new(),
            waiting: FxHashMap::default(),
        };
        let mut column = Column::default();
        chart.predict(&mut column, self.entry)?;
        loop {
            let at = column.at;
            let next = tokens.get(column.at).copied();
            chart.close(&mut column, Some(next.unwrap_or(TokenId::END)))?;
            if let (None, Some(&root)) = (next, column.spans.get(&(self.entry, 0))) {
                let (first, _) = chart.tree(root, false)?;
                let (second, differs) = chart.tree(root, true)?;
                return Ok(if differs { Outcome::Ambiguous(first, second) } else { Outcome::One(first) });
            }
            let mut following = Column { at: at + 1, ..Column::default() };
            for &(_, item) in column.scans.iter().filter(|&&(token, _)| Some(token) == next) {
                chart.advance(&mut following, item, None)?;
            }
            if following.work.is_empty() {
                column.work = std::mem::take(&mut column.put_off);
                chart.close(&mut column, None)?;
                let end = column.spans.contains_key(&(self.entry, 0)).then_some(TokenId::END);
                let expected = column.scans.iter().map(|&(token, _)| token).chain(end).collect();
                return Ok(Outcome::Rejected { at, expected });
            }
            column = following;
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Dotted {
    rule: RuleId,
    alternative: u32,
    dot: u32,
    origin: u32,
}

/// How an item arose: from the item `before`, over a token or over a span.
#[derive(Clone, Copy)]
struct Link {
    before: u32,
    span: Option<u32>,
}

struct Item {
    dotted: Dotted,
    /// The first leads only to what was made earlier, so following first links always ends.
    links: [Option<Link>; 2],
}

/// A rule that derives the tokens from its items' origin to `end`.
struct Span {
    end: usize,
    first: u32,
    second: Option<u32>,
}

/// What is known at one position of the input.
#[derive(Default)]
struct Column {
    at: usize,
    items: FxHashMap<Dotted, u32>,
    /// By rule and origin.
    spans: FxHashMap<(RuleId, u32), u32>,
    work: Vec<u32>,
    scans: Vec<(TokenId, u32)>,
    /// Complete items that the next token cannot follow. Leaving them keeps right recursion linear.
    put_off: Vec<u32>,
}

struct Chart<'a> {
    parser: &'a Earley<'a>,
    budget: &'a mut Budget,
    items: Vec<Item>,
    spans: Vec<Span>,
    /// The items that wait at a position for a rule.
    waiting: FxHashMap<(u32, RuleId), Vec<u32>>,
}

impl Chart<'_> {
    fn add(&mut self, column: &mut Column, dotted: Dotted, link: Option<Link>) -> Result<(), Exhausted> {
        self.budget.try_spend(1)?;
        let fresh = self.items.len() as u32;
        let id = *column.items.entry(dotted).or_insert(fresh);
        if id == fresh {
            self.items.push(Item { dotted, links: [link, None] });
            column.work.push(id);
        } else {
            let second = &mut self.items[id as usize].links[1];
            *second = second.or(link);
        }
        Ok(())
    }

    fn advance(&mut self, column: &mut Column, before: u32, span: Option<u32>) -> Result<(), Exhausted> {
        let dotted = self.items[before as usize].dotted;
        self.add(column, Dotted { dot: dotted.dot + 1, ..dotted }, Some(Link { before, span }))
    }

    /// Unproductive alternatives are left out, so that every item is part of some sentence.
    fn predict(&mut self, column: &mut Column, rule: RuleId) -> Result<(), Exhausted> {
        let Earley { bnf, sets, .. } = self.parser;
        for (index, symbols) in bnf.rules[rule].iter().enumerate() {
            if symbols.iter().filter_map(|symbol| symbol.rule()).all(|rule| !sets.first[rule].is_empty()) {
                let dotted = Dotted { rule, alternative: index as u32, dot: 0, origin: column.at as u32 };
                self.add(column, dotted, None)?;
            }
        }
        Ok(())
    }

    /// Predicts and completes, as far as that is of use for the token `next`, or for any token.
    fn close(&mut self, column: &mut Column, next: Option<TokenId>) -> Result<(), Exhausted> {
        let Earley { bnf, sets, .. } = self.parser;
        let here = column.at as u32;
        while let Some(id) = column.work.pop() {
            let Dotted { rule, alternative, dot, origin } = self.items[id as usize].dotted;
            match bnf.rules[rule][alternative as usize].get(dot as usize) {
                Some(&Symbol::Token(token)) => column.scans.push((token, id)),
                Some(&Symbol::Rule(callee)) => {
                    let waiting = self.waiting.entry((here, callee)).or_default();
                    waiting.push(id);
                    if waiting.len() == 1 {
                        self.predict(column, callee)?;
                    }
                    if let Some(&empty) = column.spans.get(&(callee, here)) {
                        self.advance(column, id, Some(empty))?;
                    }
                }
                None if next.is_some_and(|next| !sets.follow[rule].contains(&[next][..])) => {
                    column.put_off.push(id)
                }
                None => self.complete(column, id, rule, origin)?,
            }
        }
        Ok(())
    }

    fn complete(
        &mut self,
        column: &mut Column,
        item: u32,
        rule: RuleId,
        origin: u32,
    ) -> Result<(), Exhausted> {
        let fresh = self.spans.len() as u32;
        let span = *column.spans.entry((rule, origin)).or_insert(fresh);
        if span != fresh {
            self.spans[span as usize].second.get_or_insert(item);
            return Ok(());
        }
        self.spans.push(Span { end: column.at, first: item, second: None });
        let waiting = self.waiting.get(&(origin, rule)).cloned().unwrap_or_default();
        waiting.into_iter().try_for_each(|before| self.advance(column, before, Some(span)))
    }

    /// The tree of first ways; or, to `deviate`, that tree with the first second way taken, and whether it has one.
    fn tree(&mut self, root: u32, deviate: bool) -> Result<(Tree, bool), Exhausted> {
        let mut tree = Tree::new();
        let mut work = vec![root];
        let mut may_deviate = deviate;
        while let Some(span) = work.pop() {
            // The tree of an empty word can be exponentially larger than the grammar.
            self.budget.try_spend(1)?;
            let Span { end, first, second } = self.spans[span as usize];
            let mut item =
                &self.items[second.filter(|_| std::mem::take(&mut may_deviate)).unwrap_or(first) as usize];
            let Dotted { rule, alternative, origin, .. } = item.dotted;
            tree.push(Node { rule, alternative: alternative as usize, tokens: origin as usize..end });
            while let Some(link) =
                item.links[1].filter(|_| std::mem::take(&mut may_deviate)).or(item.links[0])
            {
                work.extend(link.span);
                item = &self.items[link.before as usize];
            }
        }
        Ok((tree, deviate && !may_deviate))
    }
}
