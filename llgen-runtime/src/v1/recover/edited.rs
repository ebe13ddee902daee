//! The tokens as a dry run sees them: through its edit, and after that lexed again if the edit changes them.

use crate::v1::END;
use crate::v1::machine::NONE;
use crate::v1::prober::Tokens;
use crate::v1::recover::feed::Edit;
use crate::v1::recover::stream::Stream;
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
        let (edit, AfterEdit { wildcards, relexed }) = (self.edit, &mut *self.after);
        if !self.tokens.relexes || edit.is_none() || wildcards.len() < edit.completion {
            return None;
        }
        let lex = || {
            let inserted = (edit.insert != NONE).then_some(edit.insert);
            let made_up: Vec<u16> = inserted.into_iter().chain(wildcards.iter().copied()).collect();
            self.tokens.repaired(edit.at..edit.at + edit.skip, &made_up, self.work).map(Rc::new)
        };
        relexed.get_or_insert_with(lex).clone()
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
        if self.relexed().is_none() {
            return self.edit.position(index);
        }
        let mut position = from;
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
        let (before, kind) = (relexed.extent().end, relexed.kind(position - self.edit.end()));
        *self.work += (relexed.extent().end - before).div_ceil(BYTES_IN_A_STEP);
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
