//! Moves a `Machine` over tokens, as the host of the automaton, and writes its events.

use crate::parse::{Address, Host, NONE, Prober, Step, Table, Tokens, execute};
use crate::recover::events::{Event, EventKind, Log, Unwinding};
use crate::recover::machine::{Frame, Halt, Machine, Stack};
use crate::recover::{Detail, Recovery};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;
use core::slice;

/// Takes the place of the current token's kind where the machine has to pause.
const PAUSE: u16 = NONE - 1;

/// The input of a run.
pub(super) trait Source {
    /// As `Edit::read`.
    fn read(&mut self, position: usize, count: usize, kinds: &mut Vec<u16>);
    /// `None` if the answer is not known.
    fn holds(&mut self, predicate: u16, position: usize) -> Option<bool>;
}

/// What successive runs share.
pub(super) struct Workspace {
    /// The kinds of the tokens that the run has fetched, from its first on.
    kinds: Vec<u16>,
    /// A copy of those that the machine reads next. A peek or a scan may fetch more meanwhile.
    batch: Vec<u16>,
    pub(super) prober: Prober,
    /// The stamp of each note, as in `error/expected.rs`.
    pub(super) notes: Vec<usize>,
    /// The steps taken.
    pub(super) work: usize,
}

impl Workspace {
    pub(super) fn new(grammar: &Recovery<'_>) -> Self {
        let notes = vec![0; grammar.vocabulary.language.notes.len()];
        Self { kinds: Vec::new(), batch: Vec::new(), prober: Prober::default(), notes, work: 0 }
    }
}

/// Moves machines over the tokens of one source.
pub(super) struct Run<'a> {
    grammar: &'a Recovery<'a>,
    stack: &'a Stack,
    reader: Reader<'a>,
    batch: &'a mut Vec<u16>,
    prober: &'a mut Prober,
    notes: &'a mut [usize],
    work: &'a mut usize,
    pub(super) log: Log,
    /// If not, the machine leaves out the frames of tail calls, and so cannot go on to write events later.
    pub(super) is_logging: bool,
    /// If given, each predicate without an answer is assumed to hold, and the machine for the other outcome goes here.
    pub(super) forks: Option<Vec<Machine>>,
    /// The position of an error that lies within a scan. A choice whose scan gets that far is taken.
    pub(super) error_in_scan: Option<usize>,
    pub(super) max_depth: u32,
    /// The tokens that wildcards have stood for.
    pub(super) wildcards: Vec<u16>,
}

impl<'a> Run<'a> {
    /// For machines at position `first` or later.
    pub(super) fn new(
        grammar: &'a Recovery<'a>,
        stack: &'a Stack,
        source: &'a mut dyn Source,
        workspace: &'a mut Workspace,
        first: usize,
    ) -> Self {
        let Workspace { kinds, batch, prober, notes, work } = workspace;
        kinds.clear();
        Self {
            grammar,
            stack,
            reader: Reader { source, kinds, first, may_ask: false },
            batch,
            prober,
            notes,
            work,
            log: Log::default(),
            is_logging: false,
            forks: None,
            error_in_scan: None,
            max_depth: grammar.vocabulary.language.max_depth,
            wildcards: Vec::new(),
        }
    }

    /// Goes on until the token at position `until` is needed.
    pub(super) fn advance(&mut self, machine: &mut Machine, until: usize) -> Halt {
        let mut batch = core::mem::take(self.batch);
        let halt = loop {
            batch.clear();
            batch.extend_from_slice(self.reader.some_of(machine.position..until));
            let halt = self.advance_over(machine, &batch);
            if halt != Halt::Paused || machine.position >= until {
                break halt;
            }
        };
        *self.batch = batch;
        halt
    }

    /// Goes on until it needs the token after those with these kinds.
    #[inline(never)]
    fn advance_over(&mut self, machine: &mut Machine, kinds: &[u16]) -> Halt {
        let grammar = self.grammar;
        let table = grammar.table;
        let mut address = machine.address;
        let mut host = Moving {
            table,
            details: &grammar.details[..table.steps.len()],
            position: machine.position,
            kind: PAUSE,
            kinds: kinds.iter(),
            decision: address,
            steps: 0,
            logs_values: self.is_logging && self.log.has_values,
            logs_tree: self.is_logging && self.log.has_tree,
            machine,
            run: self,
        };
        host.look();
        let Err(halt) = execute(&table, &mut host, &mut address);
        let Moving { position, decision, steps, .. } = host;
        *self.work += steps + core::mem::take(&mut self.prober.work);
        machine.position = position;
        machine.address =
            if matches!(halt, Halt::AtPredicate | Halt::Failed(None)) { decision } else { address };
        halt
    }

    /// Before a test that may ask predicates. They see the committed actions, so no event may be waiting.
    fn prepare_to_ask(&mut self, position: usize) {
        self.reader.may_ask = position == self.reader.first && self.log.is_empty();
    }

    #[inline(never)]
    fn test(&mut self, predicate: u16, position: usize) -> Option<bool> {
        self.prepare_to_ask(position);
        self.reader.holds(predicate, position)
    }

    #[inline(never)]
    fn scan(&mut self, machine: &mut Machine, probe: Address, position: usize) -> Option<bool> {
        self.prepare_to_ask(position);
        let Recovery { table, vocabulary, .. } = self.grammar;
        let outcome =
            self.prober.scan(table, vocabulary.language, probe, position..usize::MAX, &mut self.reader)?;
        machine.scanned_to = machine.scanned_to.max(outcome.reach);
        Some(outcome.fits || self.error_in_scan.is_some_and(|error| outcome.reach >= error))
    }

    /// Assumes that a test holds, if this run may.
    #[cold]
    fn guess(&mut self, machine: &Machine, otherwise: Address, position: usize) -> Result<bool, Halt> {
        let forks = self.forks.as_mut().ok_or(Halt::AtPredicate)?;
        let mut fork = machine.clone();
        fork.address = otherwise;
        fork.position = position;
        forks.push(fork);
        *self.work += machine.own.len();
        Ok(true)
    }

    #[inline(never)]
    fn pop_shared(&mut self, machine: &mut Machine, position: usize) -> Frame {
        let (frame, frames) = self.stack.pop(machine);
        if self.is_logging && !frames.is_empty() {
            let index = self.log.events.len();
            self.log.unwindings.push(Unwinding { index, frames, position: position as u32 });
        }
        frame
    }
}

/// Fetches a source's tokens in batches.
struct Reader<'a> {
    source: &'a mut dyn Source,
    kinds: &'a mut Vec<u16>,
    first: usize,
    may_ask: bool,
}

impl Reader<'_> {
    /// The kinds at the first of these positions, and at as many more as have been fetched.
    fn some_of(&mut self, positions: Range<usize>) -> &[u16] {
        if positions.is_empty() {
            return &[];
        }
        self.fetch(positions.start);
        &self.kinds[positions.start - self.first..self.kinds.len().min(positions.end - self.first)]
    }

    #[inline(never)]
    fn fetch(&mut self, position: usize) -> u16 {
        while self.first + self.kinds.len() <= position {
            // Most trials fail at once, and their tokens may have to be lexed. So batches start small.
            let count = self.kinds.len().clamp(2, 256);
            self.source.read(self.first + self.kinds.len(), count, self.kinds);
        }
        self.kinds[position - self.first]
    }
}

impl Tokens for Reader<'_> {
    const IS_FOR_RECOVERY: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn kind(&mut self, position: usize) -> u16 {
        match self.kinds.get(position - self.first) {
            Some(&kind) => kind,
            None => self.fetch(position),
        }
    }

    fn holds(&mut self, predicate: u16, position: usize) -> Option<bool> {
        if self.may_ask { self.source.holds(predicate, position) } else { None }
    }
}

/// A machine as the automaton's host. It only borrows its vectors, so that its own fields can stay in registers.
struct Moving<'m, 'a> {
    table: Table<'a>,
    details: &'a [Detail<'a>],
    run: &'m mut Run<'a>,
    machine: &'m mut Machine,
    position: usize,
    /// Of the current token, and of those after it.
    kind: u16,
    kinds: slice::Iter<'m, u16>,
    /// The start of the last decision.
    decision: Address,
    steps: usize,
    logs_values: bool,
    logs_tree: bool,
}

impl Moving<'_, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look(&mut self) {
        self.kind = self.kinds.next().copied().unwrap_or(PAUSE);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&mut self, kind: EventKind, step: u16) {
        self.run.log.events.push(Event { kind, step, position: self.position as u32 });
    }
}

impl Host for Moving<'_, '_> {
    type Stop = Halt;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn perform(&mut self, index: u16, step: &Step) -> Result<(), Halt> {
        self.steps += 1;
        if step.token != NONE {
            match self.kind {
                kind if kind == step.token => {}
                PAUSE => return Err(Halt::Paused),
                NONE => self.run.wildcards.push(step.token),
                _ => return Err(Halt::Failed(Some(step.token))),
            }
            self.position += 1;
            self.look();
        }
        if self.logs_tree && self.details[usize::from(index)].tree.is_some()
            || self.logs_values && (step.token != NONE || step.action != NONE)
        {
            self.write(EventKind::Step, index);
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn predict(&mut self, table: &Table<'_>, at: Address, row: u16) -> Result<u16, Halt> {
        self.decision = at;
        match self.kind {
            ..PAUSE => Ok(table.prediction(row, self.kind)),
            PAUSE => Err(Halt::Paused),
            NONE => Ok(self.details[usize::from(at.step)].target),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn peek(&mut self, ahead: usize) -> u16 {
        self.machine.peeked_to = self.machine.peeked_to.max(self.position + ahead + 1);
        self.run.reader.kind(self.position + ahead)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn note(&mut self, note: usize, ahead: usize) {
        self.run.notes[note] = self.position + ahead + 1;
    }

    #[inline]
    fn fail(&mut self) -> Halt {
        Halt::Failed(None)
    }

    #[inline]
    fn is_open(&self, level: u8) -> bool {
        self.machine.closed.is_open(level, self.position + 1)
    }

    #[inline]
    fn close(&mut self, level: u8) {
        self.machine.closed.close(level, self.position + 1);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test(&mut self, predicate: u16, otherwise: Address) -> Result<bool, Halt> {
        match self.run.test(predicate, self.position) {
            Some(holds) => Ok(holds),
            None => self.run.guess(self.machine, otherwise, self.position),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan(&mut self, probe: Address, otherwise: Address) -> Result<bool, Halt> {
        match self.run.scan(self.machine, probe, self.position) {
            Some(fits) => Ok(fits),
            None => self.run.guess(self.machine, otherwise, self.position),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call(&mut self, back: Address, nests: bool) -> Result<(), Halt> {
        let mut flags = 0;
        if nests {
            if self.machine.depth >= self.run.max_depth {
                return Err(Halt::TooDeep);
            }
            self.machine.depth += 1;
            flags |= Frame::NESTS;
        }
        if self.details[usize::from(back.step.wrapping_sub(1))].target != NONE {
            flags |= Frame::RECOVERS;
            self.machine.began = self.position;
            if self.logs_values {
                self.write(EventKind::Enter, back.step - 1);
            }
        }
        let frame = Frame::new(back, flags);
        if self.logs_tree || self.logs_values || !frame.is_tail_call(&self.table) {
            self.machine.own.push(frame);
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn back(&mut self) -> Address {
        let frame = match self.machine.own.pop() {
            Some(frame) => frame,
            None => self.run.pop_shared(self.machine, self.position),
        };
        self.machine.depth -= u32::from(frame.has(Frame::NESTS));
        if frame.has(Frame::RECOVERS) {
            self.machine.ended = self.position;
            if self.logs_values {
                self.write(EventKind::Leave, frame.back().step - 1);
            }
        }
        frame.back()
    }

    #[inline]
    fn accept(&mut self) -> Halt {
        Halt::Accepted
    }
}
