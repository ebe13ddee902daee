//! Lexing again after an edit, which needs the `Tokenizer` as it was before an earlier token.

use crate::error::Found;
use crate::lex::{Compiled, Lexer, LexerState, Tokenizer, next_apart};
use crate::recover::Stream;
use crate::recover::costs::RELEXING;
use crate::recover::edit::Edit;
use crate::text::Span;
use alloc::boxed::Box;
use alloc::collections::VecDeque;

/// The fewest tokens between two milestones. There are more if the tokenizer is large, since each copies it.
const LEAST_GAP: usize = 256;
/// How many of the copies that have been asked for are kept.
const MOST_RECENT: usize = 64;

/// What a `Stream` needs of a `Relexer`. It is a trait so that a parser without a `Tokenizer` does not link one.
pub(super) trait Relex<'a> {
    /// Adds tokens to the stream that it has come from, until that has the one at `index`, or the last.
    fn lex_to(&mut self, stream: &mut Stream<'_>, index: usize);
    /// Where the next token or skip starts.
    fn offset(&self) -> usize;
    /// As `Lexer::found`.
    fn found(&self, input: &str, kind: u16, span: Span) -> Found;
    fn changes_mode(&self, kind: u16) -> bool;
    fn is_layout(&self, kind: u16) -> bool;
    fn has_modes(&self) -> bool;
    /// Whether a token can depend on those before it.
    fn has_state(&self) -> bool;
    /// No edit will start before the token at `index`.
    fn forget_before(&mut self, index: usize);
    /// Its state before the token at `index`, and its `extent` there. It adds its cost to `work`, as `repaired` does.
    fn state_before(&mut self, input: &str, index: usize, work: &mut usize) -> (&LexerState, usize);
    /// The lexer for the tokens that follow an edit, whose made-up tokens have these kinds. `None` if they stay the same.
    fn repaired(
        &mut self,
        input: &str,
        edit: Edit,
        made_up: &[u16],
        work: &mut usize,
    ) -> Option<Repaired<'a>>;
    /// As `repaired`, even if the tokens stay the same.
    fn restarted(&mut self, input: &str, edit: Edit, made_up: &[u16]) -> Box<dyn Relex<'a> + 'a>;
}

pub(super) struct Repaired<'a> {
    pub(super) lexer: Box<dyn Relex<'a> + 'a>,
    /// It starts with the same modes, brackets and blocks as without the edit, so only contextual tokens can differ.
    pub(super) keeps_nesting: bool,
}

/// A tokenizer with the index of its next token.
type Numbered<'a, M> = (usize, Tokenizer<'a, M>);

pub(super) struct Relexer<'a, M: ?Sized> {
    current: Numbered<'a, M>,
    /// Copies that it has made on its way, in order. There is always one.
    milestones: VecDeque<Numbered<'a, M>>,
    next_milestone: usize,
    /// The copies that `before` has made, the latest last.
    recent: VecDeque<Numbered<'a, M>>,
}

impl<'a, M: Compiled + ?Sized> Relexer<'a, M> {
    pub(super) fn new(tokenizer: Tokenizer<'a, M>, index: usize) -> Self {
        let current = (index, tokenizer);
        let milestones = VecDeque::from([current.clone()]);
        Self { current, milestones, next_milestone: index + LEAST_GAP, recent: VecDeque::new() }
    }

    #[cold]
    fn leave_milestone(&mut self) {
        self.milestones.push_back(self.current.clone());
        self.next_milestone += LEAST_GAP.max(self.current.1.state.size());
    }

    /// The tokenizer as it was before the token at `index`.
    fn before(&mut self, input: &str, index: usize, work: &mut usize) -> &Tokenizer<'a, M> {
        if let Some(known) = self.recent.iter().rposition(|&(at, _)| at == index) {
            return &self.recent[known].1;
        }
        let milestone = &self.milestones[self.milestone_at(index)];
        let earlier = self.recent.iter().filter(|&&(at, _)| at < index);
        let (at, mut tokenizer) =
            earlier.fold(milestone, |best, other| if other.0 > best.0 { other } else { best }).clone();
        let start = tokenizer.state.offset;
        for _ in at..index {
            next_apart(&mut tokenizer, input, 0);
        }
        tokenizer.settle();
        *work +=
            RELEXING * (index - at) + (tokenizer.state.offset - start + tokenizer.state.size()) / RELEXING;
        if self.recent.len() == MOST_RECENT {
            self.recent.pop_front();
        }
        self.recent.push_back((index, tokenizer));
        &self.recent[self.recent.len() - 1].1
    }

    /// The tokenizer after an edit, and `Repaired::keeps_nesting`.
    fn after_edit(
        &mut self,
        input: &str,
        edit: Edit,
        made_up: &[u16],
        work: &mut usize,
    ) -> (Tokenizer<'a, M>, bool) {
        let mut tokenizer = self.before(input, edit.at, work).clone();
        let resumed = self.before(input, edit.resume(), work);
        tokenizer.repair(input, resumed, edit.cut, made_up);
        *work += RELEXING + tokenizer.state.size() / RELEXING;
        let keeps_nesting = edit.cut.is_none() && tokenizer.nests_as(resumed);
        (tokenizer, keeps_nesting)
    }

    /// The position of the last milestone that is not after `index`, or else of the first.
    fn milestone_at(&self, index: usize) -> usize {
        self.milestones.partition_point(|&(at, _)| at <= index).saturating_sub(1)
    }
}

impl<'a, M: Compiled + ?Sized> Relex<'a> for Relexer<'a, M> {
    fn lex_to(&mut self, stream: &mut Stream<'_>, index: usize) {
        while self.current.0 <= index && !stream.is_complete() {
            if self.current.0 == self.next_milestone {
                self.leave_milestone();
            }
            self.current.0 += 1;
            let token =
                self.current.1.next_token(stream.input, |kind, span| stream.trivia.push_back((kind, span)));
            stream.push_lexed(token.kind, token.span());
        }
        stream.comments.0.append(&mut self.current.1.comments.0);
    }

    fn offset(&self) -> usize {
        self.current.1.state.offset
    }

    fn found(&self, input: &str, kind: u16, span: Span) -> Found {
        self.current.1.found(input, kind, span)
    }

    fn changes_mode(&self, kind: u16) -> bool {
        self.current.1.lexicon.tokens[usize::from(kind)].mode_change.is_some()
    }

    fn is_layout(&self, kind: u16) -> bool {
        self.current.1.lexicon.layout.is_some_and(|layout| layout.declares(kind))
    }

    fn has_modes(&self) -> bool {
        self.current.1.lexicon.mode_starts.len() > 1
    }

    fn has_state(&self) -> bool {
        self.current.1.lexicon.has_state()
    }

    fn forget_before(&mut self, index: usize) {
        self.milestones.drain(..self.milestone_at(index));
    }

    fn state_before(&mut self, input: &str, index: usize, work: &mut usize) -> (&LexerState, usize) {
        let tokenizer = self.before(input, index, work);
        (&tokenizer.state, tokenizer.extent())
    }

    fn repaired(
        &mut self,
        input: &str,
        edit: Edit,
        made_up: &[u16],
        work: &mut usize,
    ) -> Option<Repaired<'a>> {
        if !self.has_state() {
            return None;
        }
        let (tokenizer, keeps_nesting) = self.after_edit(input, edit, made_up, work);
        if keeps_nesting && tokenizer.lexicon.context.is_none() {
            return None;
        }
        Some(Repaired { lexer: Box::new(Self::new(tokenizer, edit.resume())), keeps_nesting })
    }

    fn restarted(&mut self, input: &str, edit: Edit, made_up: &[u16]) -> Box<dyn Relex<'a> + 'a> {
        // `Tokenizer::repair` would drop the layout tokens that are waiting.
        if edit.skip == 0 && made_up.is_empty() {
            return Box::new(Self::new(self.before(input, edit.resume(), &mut 0).clone(), edit.resume()));
        }
        Box::new(Self::new(self.after_edit(input, edit, made_up, &mut 0).0, edit.resume()))
    }
}
