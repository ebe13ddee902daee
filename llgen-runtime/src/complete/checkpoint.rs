//! Parsing from a place in the middle of a text, so that an editor keeps up with typing in a long one.

use crate::complete::word::{self, Word};
use crate::lex::{END, LexerState, SKIPPED, Tokenizer};
use crate::parse::Holds;
use crate::recover::{Act, Feed, Output, Parser, Progress, Recovery, Request, on_demand};
use crate::text::{Span, boundary, is_word, text_start};
use crate::tree::{Leaf, Start};
use alloc::vec::Vec;

/// The fewest bytes from one checkpoint to the next. There are more if they are large, which keeps memory linear.
const GAP: usize = 4_096;
const BYTES_FOR_AN_ENTRY: usize = 16;

/// A place in a text from which parsing can go on. It holds for any text that has the same first `extent` bytes.
///
/// It borrows nothing, so its methods take the grammar, and any tokenizer of that.
pub struct Checkpoint {
    progress: Progress,
    lexer: LexerState,
    /// How far the lexer, scans and repairs may have read. It is past the end if they have seen the end.
    pub extent: usize,
}

/// What can come after a prefix of the input.
#[derive(Default)]
pub(super) struct Next {
    /// In the order of error messages, with `END` if the input could end there.
    pub(super) tokens: Vec<u16>,
    /// The tags of the nodes that are open, outermost first. They are known only if a tree is built.
    pub(super) open: Vec<u16>,
    /// The tags of the nodes that can start.
    pub(super) starting: Vec<u16>,
}

fn all_hold(_: &mut Feed<'_, ()>, _: Request<'_, ()>) -> Option<bool> {
    Some(true)
}

impl Checkpoint {
    /// At the start of the text that `lexer` was made for. `start` is the first step of the entry.
    pub fn first(grammar: &Recovery<'_>, start: u16, lexer: &Tokenizer<'_>) -> Self {
        Self { progress: Progress::new(grammar, start), lexer: lexer.state.clone(), extent: lexer.extent() }
    }

    /// `None` near the end of the text.
    pub fn next(&self, grammar: &Recovery<'_>, lexer: &Tokenizer<'_>, input: &str) -> Option<Self> {
        let offset = self.lexer.offset;
        let size = BYTES_FOR_AN_ENTRY * (self.progress.size() + self.lexer.size());
        // Without its memos, the lexer would read up to the extent again for each checkpoint before that.
        let mut gap = GAP.max(size).max(self.extent - offset);
        while offset + gap < input.len() {
            let act = &mut all_hold;
            let feed = on_demand(input, lexer.resumed(self.lexer.clone()));
            let mut parser = Parser::completing(grammar, &self.progress, feed, act, Output::Errors);
            if !parser.parse_to(offset + gap) {
                break;
            }
            let (progress, lexer, extent) = parser.into_progress()?;
            if lexer.offset > offset {
                return Some(Self { progress, lexer, extent: self.extent.max(extent) });
            }
            // Parsing has stopped before a mistake that follows a long token or scan.
            gap = (2 * gap).max(extent - lexer.offset);
        }
        None
    }

    /// The text that a completion at `offset` replaces. Unless this is the first checkpoint, `offset` must not be less
    /// than `extent`.
    pub fn word_at(&self, grammar: &Recovery<'_>, lexer: &Tokenizer<'_>, input: &str, offset: usize) -> Word {
        let offset = boundary(input, offset).max(text_start(input));
        word::at(
            &grammar.vocabulary,
            lexer.lexicon,
            input,
            &self.leaves(grammar, lexer, input, offset),
            offset,
        )
    }

    /// Whether a token or a skip ends at `offset`.
    pub fn is_between_leaves(
        &self,
        grammar: &Recovery<'_>,
        lexer: &Tokenizer<'_>,
        input: &str,
        offset: usize,
    ) -> bool {
        self.leaves(grammar, lexer, input, offset).iter().any(|leaf| leaf.end() == offset)
    }

    /// The leaves at least up to the end of the word at `offset`. The mistakes before that are repaired, so that they do
    /// not leave the lexer in the wrong mode.
    fn leaves(&self, grammar: &Recovery<'_>, lexer: &Tokenizer<'_>, input: &str, offset: usize) -> Vec<Leaf> {
        let word = Span {
            start: input[..offset].trim_end_matches(is_word).len(),
            end: input.len() - input[offset..].trim_start_matches(is_word).len(),
        };
        let act = &mut all_hold;
        let feed = on_demand(input, lexer.resumed(self.lexer.clone()));
        let mut parser = Parser::completing(grammar, &self.progress, feed, act, Output::Errors);
        parser.parse_to(word.start);
        parser.feed.tokens.index_at(word.end + 1);
        parser.feed.tokens.leaves
    }

    /// The tokens that can start at `offset` if every predicate holds, in the order of error messages.
    pub fn tokens_at(
        &self,
        grammar: &Recovery<'_>,
        lexer: &Tokenizer<'_>,
        input: &str,
        offset: usize,
    ) -> Vec<u16> {
        let prefix = &input[..offset.max(self.lexer.offset)];
        self.next_after(grammar, lexer, prefix, &mut all_hold, Output::Errors).tokens
    }

    pub(super) fn next_after<'input>(
        &self,
        grammar: &Recovery<'input>,
        lexer: &Tokenizer<'input>,
        prefix: &'input str,
        act: Act<'_, 'input, ()>,
        output: Output,
    ) -> Next {
        let mut state = self.lexer.clone();
        state.is_prefix = true;
        let mut parser =
            Parser::completing(grammar, &self.progress, on_demand(prefix, lexer.resumed(state)), act, output);
        let Some((mut follower, table, count)) = parser.parse_prefix() else { return Next::default() };
        let mut next = Next::default();
        if let Some((root, inner)) = parser.tree.as_ref().and_then(|tree| tree.nodes.split_last()) {
            let open =
                inner.iter().rev().filter(|node| (node.start as usize) < count && count < node.end as usize);
            next.open.push(root.tag);
            next.open.extend(open.map(|node| node.tag).filter(|&tag| !grammar.nodes.is_hidden(tag)));
        }

        let holds: Holds<'_> = &mut |predicate| parser.holds(predicate);
        let kinds = grammar.vocabulary.language.order.iter().copied();
        for kind in kinds.filter(|&kind| kind > SKIPPED && usize::from(kind) < table.token_count) {
            follower.trail = Some(Vec::new());
            if follower.allows_if(&table, kind, Some(holds)) != Some(true) {
                continue;
            }
            next.tokens.push(kind);
            let trail = follower.trail.take().unwrap_or_default();
            let is_passed = |&&Start(step, is_at_its_token, _): &&Start| match is_at_its_token {
                true => follower.readers().any(|reader| reader == step),
                false => trail.contains(&step),
            };
            next.starting.extend(grammar.nodes.starts.iter().filter(is_passed).map(|start| start.2));
        }
        follower.trail = None;
        next.starting.sort_unstable();
        next.starting.dedup();

        for closer in lexer.lexicon.closers() {
            // There are no more of each than tokens so far.
            for _ in 0..self.progress.size() + count {
                if follower.allows(&table, END) == Some(true) || follower.allows(&table, closer) != Some(true)
                {
                    break;
                }
                follower.take(closer);
            }
        }
        next.tokens.extend((follower.allows_if(&table, END, Some(holds)) == Some(true)).then_some(END));
        next
    }
}
