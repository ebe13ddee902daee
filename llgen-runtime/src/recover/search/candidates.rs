//! The edits that the search tries.

use super::Search;
use crate::error::{Found, Mismatch};
use crate::lex::{END, INVALID, SKIPPED, TokenShape};
use crate::parse::NONE;
use crate::recover::costs::{LONGEST_CUT, LONGEST_GROUP, MORE_PLACES, MOST_WILDCARDS};
use crate::recover::edit::Edit;
use crate::recover::machine::Halt;
use crate::recover::trial::Track;
use crate::text::{Span, ends_line, is_word};
use alloc::vec;
use alloc::vec::Vec;

impl Search<'_, '_> {
    /// If a closing quote is missing, the code after it has become part of one token of text. That is cut where the quote
    /// may have been, the latest place first, and its start is replaced by a token that leaves the mode.
    pub(super) fn enter_cuts(&mut self) {
        if !self.track.tokens.lexer.as_ref().is_some_and(|lexer| lexer.has_modes()) {
            return;
        }
        let input = self.track.tokens.input;
        for at in (self.before[0].position..self.stop).rev() {
            let span = self.track.tokens.span(at);
            let mut near = span.start..span.end.min(span.start + LONGEST_CUT);
            let line_end = near.find(|&at| ends_line(input.as_bytes(), at) || at + 1 == input.len());
            let Some(line_end) = line_end.filter(|_| self.can_afford_the_best()) else { continue };
            let mut closers = self.expected_at(at).unwrap_or_default();
            closers.retain(|&kind| {
                matches!(self.track.grammar.shape(kind), TokenShape::Close(_) | TokenShape::Free)
            });
            closers.retain(|&kind| {
                self.track.tokens.lexer.as_ref().is_some_and(|lexer| lexer.changes_mode(kind))
            });
            let is_within_word =
                |cut: usize| input[..cut].ends_with(is_word) && input[cut..].starts_with(is_word);
            let cuts = (span.start + 1..=line_end)
                .filter(|&cut| input.is_char_boundary(cut) && !is_within_word(cut));
            for cut in cuts.rev() {
                for &insert in &closers {
                    if !self.is_settled() {
                        self.enter(Edit { at, skip: 1, insert, wildcards: 0, cut: Some(cut) }, &[insert]);
                    }
                }
            }
        }
    }

    /// The insertions of `kinds` at index `at`, the deletion, and the replacements. A run of invalid text counts as one
    /// token.
    pub(super) fn enter_single_edits(&mut self, at: usize, kinds: &[u16]) {
        let tokens = &mut *self.track.tokens;
        let skip = (at..).take_while(|&index| tokens.kind(index) == INVALID).count().max(1);
        let mut kinds: Vec<u16> = kinds.iter().copied().filter(|&kind| kind > SKIPPED).collect();
        // These change what all the text after them means, so they go last.
        if let Some(lexer) = &tokens.lexer {
            let changers: Vec<u16> = kinds.extract_if(.., |&mut kind| lexer.changes_mode(kind)).collect();
            kinds.extend(changers);
        }
        // Insertions go first, since they discard no input.
        let mut edits: Vec<Edit> = kinds.iter().map(|&insert| Edit { at, insert, ..Edit::NONE }).collect();
        if tokens.kind(at) != END {
            // At the end of a prefix any edit gets equally far, so an unexpected indent there is simply ignored.
            let is_ignored = self.track.is_prefix && tokens.span(at).range().is_empty();
            edits.insert(if is_ignored { 0 } else { edits.len() }, Edit { at, skip, ..Edit::NONE });
            edits.extend(kinds.iter().map(|&insert| Edit { at, skip, insert, ..Edit::NONE }));
        }
        if self.track.grammar.keeps_repaired {
            // Dropping a stray sign loses nothing, while even a keyword that is made up can be a value.
            let is_sign = self.is_mere_sign(at);
            let drops_a_sign = |edit: &Edit| edit.insert == NONE && (is_sign || edit.at < at);
            // A trailing comma shows only at the token after it.
            if at == self.stop && at > self.before[0].position && self.is_mere_sign(at - 1) {
                edits.push(Edit { at: at - 1, skip: 1, ..Edit::NONE });
            }
            edits.sort_by_key(|edit| (!drops_a_sign(edit), self.invents_meaning(edit.insert)));
        }
        for edit in edits {
            if !self.is_settled() {
                self.enter(edit, Some(edit.insert).filter(|&kind| kind != NONE).as_slice());
            }
        }
    }

    fn is_mere_sign(&mut self, at: usize) -> bool {
        let kind = self.track.tokens.kind(at);
        let span = self.track.tokens.span(at);
        let text = self.track.tokens.input.get(span.range()).unwrap_or_default();
        kind == INVALID || text.starts_with(|first: char| !is_word(first)) && !self.invents_meaning(kind)
    }

    /// Whether a made-up token of this kind would be more than punctuation: an operator, or a token with a value.
    fn invents_meaning(&self, kind: u16) -> bool {
        let is_layout = self.track.tokens.lexer.as_ref().is_some_and(|lexer| lexer.is_layout(kind));
        let word = self.track.grammar.vocabulary.words.get(usize::from(kind));
        word.is_some_and(|word| word.is_operator || word.shape == TokenShape::Free && !is_layout)
    }

    pub(super) fn enter_single_edits_before(&mut self, end: usize) {
        for at in (self.before[0].position..end).rev() {
            if self.is_settled() || !self.can_afford_the_best() {
                return;
            }
            let kinds =
                self.expected_at(at).unwrap_or_else(|| (0..self.track.grammar.shapes.len() as u16).collect());
            self.enter_single_edits(at, &kinds);
        }
    }

    /// The tokens that the parser would expect if invalid text stood at `at`. `None` if lookahead keeps the notes from
    /// telling.
    fn expected_at(&mut self, at: usize) -> Option<Vec<u16>> {
        let mut machine = self.start_for(at);
        self.track.workspace.notes.fill(0);
        let edit = Edit { at, insert: INVALID, ..Edit::NONE };
        let halt = self.track.with_run(edit, None, machine.position, |run| run.advance(&mut machine, at + 1));
        let Halt::Failed(demanded) = halt else { return None };
        let workspace = &*self.track.workspace;
        let mismatch = Mismatch {
            notes: &workspace.notes,
            scans: &workspace.prober.notes,
            closed: machine.closed,
            stamp: machine.position + 1,
            demanded,
        };
        if machine.furthest() != at || machine.peeked_to > at || mismatch.blamed() != at + 1 {
            return None;
        }
        let found = Found::new(INVALID, Span::default());
        Some(mismatch.unexpected(self.track.grammar.vocabulary.language, found).expected().collect())
    }

    /// Skips more and more tokens, and at each place tries every number of wildcards.
    pub(super) fn enter_panic_edits(&mut self) {
        if self.is_settled() {
            return;
        }
        let at = self.stop;
        let wildcards = self.wildcards_to_the_end();
        // For each kind of token, the numbers of wildcards after which it fits, so that a long stretch is skipped
        // quickly. A line break before the token may come to count, so that is part of the key.
        let mut fitting: Vec<Option<Vec<usize>>> = vec![None; 2 * self.track.grammar.shapes.len()];
        let mut limit = self.skip_limit();
        let mut places_left = MORE_PLACES;
        let mut resume = at;
        while resume == self.track.tokens.clamp(resume) && limit.is_none_or(|limit| resume <= limit) {
            let key = 2 * usize::from(self.track.tokens.kind(resume))
                + usize::from(self.track.tokens.starts_line(resume));
            let counts = fitting[key].take().unwrap_or_else(|| (1..=wildcards.len()).collect());
            let edit = |wildcards: usize| Edit { at, skip: resume - at, wildcards, ..Edit::NONE };
            if resume > at && !self.is_settled() {
                self.enter(edit(0), &[]);
            }
            let still_fitting = fitting[key].insert(Vec::new());
            for count in counts {
                if !self.is_settled() && self.enter(edit(count), &wildcards[..count]) {
                    still_fitting.push(count);
                }
            }
            limit = limit.or_else(|| self.skip_limit());
            if self.is_settled() || !self.entrants.is_empty() && places_left == 0 {
                return;
            }
            places_left -= usize::from(!self.entrants.is_empty());
            resume = self.closing_bracket(resume).unwrap_or(resume) + 1;
        }
    }

    /// The last index at which an edit may resume, if it is to compete with the leader.
    fn skip_limit(&mut self) -> Option<usize> {
        let leader = self.leader()?;
        let trial = &mut self.entrants[leader].trial;
        Some(trial.origin + self.track.evidence(trial).skippable())
    }

    /// The tokens that would end all the rules which are open at the error, or the first of them.
    fn wildcards_to_the_end(&mut self) -> Vec<u16> {
        let at = self.stop;
        let mut machine = self.start_for(at);
        let mut wildcards = self.track.with_run(Edit::end_all(at), None, machine.position, |run| {
            run.forks = Some(Vec::new());
            run.advance(&mut machine, at + MOST_WILDCARDS);
            core::mem::take(&mut run.wildcards)
        });
        wildcards.pop_if(|kind| *kind == END);
        wildcards
    }

    /// For an opening bracket, the index of the one that closes it. Brackets of other kinds are not counted, since one
    /// of them may be the mistake.
    fn closing_bracket(&mut self, opener: usize) -> Option<usize> {
        let Track { grammar, tokens, workspace, .. } = &mut self.track;
        let TokenShape::Open(bracket) = grammar.shape(tokens.kind(opener)) else { return None };
        let mut open = 0;
        (opener..opener + LONGEST_GROUP).find(|&index| {
            let shape = grammar.shape(tokens.kind(index));
            open += isize::from(shape == TokenShape::Open(bracket))
                - isize::from(shape == TokenShape::Close(bracket));
            workspace.work += 1;
            open == 0
        })
    }
}
