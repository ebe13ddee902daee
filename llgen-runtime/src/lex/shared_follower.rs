//! A `Follower` for a tokenizer that is copied, as recovery does for each repair that it tries.
//!
//! Few of the copies ever meet a contextual token. So they share one follower for the text before them, and that reads
//! the text only when one of them asks.

use crate::parse::{Follower, Table};
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::RefCell;

/// Copying more queued tokens than this costs more than sharing them.
const MOST_QUEUED: usize = 256;

#[derive(Clone)]
pub(super) struct SharedFollower {
    shared: Rc<RefCell<Follower>>,
    /// The tokens after those that `shared` has taken.
    queued: Vec<u16>,
}

impl SharedFollower {
    pub(super) fn new(follower: Follower) -> Self {
        Self { shared: Rc::new(RefCell::new(follower)), queued: Vec::new() }
    }

    #[inline]
    pub(super) fn take(&mut self, kind: u16) {
        self.queued.push(kind);
    }

    /// As `Follower::allows`.
    pub(super) fn allows(&mut self, table: &Table<'_>, kind: u16) -> Option<bool> {
        self.own(table).allows(table, kind)
    }

    /// Makes copies cheap.
    pub(super) fn settle(&mut self, table: &Table<'_>) {
        if self.queued.len() > MOST_QUEUED {
            self.own(table);
        }
    }

    /// How many entries a copy has, once `allows` has given it a follower of its own.
    pub(super) fn size(&self) -> usize {
        self.shared.borrow().size() + self.queued.len()
    }

    /// A follower that no copy shares, and that has taken all the tokens.
    fn own(&mut self, table: &Table<'_>) -> &mut Follower {
        if Rc::strong_count(&self.shared) > 1 {
            self.shared.borrow_mut().catch_up(table);
        }
        let own = Rc::make_mut(&mut self.shared).get_mut();
        self.queued.drain(..).for_each(|kind| own.take(kind));
        own
    }
}
