//! A grammar as a table of steps.
//!
//! A table holds every alternative as a sequence of steps. Where the textbook automaton pushes the symbols of a
//! right-hand side, this one pushes a return address: the step at which the caller continues.

/// For a step without a token or an action.
pub const NONE: u16 = u16::MAX;
/// For a call that passes on its caller's precedence level.
pub const SAME_LEVEL: u8 = u8::MAX;

#[derive(Clone, Copy)]
pub struct Table<'a> {
    pub steps: &'a [Step],
    /// For each decision a row, with the step to go to for each token.
    pub predictions: &'a [u16],
    pub token_count: usize,
}

impl Table<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn prediction(&self, row: u16, kind: u16) -> u16 {
        self.predictions[usize::from(row) * self.token_count + usize::from(kind)]
    }

    /// Whether a call that returns to `back` is the last thing that its caller parses. Actions may still follow it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_tail_call(&self, back: Address) -> bool {
        matches!(self.steps[usize::from(back.step)], Step { token: NONE, then: Then::Return, .. })
    }
}

/// A row of predictions: each of `arms` is a step and its tokens, and all other tokens go to `otherwise`.
pub const fn row<const TOKENS: usize>(mut arms: &[(u16, &[u16])], otherwise: u16) -> [u16; TOKENS] {
    let mut row = [otherwise; TOKENS];
    while let [(step, tokens), other_arms @ ..] = arms {
        let mut index = 0;
        while index < tokens.len() {
            row[tokens[index] as usize] = *step;
            index += 1;
        }
        arms = other_arms;
    }
    row
}

/// Match `token`, run `action`, and `then` go somewhere. A step that predicts or tests does nothing else.
#[derive(Clone, Copy)]
// A size that is a power of two saves a multiplication on the way to each step.
#[repr(align(16))]
pub struct Step {
    pub token: u16,
    pub action: u16,
    pub then: Then,
}

pub const fn step(token: u16, action: u16, then: Then) -> Step {
    Step { token, action, then }
}

/// The fields have no names, so that a generated step fits on a line. `to` is a step.
#[derive(Clone, Copy, Debug)]
// A tag of its own is quicker to dispatch on than one that is packed into `Test`.
#[repr(u8)]
pub enum Then {
    Next,
    /// `(row)`: choose an alternative by the current token.
    Predict(u16),
    /// `(row, ahead, note)`: go on choosing by a later token. The follower cannot, and goes to the next step, which
    /// leads to every outcome.
    Peek(u16, u8, u16),
    /// `(test, to, otherwise)`
    If(Test, u16, u16),
    /// `(note)`: a nullable branch is being taken; record that the note's tokens could have come here.
    Note(u16),
    /// `(note)`: the same in an operator loop, where the note is `note` plus the current precedence level.
    NoteLevel(u16),
    /// `(note)`: a syntax error, where the note's tokens were expected.
    Fail(u16),
    /// `(level)`: end the right operand of a non-associative operator.
    Close(u8),
    /// `(to, level)`
    Call(u16, u8),
    /// `(to, level)`: a call that counts towards `max_depth`.
    Nest(u16, u8),
    /// `(to, level)`: a tail call.
    Jump(u16, u8),
    Return,
    Accept,
}

#[derive(Clone, Copy, Debug)]
pub enum Test {
    /// An operator of this precedence level may come here.
    Level(u8),
    /// This non-associative level has not just been closed.
    Open(u8),
    /// The user's predicate, which runs as this action.
    Predicate(u16),
    /// A scan succeeds. It runs the *probe* that starts at this step: the symbols of a branch, without actions.
    Scan(u16),
    /// For the branch that remains when the scans of the others have failed: its own probe gets at least as far as they
    /// did. If not, the syntax error is inside one of those branches, and this branch's actions must not run.
    Fallback(u16),
    /// As `Predicate`, for one that looks at the tokens ahead.
    Peeking(u16),
}

/// The automaton's program counter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Address {
    pub(crate) step: u16,
    /// The lowest precedence level that may come.
    pub(crate) level: u8,
}

impl Address {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn with_step(self, step: u16) -> Self {
        Self { step, ..self }
    }

    /// The start of a rule that is called from here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn entering(self, step: u16, level: u8) -> Self {
        Self { step, level: if level == SAME_LEVEL { self.level } else { level } }
    }
}
