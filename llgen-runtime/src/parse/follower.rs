//! Tells whether the parser could take a token next: for contextual tokens, exact error messages and completion.
//!
//! The parser itself cannot say: it may be peeking or scanning ahead of its own place, and the descent back end has no
//! stack to look at. So this recogniser follows the parser's own decisions, one token at a time. Where the parser would
//! look further ahead, or ask a predicate, the follower takes every choice at once, with a graph-structured stack as in
//! GLL parsing. With `s = "a" "b" X | "a" "b" Y;` and k = 3:
//!
//! ```text
//! after `a`      two threads, one in each alternative
//! after `a b`    `allows(X)` and `allows(Y)` both hold, though the parser has not chosen yet
//! ```
//!
//! Tokens are only queued until a question comes, so text without contextual tokens costs almost nothing.

use crate::parse::{Address, NONE, Table, Test, Then};
use alloc::vec;
use alloc::vec::Vec;

/// The steps that it may take, as a fixed amount and an amount for each token. Only a highly ambiguous use of `#[try]`
/// needs more. The follower then gives no answer, which keeps lexing linear.
const FUEL: (usize, usize) = (1_000_000, 1_000);
/// How far down two stacks are compared, to see whether one can stand for both.
const COMPARED_DEPTH: usize = 8;
/// The index of no edge.
const NIL: usize = usize::MAX;

/// A return address. A *stack* is the index of an edge, and stands for all the stacks that its list of edges leads to.
#[derive(Clone, Copy)]
struct Edge {
    back: Address,
    below: usize,
    /// The next edge of the list.
    other: usize,
    /// The last round in which a thread returned by it.
    returned_in: usize,
}

/// Evaluates a predicate that does not peek, by its number.
pub(crate) type Holds<'a> = &'a mut dyn FnMut(u16) -> bool;

#[derive(Clone, Copy)]
struct Thread {
    at: Address,
    /// The token of the step `at` has been read. That is how threads wait between two rounds.
    has_read: bool,
    stack: usize,
    /// The non-associative levels that were closed after the last token.
    closed: u64,
}

#[derive(Clone)]
pub struct Follower {
    queued: Vec<u16>,
    /// Empty after a token that fits nowhere.
    threads: Vec<Thread>,
    edges: Vec<Edge>,
    /// The number of edges at which those that no thread uses are dropped.
    compact_at: usize,
    fuel: usize,
    /// A round takes all threads over one token.
    round: usize,
    /// In the current round: the threads that have yet to run, those that have read the token, and the rules that have
    /// been called, with their stacks.
    running: Vec<Thread>,
    arrived: Vec<Thread>,
    called: Vec<(Address, usize)>,
    /// If it is set, each round adds the steps that it performs on the way to its token.
    pub(crate) trail: Option<Vec<u16>>,
}

impl Follower {
    /// `start` is the first step of an entry. All later calls have to pass the same table.
    pub fn new(start: u16) -> Self {
        let first = Thread { at: Address { step: start, level: 0 }, has_read: false, stack: NIL, closed: 0 };
        Self {
            queued: Vec::new(),
            threads: vec![first],
            edges: Vec::new(),
            compact_at: 0,
            fuel: FUEL.0,
            round: 0,
            running: Vec::new(),
            arrived: Vec::new(),
            called: Vec::new(),
            trail: None,
        }
    }

    #[inline]
    pub fn take(&mut self, kind: u16) {
        self.queued.push(kind);
    }

    /// `None` if the tokens so far fit nowhere, or it is out of fuel.
    pub fn allows(&mut self, table: &Table<'_>, kind: u16) -> Option<bool> {
        self.allows_if(table, kind, None)
    }

    /// As `allows`, but a predicate on the way to this token is asked instead of being taken both ways.
    pub(crate) fn allows_if(
        &mut self,
        table: &Table<'_>,
        kind: u16,
        holds: Option<Holds<'_>>,
    ) -> Option<bool> {
        self.catch_up(table);
        self.threads.first()?;
        let edges = self.edges.len();
        let outcome = self.run_round(table, kind, holds);
        self.edges.truncate(edges);
        outcome.map(|()| !self.arrived.is_empty())
    }

    /// After `allows`: the steps that would read the token.
    pub(crate) fn readers(&self) -> impl Iterator<Item = u16> + '_ {
        self.arrived.iter().map(|thread| thread.at.step)
    }

    /// Reads the queued tokens.
    pub(crate) fn catch_up(&mut self, table: &Table<'_>) {
        for index in 0..self.queued.len() {
            self.fuel = self.fuel.saturating_add(FUEL.1);
            if self.run_round(table, self.queued[index], None).and_then(|()| self.merge_arrived()).is_none() {
                self.threads.clear();
            }
            if self.edges.len() > self.compact_at {
                self.compact();
            }
        }
        self.queued.clear();
    }

    /// How many entries a copy has, apart from the queued tokens.
    pub(crate) fn size(&self) -> usize {
        self.edges.len()
    }

    fn run_round(&mut self, table: &Table<'_>, kind: u16, mut holds: Option<Holds<'_>>) -> Option<()> {
        self.round += 1;
        self.arrived.clear();
        self.called.clear();
        self.running.clone_from(&self.threads);
        while let Some(thread) = self.running.pop() {
            self.run_thread(table, thread, kind, &mut holds)?;
        }
        Some(())
    }

    /// Runs the thread until it reads `kind`, fails, or joins another.
    fn run_thread(
        &mut self,
        table: &Table<'_>,
        mut thread: Thread,
        kind: u16,
        holds: &mut Option<Holds<'_>>,
    ) -> Option<()> {
        loop {
            self.fuel = self.fuel.checked_sub(1)?;
            let at = thread.at;
            let step = &table.steps[usize::from(at.step)];
            if !core::mem::take(&mut thread.has_read) && step.token != NONE {
                if step.token == kind {
                    self.arrived.push(Thread { has_read: true, closed: 0, ..thread });
                }
                return Some(());
            }
            self.trail.iter_mut().for_each(|trail| trail.push(at.step));
            let next = at.with_step(at.step.wrapping_add(1));
            thread.at = match step.then {
                Then::Next | Then::Note(_) | Then::NoteLevel(_) | Then::Peek(..) => next,
                Then::Predict(row) => at.with_step(table.prediction(row, kind)),
                Then::If(test, to, otherwise) => {
                    let outcome = match test {
                        Test::Level(level) => Some(level >= at.level),
                        Test::Open(level) => Some(thread.closed >> level & 1 == 0),
                        Test::Predicate(predicate) => holds.as_mut().map(|holds| holds(predicate)),
                        Test::Fallback(_) => Some(true),
                        // These look at tokens that may not be in the input.
                        Test::Scan(_) | Test::Peeking(_) => None,
                    };
                    if outcome.is_none() {
                        self.running.push(Thread { at: at.with_step(otherwise), ..thread });
                    }
                    at.with_step(if outcome == Some(false) { otherwise } else { to })
                }
                Then::Close(level) => {
                    thread.closed |= 1 << level;
                    next
                }
                Then::Jump(to, level) => at.entering(to, level),
                Then::Call(to, level) | Then::Nest(to, level) if table.is_tail_call(next) => {
                    at.entering(to, level)
                }
                Then::Call(to, level) | Then::Nest(to, level) => {
                    let callee = at.entering(to, level);
                    let Some(stack) = self.call(callee, next, thread) else { return Some(()) };
                    thread.stack = stack;
                    callee
                }
                Then::Return => return self.back(thread),
                Then::Fail(_) | Then::Accept => return Some(()),
            };
        }
    }

    /// Gives the callee's stack; or `None` if another thread has made the same call, and now returns for both.
    #[inline]
    fn call(&mut self, callee: Address, back: Address, thread: Thread) -> Option<usize> {
        let edge = Edge { back, below: thread.stack, other: NIL, returned_in: 0 };
        let index = self.edges.len();
        let can_join = |&&(place, stack): &&(Address, usize)| {
            place == callee && thread.closed == 0 && self.edges[stack].returned_in != self.round
        };
        if let Some(&(_, stack)) = self.called.iter().find(can_join) {
            let other = core::mem::replace(&mut self.edges[stack].other, index);
            self.edges.push(Edge { other, ..edge });
            return None;
        }
        self.edges.push(edge);
        if !self.running.is_empty() && thread.closed == 0 {
            self.called.push((callee, index));
        }
        Some(index)
    }

    fn back(&mut self, thread: Thread) -> Option<()> {
        let mut index = thread.stack;
        while let Some(edge) = self.edges.get_mut(index) {
            self.fuel = self.fuel.checked_sub(1)?;
            if edge.returned_in != self.round || thread.closed != 0 {
                self.running.push(Thread { at: edge.back, stack: edge.below, ..thread });
            }
            if thread.closed == 0 {
                edge.returned_in = self.round;
            }
            index = edge.other;
        }
        Some(())
    }

    /// Makes the threads that have arrived the waiting ones. Those at the same step become one, with all their stacks.
    fn merge_arrived(&mut self) -> Option<()> {
        self.threads.clear();
        while let Some(thread) = self.arrived.pop() {
            match self.threads.iter().position(|other| other.at == thread.at) {
                Some(at) => self.threads[at].stack = self.union(self.threads[at].stack, thread.stack)?,
                None => self.threads.push(thread),
            }
        }
        Some(())
    }

    fn union(&mut self, mut stack: usize, mut added: usize) -> Option<usize> {
        while let Some(&edge) = self.edges.get(added) {
            let mut known = stack;
            while self.edges.get(known).is_some_and(|&other| !self.are_alike(edge, other)) {
                self.fuel = self.fuel.checked_sub(1)?;
                known = self.edges[known].other;
            }
            if known == NIL {
                self.edges.push(Edge { other: stack, ..edge });
                stack = self.edges.len() - 1;
            }
            added = edge.other;
        }
        Some(stack)
    }

    /// Whether the two edges are known to lead to the same stacks.
    fn are_alike(&self, mut a: Edge, mut b: Edge) -> bool {
        let only = |stack: usize| self.edges.get(stack).copied().filter(|edge| edge.other == NIL);
        for _ in 0..COMPARED_DEPTH {
            if a.back != b.back || a.below == b.below {
                return a.back == b.back;
            }
            let Some(below) = only(a.below).zip(only(b.below)) else { break };
            (a, b) = below;
        }
        false
    }

    /// Drops the edges that no thread reaches, by Cheney's copying collection.
    fn compact(&mut self) {
        let old = core::mem::take(&mut self.edges);
        let mut moved = vec![NIL; old.len()];
        let mut keep = |index: usize, edges: &mut Vec<Edge>| {
            let Some(to) = moved.get_mut(index) else { return NIL };
            if *to == NIL {
                *to = edges.len();
                edges.push(old[index]);
            }
            *to
        };
        self.threads.iter_mut().for_each(|thread| thread.stack = keep(thread.stack, &mut self.edges));
        let mut done = 0;
        while let Some(&edge) = self.edges.get(done) {
            let (below, other) = (keep(edge.below, &mut self.edges), keep(edge.other, &mut self.edges));
            self.edges[done] = Edge { below, other, ..edge };
            done += 1;
        }
        self.compact_at = 2 * self.edges.len() + 256;
    }
}
