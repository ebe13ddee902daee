//! Recovery with a `Tokenizer`: it gives its tokens on demand, and lexes again after a repair.

use crate::span::Span;
use crate::v1::{Found, Lexeme, Lexer, Relex, Trivia};
use crate::v3::tokenizer::Tokenizer;
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

/// For how many tokens after the parser's place the tokenizer's states are kept. Most repairs lie within them.
const KEPT: usize = 64;
/// What lexing a token or copying a tokenizer costs, in the steps of a dry run.
const COST: usize = 8;

/// A tokenizer, and copies of it as it was before earlier tokens. The copies are made only at an error, by lexing that
/// part again.
pub(super) struct Relexer {
    current: Tokenizer<'static>,
    /// The copies for the tokens from index `first` on.
    near: Vec<Tokenizer<'static>>,
    first: usize,
    /// One for a later token, with its index. Panic mode asks for ever later ones.
    far: Option<(usize, Tokenizer<'static>)>,
}

impl Relexer {
    pub(super) fn boxed(current: Tokenizer<'static>, first: usize) -> Box<dyn Relex> {
        Box::new(Self { near: vec![current.clone()], current, first, far: None })
    }

    /// The tokenizer as it was before the token at `index`.
    fn before(&mut self, input: &str, index: usize, work: &mut usize) -> Option<Tokenizer<'static>> {
        let distance = index.checked_sub(self.first)?;
        while self.near.len() <= distance.min(KEPT) {
            let mut next = self.near.last()?.clone();
            pass(&mut next, input, 1, work);
            self.near.push(next);
        }
        if let Some(near) = self.near.get(distance) {
            return Some(near.clone());
        }
        let far = self.far.take().filter(|&(at, _)| at <= index);
        let (at, mut far) = far.unwrap_or_else(|| (self.first + KEPT, self.near[KEPT].clone()));
        pass(&mut far, input, index - at, work);
        Some(self.far.insert((index, far)).1.clone())
    }
}

fn pass(tokenizer: &mut Tokenizer<'_>, input: &str, tokens: usize, work: &mut usize) {
    let start = tokenizer.offset;
    (0..tokens).for_each(|_| _ = tokenizer.next::<false>(input, 0));
    *work += COST * tokens + (tokenizer.offset - start + tokenizer.settle()) / COST;
}

impl Relex for Relexer {
    fn next(&mut self, input: &str, trivia: &mut VecDeque<Trivia>) -> Lexeme<()> {
        self.current.next_token(input, |kind, span| trivia.push_back(Trivia { kind, span }))
    }

    fn has_state(&self) -> bool {
        let lexicon = self.current.lexicon;
        lexicon.mode_starts.len() > 1 || lexicon.layout.is_some() || lexicon.context.is_some()
    }

    fn offset(&self) -> usize {
        self.current.offset
    }

    fn found(&self, input: &str, kind: u16, span: Span) -> Found {
        self.current.found(input, kind, span)
    }

    fn forget_before(&mut self, input: &str, index: usize) {
        let Some(distance) = index.checked_sub(self.first) else { return };
        let kept = distance.min(self.near.len() - 1);
        self.near.drain(..kept);
        pass(&mut self.near[0], input, distance - kept, &mut 0);
        (self.first, self.far) = (index, None);
    }

    fn repaired(
        &mut self,
        input: &str,
        deleted: core::ops::Range<usize>,
        made_up: &[u16],
        work: &mut usize,
    ) -> Option<Box<dyn Relex>> {
        let (mut before, resumed) =
            (self.before(input, deleted.start, work)?, self.before(input, deleted.end, work)?);
        *work += COST + before.settle() / COST;
        Some(Self::boxed(before.repaired(input, &resumed, made_up)?, deleted.end))
    }
}
