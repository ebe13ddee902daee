//! Parses of a part of the input, for completion: up to the cursor, and in an editor only from a place near it.

use crate::explain::{History, Vocabulary};
use crate::follower::Holds;
use crate::span::Span;
use crate::tree::Leaf;
use crate::v1::END;
use crate::v1::expected::Closed;
use crate::v1::machine::Place;
use crate::v1::recover::driver::Driver;
use crate::v1::recover::dry_run::Frame;
use crate::v1::recover::parser::{Halt, Output, Parser};
use crate::v1::recover::reporter::Reporter;
use crate::v1::recover::scopes::{Act, Request};
use crate::v1::recover::sprint::State;
use crate::v1::recover::{Feed, Resilient};
use crate::v3::Tokenizer;
use alloc::vec::Vec;

impl Resilient {
    /// The tokens and the skipped text, as a tree would have them.
    pub(crate) fn leaves(&self, start: u16, feed: Feed<'_, ()>) -> Vec<Leaf> {
        let act = &mut all_hold;
        let mut parser = Parser::new(self, start, feed, act, Output::Nothing);
        Driver::new(Reporter::new(None, start)).parse(&mut parser);
        parser.feed.tokens.take_leaves_past(usize::MAX)
    }

    /// Parses a prefix, repairing its mistakes. Gives the labels of the rules that are open at its end, and the tokens
    /// that can come there. `closers` are the tokens that the lexer would add before the end of the input.
    pub(crate) fn end_of_prefix<'input>(
        &self,
        vocabulary: &Vocabulary,
        start: u16,
        feed: Feed<'input, ()>,
        act: Act<'_, 'input, ()>,
        closers: &[u16],
    ) -> (Vec<u16>, Vec<u16>) {
        let mut parser = Parser::new(self, start, feed, act, Output::Tree);
        let (allowed, count) =
            parse_prefix(&mut parser, Driver::new(Reporter::new(Some(vocabulary), start)), closers);
        let nodes = parser.tree.unwrap_or_default().nodes;
        let inner = nodes
            .iter()
            .rev()
            .skip(1)
            .filter(|node| (node.start as usize) < count && count < node.end as usize);
        (nodes.last().into_iter().chain(inner).map(|node| node.label).collect(), allowed)
    }
}

/// The state of a parser between two tokens. Parsing can go on from it, in haste and as if every predicate held.
pub(crate) struct Progress {
    /// Its position is 0: the next token is the first of a new stream.
    state: State,
    history: History<'static>,
}

impl Progress {
    /// Before the first token of the entry that begins with step `start`.
    pub(crate) fn new(vocabulary: &'static Vocabulary, start: u16) -> Self {
        let place = Place { step: start, level: 0 };
        let state = State { place, position: 0, stack: Vec::new(), depth: 0, closed: Closed::default() };
        Self { state, history: History::new(vocabulary, start) }
    }

    /// How many entries a copy has.
    pub(crate) fn size(&self) -> usize {
        self.state.stack.len() + self.history.size()
    }

    /// The progress and the lexer at some token near `offset`. `None` if parsing ends first.
    pub(crate) fn advanced(
        &self,
        grammar: &Resilient,
        feed: Feed<'_, ()>,
        offset: usize,
    ) -> Option<(Self, Tokenizer<'static>)> {
        let act = &mut all_hold;
        let (mut parser, mut driver) = self.resume(grammar, feed, act);
        (driver.parse_to(&mut parser, offset) != Halt::Done).then_some(())?;
        let State { place, position, mut stack, depth, closed } = parser.state();
        // Nothing is built, so a right-recursive list needs no frame for each item.
        stack.retain(|&(back, nests)| Frame::new(grammar, back, nests).1);
        let history = driver.reporter.history_to(&parser, position)?;
        history.catch_up();
        let state =
            State { place, position: 0, stack, depth, closed: Closed::new(closed.at(position + 1), 1) };
        Some((Self { state, history: history.clone() }, parser.feed.tokens.tokenizer_before(position)?))
    }

    /// As `Resilient::leaves`, at least through `word`. Only the mistakes before that are repaired.
    pub(crate) fn leaves(&self, grammar: &Resilient, feed: Feed<'_, ()>, word: Span) -> Vec<Leaf> {
        let act = &mut all_hold;
        let (mut parser, mut driver) = self.resume(grammar, feed, act);
        driver.parse_to(&mut parser, word.start);
        parser.feed.tokens.take_leaves_past(word.end)
    }

    /// The tokens that `Resilient::end_of_prefix` allows.
    pub(crate) fn allowed_at_end(
        &self,
        grammar: &Resilient,
        feed: Feed<'_, ()>,
        closers: &[u16],
    ) -> Vec<u16> {
        let act = &mut all_hold;
        let (mut parser, driver) = self.resume(grammar, feed, act);
        parse_prefix(&mut parser, driver, closers).0
    }

    fn resume<'a, 'input>(
        &self,
        grammar: &'a Resilient,
        feed: Feed<'input, ()>,
        act: Act<'a, 'input, ()>,
    ) -> (Parser<'a, 'input, ()>, Driver<'static>) {
        let mut parser = Parser::new(grammar, self.state.place.step, feed, act, Output::Nothing);
        parser.resume_at(self.state.clone());
        let mut driver = Driver::new(Reporter::after(self.history.clone()));
        driver.is_hasty = true;
        (parser, driver)
    }
}

fn all_hold(_: &mut Feed<'_, ()>, _: Request<'_, ()>) -> Option<bool> {
    Some(true)
}

/// Gives the tokens that can come at the end of the input, and how many have been read by then.
fn parse_prefix(
    parser: &mut Parser<'_, '_, ()>,
    mut driver: Driver<'_>,
    closers: &[u16],
) -> (Vec<u16>, usize) {
    driver.is_prefix = true;
    driver.parse(parser);
    let (follower, count) = driver.at_end.unwrap_or_default();
    let Some(mut follower) = follower else { return (Vec::new(), count) };
    let kinds = END + 1..parser.grammar.shapes.len() as u16;
    let holds: Holds<'_> = &mut |predicate| parser.holds(predicate);
    let mut allowed: Vec<u16> =
        kinds.filter(|&kind| follower.allows_if(kind, Some(holds)) == Some(true)).collect();
    for &closer in closers {
        // There are no more of each than tokens so far.
        for _ in 0..count {
            if follower.allows(END) == Some(true) || follower.allows(closer) != Some(true) {
                break;
            }
            follower.take(closer);
        }
    }
    allowed.extend((follower.allows_if(END, Some(holds)) == Some(true)).then_some(END));
    (allowed, count)
}
