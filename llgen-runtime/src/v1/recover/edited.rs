//! The tokens as a dry run sees them: through its edit, and after that lexed again if the edit changes them.

use crate::v1::END;
use crate::v1::machine::NONE;
use crate::v1::prober::Tokens;
use crate::v1::recover::feed::Edit;
use crate::v1::recover::stream::{Relex, Stream};
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;

/// How many bytes of lexing count as one step of a dry run.
const BYTES_IN_A_STEP: usize = 8;

/// What a dry run knows of the tokens after its edit. It is used only if the lexer has state.
#[derive(Clone, Default)]
pub(super) struct AfterEdit<'a> {
    /// The tokens that the wildcards have stood for so far.
    pub(super) wildcards: Vec<u16>,
    /// Set when the first token after the edit is needed: to the new tokens, or to `None` if they are the old ones.
    relexed: Option<Option<Rc<Stream<'a>>>>,
}

pub(super) struct Edited<'e, 'a> {
    pub(super) tokens: &'a Stream<'a>,
    pub(super) edit: Edit,
    pub(super) after: &'e mut AfterEdit<'a>,
    pub(super) work: &'e mut usize,
}

impl<'a> Edited<'_, 'a> {
    /// The tokens after the edit, if they differ from the old ones.
    pub(super) fn relexed(&mut self) -> Option<Rc<Stream<'a>>> {
        if self.after.relexed.is_none() && self.is_known() {
            self.after.relexed =
                Some(self.lexer().map(|lexer| Rc::new(Stream::on_demand(self.tokens.input, lexer))));
        }
        self.after.relexed.clone()?
    }

    /// Whether it can be said yet how the tokens after the edit are lexed.
    fn is_known(&self) -> bool {
        self.tokens.relexes && !self.edit.is_none() && self.after.wildcards.len() >= self.edit.completion
    }

    /// A new lexer for the tokens after the edit, if they differ from the old ones.
    pub(super) fn lexer(&mut self) -> Option<Box<dyn Relex>> {
        let Edit { at, skip, insert, .. } = self.is_known().then_some(self.edit)?;
        let inserted = (insert != NONE).then_some(insert);
        let made_up: Vec<u16> = inserted.into_iter().chain(self.after.wildcards.iter().copied()).collect();
        self.tokens.repaired(at..at + skip, &made_up, self.work)
    }

    /// Whether the token at `index`, which is after the edit, stays as it was, with the same modes, brackets and blocks
    /// open. Those between the edit and it must have stayed too.
    pub(super) fn keeps_token(&mut self, index: usize) -> bool {
        let after = index - self.edit.at - self.edit.skip;
        self.relexed().is_none_or(|relexed| {
            relexed.keeps_nesting()
                && (relexed.kind(after), relexed.span(after))
                    == (self.tokens.kind(index), self.tokens.span(index))
        })
    }

    /// As `Edit::index`. Indices always count the old tokens, so that the reaches of all edits can be compared.
    pub(super) fn index(&mut self, position: usize) -> usize {
        let (edit, after) = (self.edit, position.checked_sub(self.edit.end()));
        let Some((after, relexed)) = after.and_then(|after| Some((after, self.relexed()?))) else {
            return edit.index(position);
        };
        self.tokens.index_of(relexed.kind(after), relexed.span(after).start, edit.at + edit.skip)
    }

    /// As `Edit::position`, for an index that is not before `from`, a position after the edit.
    pub(super) fn position(&mut self, index: usize, from: usize) -> usize {
        let Some(relexed) = self.relexed() else { return self.edit.position(index) };
        let mut position = from;
        // Offsets are quicker to compare than indices, and lead almost all the way.
        if let Some(after) =
            from.checked_sub(self.edit.end()).filter(|_| index > self.edit.at + self.edit.skip)
        {
            let near = self.tokens.span(index - 1).start;
            position +=
                (after..).take_while(|&at| relexed.span(at).start < near && relexed.kind(at) != END).count();
        }
        while self.index(position) < index {
            if self.kind(position) == END {
                return position + 1;
            }
            position += 1;
        }
        position
    }

    #[inline(never)]
    fn kind_after_edit(&mut self, position: usize) -> u16 {
        let Some(relexed) = self.relexed() else { return self.edit.kind(self.tokens, position) };
        let (before, kind) = (relexed.offset(), relexed.kind(position - self.edit.end()));
        *self.work += (relexed.offset() - before).div_ceil(BYTES_IN_A_STEP);
        kind
    }
}

/// Predicates cannot be evaluated here.
impl Tokens for Edited<'_, '_> {
    const IS_FOR_RECOVERY: bool = true;

    #[inline]
    fn kind(&mut self, position: usize) -> u16 {
        if self.tokens.relexes && position >= self.edit.end() {
            return self.kind_after_edit(position);
        }
        self.edit.kind(self.tokens, position)
    }

    fn holds(&mut self, _: u16, _: usize) -> Option<bool> {
        None
    }
}
