//! What the machine writes instead of running actions and building nodes.

use alloc::vec::Vec;
use core::ops::Range;

#[derive(Clone, Copy)]
pub(crate) struct Event {
    pub(crate) kind: EventKind,
    pub(crate) step: u16,
    /// That of the next token.
    pub(crate) position: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum EventKind {
    /// The step has been performed.
    Step,
    /// The rule with `#[recover]` that the step calls begins, or ends.
    Enter,
    Leave,
}

/// The machine has returned through these committed frames of tail calls at once, before the event at `index`.
///
/// A right-recursive list has such a frame for each item, and every error in the list returns through them all. Writing
/// their events at once, only to throw them away, would take quadratic time.
pub(super) struct Unwinding {
    pub(super) index: usize,
    pub(super) frames: Range<usize>,
    pub(super) position: u32,
}

#[derive(Default)]
pub(super) struct Log {
    /// Which events are wanted: those for the actions, and those for the tree.
    pub(super) has_values: bool,
    pub(super) has_tree: bool,
    pub(super) events: Vec<Event>,
    pub(super) unwindings: Vec<Unwinding>,
}

impl Log {
    pub(super) fn clear(&mut self) {
        self.events.clear();
        self.unwindings.clear();
    }

    pub(super) fn is_empty(&self) -> bool {
        self.events.is_empty() && self.unwindings.is_empty()
    }

    /// Replaces each unwinding by its events. `step_of` gives the step that a committed frame returns to.
    pub(super) fn expand(&mut self, step_of: impl Fn(usize) -> u16) {
        let mut unmoved = self.events.len();
        let mut added: usize = self.unwindings.iter().map(|unwinding| unwinding.frames.len()).sum();
        self.events.resize(unmoved + added, Event { kind: EventKind::Step, step: 0, position: 0 });
        for Unwinding { index, frames, position } in self.unwindings.drain(..).rev() {
            self.events.copy_within(index..unmoved, index + added);
            unmoved = index;
            for frame in frames {
                added -= 1;
                self.events[index + added] = Event { kind: EventKind::Step, step: step_of(frame), position };
            }
        }
    }
}
