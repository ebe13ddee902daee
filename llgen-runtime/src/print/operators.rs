//! When an operand needs brackets: if an operator beside it would take its nearest operand away.

/// Which of two operators of one level takes the operand between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    Left,
    Right,
    Neither,
}

#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub level: u32,
    pub binding: Binding,
    pub has_left: bool,
    pub has_right: bool,
}

/// The operators that stand directly before and after a node's text, and that it is within an operand of.
#[derive(Clone, Copy)]
pub struct Around {
    before: Option<(u32, Binding)>,
    after: Option<(u32, Binding)>,
}

impl Around {
    pub const NOTHING: Self = Self { before: None, after: None };

    /// For an inner operand that holds only operators above this level.
    pub const fn above(level: u32) -> Self {
        Self { before: Some((level, Binding::Neither)), after: Some((level, Binding::Neither)) }
    }

    pub const fn left_of(self, operator: Operator) -> Self {
        Self { after: Some((operator.level, operator.binding)), ..self }
    }

    pub const fn right_of(self, operator: Operator) -> Self {
        Self { before: Some((operator.level, operator.binding)), ..self }
    }

    pub fn needs_brackets(self, own: Operator) -> bool {
        let loses_left = self.before.is_some_and(|(level, binding)| {
            level > own.level || level == own.level && binding != Binding::Right
        });
        let loses_right = self.after.is_some_and(|(level, binding)| {
            level > own.level || level == own.level && binding != Binding::Left
        });
        // A loose postfix operator has no right operand to lose, but reads as if it had.
        own.has_left && loses_left
            || loses_right
                && (own.has_right
                    || self
                        .after
                        .is_some_and(|(level, binding)| level > own.level || binding == Binding::Neither))
    }
}
