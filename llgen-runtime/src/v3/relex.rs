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
/// The fewest tokens between two milestones. There are more if the tokenizer is large, since each copies it.
const LEAST_GAP: usize = 512;
/// The lexer is seldom more tokens than this ahead of the parser, so older milestones are dropped.
const MOST_AHEAD: usize = 16_000;

/// A tokenizer, and copies of it as it was before earlier tokens. They are made at an error, by lexing again from the
/// last milestone.
pub(super) struct Relexer {
    current: Tokenizer<'static>,
    /// The index of its next token.
    index: usize,
    /// Copies that it made on its way, each with its index; and the index at which the next is due.
    milestones: VecDeque<(usize, Tokenizer<'static>)>,
    next_milestone: usize,
    /// The copies for the tokens from index `first` on.
    near: Vec<Tokenizer<'static>>,
    first: usize,
    /// One for a later token, with its index. Panic mode asks for ever later ones.
    far: Option<(usize, Tokenizer<'static>)>,
    keeps_nesting: bool,
}

impl Relexer {
    pub(super) fn new(current: Tokenizer<'static>, first: usize) -> Self {
        let (near, milestones, next_milestone) = (vec![current.clone()], VecDeque::new(), first + LEAST_GAP);
        Self {
            current,
            index: first,
            milestones,
            next_milestone,
            near,
            first,
            far: None,
            keeps_nesting: true,
        }
    }

    #[cold]
    fn leave_milestone(&mut self) {
        if self.milestones.get(1).is_some_and(|&(at, _)| at + MOST_AHEAD < self.index) {
            self.milestones.pop_front();
        }
        self.milestones.push_back((self.index, self.current.clone()));
        self.next_milestone += LEAST_GAP.max(self.current.size() / 8);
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
        if self.index == self.next_milestone {
            self.leave_milestone();
        }
        self.index += 1;
        self.current.next_token(input, |kind, span| trivia.push_back(Trivia { kind, span }))
    }

    fn has_state(&self) -> bool {
        let lexicon = self.current.lexicon;
        lexicon.mode_starts.len() > 1 || lexicon.layout.is_some() || lexicon.context.is_some()
    }

    fn newline_in_blocks(&self) -> Option<u16> {
        self.current.lexicon.layout.filter(|layout| layout.blocks.is_some()).map(|layout| layout.newline)
    }

    fn keeps_nesting(&self) -> bool {
        self.keeps_nesting
    }

    fn offset(&self) -> usize {
        self.current.offset
    }

    fn found(&self, input: &str, kind: u16, span: Span) -> Found {
        self.current.found(input, kind, span)
    }

    fn forget_before(&mut self, input: &str, index: usize) {
        let passed = self.milestones.partition_point(|&(at, _)| at <= index);
        let latest = self.milestones.drain(..passed).next_back();
        if let Some((at, tokenizer)) = latest.filter(|&(at, _)| at >= self.first + self.near.len()) {
            (self.first, self.near) = (at, vec![tokenizer]);
        }
        let Some(distance) = index.checked_sub(self.first) else { return };
        let kept = distance.min(self.near.len() - 1);
        self.near.drain(..kept);
        pass(&mut self.near[0], input, distance - kept, &mut 0);
        (self.first, self.far) = (index, None);
    }

    fn tokenizer_before(&mut self, input: &str, index: usize) -> Option<Tokenizer<'static>> {
        self.forget_before(input, index);
        (self.first == index).then(|| self.near[0].clone())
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
        let repaired = before.repaired(input, &resumed, made_up);
        let keeps_nesting = repaired.nests_as(&resumed);
        (!keeps_nesting || repaired.lexicon.context.is_some()).then_some(())?;
        Some(Box::new(Self { keeps_nesting, ..Self::new(repaired, deleted.end) }))
    }
}
