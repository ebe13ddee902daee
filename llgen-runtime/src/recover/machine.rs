//! The pushdown automaton as a value that is cheap to copy, and that has no effects.
//!
//! Its stack is split. All copies share the committed frames, and each has a few of its own on top.

use crate::parse::{Address, Closed, Table};
use crate::recover::events::Log;
use alloc::vec::Vec;
use core::ops::Range;

/// A rule that is being parsed. It fills one word, since every call pushes one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Frame(u32);

impl Frame {
    /// The call counts towards `max_depth`.
    pub(super) const NESTS: u32 = 1 << 24;
    /// The rule has `#[recover]`.
    pub(super) const RECOVERS: u32 = 1 << 25;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(back: Address, flags: u32) -> Self {
        Self(u32::from(back.step) | u32::from(back.level) << 16 | flags)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn back(self) -> Address {
        Address { step: self.0 as u16, level: (self.0 >> 16) as u8 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn has(self, flags: u32) -> bool {
        self.0 & flags != 0
    }

    /// Whether it is there only for the events of its return.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_tail_call(self, table: &Table<'_>) -> bool {
        !self.has(Self::NESTS | Self::RECOVERS) && table.is_tail_call(self.back())
    }
}

/// The committed frames. Each has the height that is left without the frames of tail calls from it downwards.
#[derive(Clone, Default)]
pub(super) struct Stack(Vec<(Frame, usize)>);

impl Stack {
    pub(super) fn height(&self) -> usize {
        self.0.len()
    }

    /// The frame that a machine returns through once it has none of its own, and the heights of the frames of tail calls
    /// above that.
    pub(super) fn pop(&self, machine: &mut Machine) -> (Frame, Range<usize>) {
        let tail_calls = self.0[machine.shared - 1].1..machine.shared;
        machine.shared = tail_calls.start - 1;
        (self.0[machine.shared].0, tail_calls)
    }

    /// Makes the log's events complete. They must have been written on this stack.
    pub(super) fn expand(&self, log: &mut Log) {
        log.expand(|frame| self.0[frame].0.back().step);
    }

    /// Makes the machine's stack the committed one. Other copies of the machine become invalid.
    pub(super) fn commit(&mut self, table: &Table<'_>, machine: &mut Machine) {
        self.0.truncate(machine.shared);
        for frame in machine.own.drain(..) {
            let below = self.0.last().filter(|_| frame.is_tail_call(table));
            self.0.push((frame, below.map_or(self.0.len() + 1, |below| below.1)));
        }
        machine.shared = self.0.len();
        machine.scanned_to = 0;
    }
}

#[derive(Clone)]
pub(super) struct Machine {
    pub(super) address: Address,
    /// That of the next token.
    pub(super) position: usize,
    /// The stack is the first `shared` of the committed frames, with `own` on top.
    shared: usize,
    pub(super) own: Vec<Frame>,
    pub(super) depth: u32,
    pub(super) closed: Closed,
    /// The furthest position that a scan has got to since the last commit, or 0.
    pub(super) scanned_to: usize,
    /// The position after the furthest token that a decision has peeked at, or 0.
    pub(super) peeked_to: usize,
    /// The last positions at which a rule with `#[recover]` began, and at which one ended.
    pub(super) began: usize,
    pub(super) ended: usize,
}

impl Machine {
    /// `start` is the first step of an entry.
    pub(super) fn new(start: u16) -> Self {
        Self {
            address: Address { step: start, level: 0 },
            position: 0,
            shared: 0,
            own: Vec::new(),
            depth: 0,
            closed: Closed::default(),
            scanned_to: 0,
            peeked_to: 0,
            began: usize::MAX,
            ended: usize::MAX,
        }
    }

    /// The same machine for tokens that are numbered so that its next one has this position.
    pub(super) fn renumbered(mut self, position: usize) -> Self {
        self.closed.renumber(self.position + 1, position + 1);
        let Self { address, shared, own, depth, closed, .. } = self;
        Self { address, position, shared, own, depth, closed, ..Self::new(0) }
    }

    /// After a failure, the position of the error. A failed scan may have got further than the branch that was taken.
    pub(super) fn furthest(&self) -> usize {
        self.position.max(self.scanned_to)
    }

    /// Whether the two will do the same on the same tokens.
    pub(super) fn has_same_stack(&self, other: &Self) -> bool {
        self.address == other.address && self.shared == other.shared && self.own == other.own
    }
}

/// Why the machine has stopped. Unless it is `TooDeep`, it stands before a token or at the start of a decision.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Halt {
    Paused,
    Accepted,
    /// A predicate can be asked only once the actions before it have run.
    AtPredicate,
    /// With the one token that it needed, if there is just one.
    Failed(Option<u16>),
    TooDeep,
}

impl Halt {
    pub(super) fn is_error(self) -> bool {
        matches!(self, Self::Failed(_) | Self::TooDeep)
    }
}
