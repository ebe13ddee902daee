//! Takes trials quickly over the text between two mistakes, with a memo that they all share.
//!
//! Whether an edit leaves a bracket open may show only at the next mistake, so several trials have to go that far.
//! Their stacks differ, but the innermost rule does not depend on the frames below it. So one sprint parses it until
//! it returns or reaches the next multiple of `LEAP` tokens, and the other trials look that up.

use crate::v1::expected::Closed;
use crate::v1::machine::Place;
use crate::v1::recover::dry_run::{Base, Config, Frame};
use crate::v1::recover::feed::Edit;
use crate::v1::recover::sprint::{self, State};
use alloc::collections::BTreeMap;

/// The most tokens in one leap.
pub(super) const LEAP: usize = 256;

/// Maps (token index, step, precedence level, closed levels) to the state after the leap, or to `None` if only a dry
/// run can go on from there. The depth is not in the key, so a leap may pass `max_depth` unnoticed.
#[derive(Default)]
pub(super) struct Leaps(BTreeMap<(usize, u16, u8, u64), Option<State>>);

impl Leaps {
    /// Takes `config`, which has passed `edit`, as near to the token at index `horizon` as whole leaps go.
    pub(super) fn take(
        &mut self,
        base: Base<'_>,
        edit: Edit,
        config: &mut Config<'_>,
        horizon: usize,
        work: &mut usize,
    ) {
        while config.shared + config.own.len() > 0 {
            let index = edit.index(config.position);
            let (until, Place { step, level }) = ((index + 1).next_multiple_of(LEAP), config.place);
            if until > horizon {
                return;
            }
            let closed = config.closed.at(config.position + 1);
            let known = self.0.entry((index, step, level, closed)).or_insert_with(|| {
                let (place, closed) = (config.place, Closed::new(closed, index + 1));
                let start =
                    State { place, position: index, stack: Default::default(), depth: config.depth, closed };
                sprint::within_rule(base, start, until, work)
            });
            let Some(end) = known else { return };
            *work += 1 + end.stack.len();
            (config.position, config.place) = (edit.position(end.position), end.place);
            config.closed = Closed::new(end.closed.at(end.position + 1), config.position + 1);
            let Some((_, calls)) = end.stack.split_first() else {
                config.place = config.pop(base).back;
                continue;
            };
            for (frame, is_needed) in calls.iter().map(|&(back, nests)| Frame::new(base.grammar, back, nests))
            {
                config.depth += u32::from(frame.is_nested);
                config.own.extend(is_needed.then_some(frame));
            }
        }
    }

    /// No trial will come to the tokens before `index` again.
    pub(super) fn forget_before(&mut self, index: usize) {
        if self.0.first_key_value().is_some_and(|(first, _)| first.0 < index) {
            self.0 = self.0.split_off(&(index, 0, 0, 0));
        }
    }
}
