//! Finds the tokens that were expected at an error, without parsing twice.
//!
//! Each decision has a *note*: the set of tokens that it can start with, which is its FIRST set. When the parser takes
//! a nullable branch, as when it leaves out an optional part, it stores the number of the current token beside that
//! note. That number is the note's *stamp*. It costs one store, and nothing ever has to be cleared. At an error, the
//! expected tokens are those of every note whose stamp is the number of the offending token.
//!
//! With `"a" "b"? "c"` and the input `a d`, leaving out `"b"?` gives the note {`b`} the stamp 2. Matching `"c"` then
//! fails at token 2, so `b` or `c` was expected.

use crate::error::{Found, Unexpected};
use crate::parse::Closed;
use alloc::vec;
use alloc::vec::Vec;

/// What error messages need to know about a grammar. An *item* is something that a message can list as expected: a
/// token, or a rule with a `#[name]`. The rules are numbered after the tokens.
pub struct Language<'a> {
    pub names: &'a [&'a str],
    /// The items in the order that messages list them in.
    pub order: &'a [u16],
    /// The tokens that each named rule starts with.
    pub named_rules: &'a [&'a [u16]],
    /// The items of each note.
    pub notes: &'a [&'a [u16]],
    /// The operator tokens of each non-associative level.
    pub nonassoc: &'a [&'a [u16]],
    pub max_depth: u32,
}

/// The expected tokens that scans have recorded. Scans backtrack, so each note keeps its highest stamp, not its latest.
#[derive(Default)]
pub(crate) struct ScanNotes {
    notes: Vec<usize>,
    /// For each kind of token, the furthest stamp at which a scan required it and found another.
    demanded: Vec<usize>,
    /// The levels that were closed at the furthest failure.
    closed: Closed,
    /// The furthest stamp of a token that a scan has accepted as following its choice.
    fitted: usize,
}

impl ScanNotes {
    pub(crate) fn clear(&mut self) {
        self.notes.clear();
        self.demanded.clear();
        self.closed = Closed::default();
        self.fitted = 0;
    }

    pub(crate) fn fit(&mut self, stamp: usize) {
        self.fitted = self.fitted.max(stamp);
    }

    #[inline]
    pub(crate) fn prepare(&mut self, language: &Language<'_>) {
        if self.demanded.is_empty() {
            self.notes.resize(language.notes.len(), 0);
            self.demanded.resize(language.names.len(), 0);
        }
    }

    #[inline]
    pub(crate) fn note(&mut self, note: usize, stamp: usize) {
        self.notes[note] = self.notes[note].max(stamp);
    }

    pub(crate) fn fail(&mut self, note: usize, stamp: usize, closed: Closed) {
        self.note(note, stamp);
        self.keep(closed, stamp);
    }

    pub(crate) fn demand(&mut self, token: u16, stamp: usize, closed: Closed) {
        let highest = &mut self.demanded[usize::from(token)];
        *highest = stamp.max(*highest);
        self.keep(closed, stamp);
    }

    fn keep(&mut self, closed: Closed, stamp: usize) {
        if closed.stamp == stamp && stamp >= self.closed.stamp {
            self.closed = closed;
        }
    }
}

/// A syntax error, as the notes have it.
pub(crate) struct Mismatch<'a> {
    pub(crate) notes: &'a [usize],
    pub(crate) scans: &'a ScanNotes,
    pub(crate) closed: Closed,
    /// The stamp of the token at which the parser stopped.
    pub(crate) stamp: usize,
    /// The one token that the parser demanded there, if any.
    pub(crate) demanded: Option<u16>,
}

impl Mismatch<'_> {
    /// The stamp of the token at which to report the error. It can be after the one where the parser stopped, since
    /// lookahead or a scan may have followed another alternative further.
    pub(crate) fn blamed(&self) -> usize {
        let mut blamed = self.stamp;
        for &stamp in self.notes.iter().chain(&self.scans.notes).chain(&self.scans.demanded) {
            blamed = blamed.max(stamp);
        }
        blamed
    }

    /// What could have come instead of `found`, as two sets: the items for the message, and the same with each named
    /// rule replaced by its first tokens.
    fn expected(&self, language: &Language<'_>, blamed: usize, found: u16) -> (Vec<bool>, Vec<bool>) {
        let mut items = vec![false; language.names.len()];
        let mut set = |members: &[u16], to: bool| mark(&mut items, members, to);
        for stamps in [self.notes, &self.scans.notes] {
            for (members, _) in language.notes.iter().zip(stamps).filter(|&(_, &stamp)| stamp == blamed) {
                set(members, true);
            }
        }
        for (level, operators) in (0..).zip(language.nonassoc) {
            let is_open = self.closed.is_open(level, blamed) && self.scans.closed.is_open(level, blamed);
            set(if is_open { &[] } else { operators }, false);
        }
        for (token, _) in (0..).zip(&self.scans.demanded).filter(|&(_, &stamp)| stamp == blamed) {
            set(&[token], true);
        }
        set(self.demanded.filter(|_| blamed == self.stamp).as_slice(), true);
        set(&[found], false);

        // The message calls a named rule by its name; `expected()` has its tokens.
        let mut tokens = items.clone();
        let first_rule = items.len() - language.named_rules.len();
        for (rule, starts) in (first_rule..).zip(language.named_rules) {
            if core::mem::take(&mut tokens[rule]) {
                for &token in starts.iter().filter(|&&token| token != found) {
                    (tokens[usize::from(token)], items[usize::from(token)]) = (true, false);
                }
            }
        }
        (items, tokens)
    }

    /// `found` is the blamed token.
    pub(crate) fn unexpected(&self, language: &Language<'_>, found: Found) -> Unexpected {
        let blamed = self.blamed();
        let (items, tokens) = self.expected(language, blamed, found.kind);
        let ends_scan = self.scans.fitted == blamed;
        Unexpected { items, tokens, found, position: blamed - 1, previous_end: 0, is_exact: false, ends_scan }
    }
}

#[inline(never)]
fn mark(items: &mut [bool], members: &[u16], to: bool) {
    members.iter().for_each(|&item| items[usize::from(item)] = to);
}
