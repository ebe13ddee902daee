//! What keeps a search finite: a count of its steps, and an editor's interrupt. The amounts are in `work`.

use super::interrupt::Interrupt;

#[derive(Clone, Debug)]
pub struct Budget {
    spent: usize,
    limit: usize,
    interrupt: Interrupt,
}

/// The budget ran out before there was an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

impl Budget {
    pub fn new(limit: usize) -> Self {
        Self { spent: 0, limit, interrupt: Interrupt::default() }
    }

    /// A budget without a limit, for a whole run. Each search takes a `fresh` one from it.
    pub fn until(interrupt: Interrupt) -> Self {
        Self { spent: 0, limit: usize::MAX, interrupt }
    }

    /// A budget with its own count and limit, which the same interrupt ends.
    pub fn fresh(&self, limit: usize) -> Self {
        Self { spent: 0, limit, interrupt: self.interrupt.clone() }
    }

    /// It unwinds if the interrupt has been raised.
    pub fn spend(&mut self, steps: usize) {
        self.interrupt.unwind_if_raised();
        self.spent = self.spent.saturating_add(steps);
    }

    /// As `spend`, and fails if these steps go past the limit.
    pub fn try_spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.spend(steps);
        if self.spent > self.limit { Err(Exhausted) } else { Ok(()) }
    }

    /// It can be more than the limit, since a search stops only between its steps.
    pub fn spent(&self) -> usize {
        self.spent
    }

    pub fn limit(&self) -> usize {
        self.limit
    }

    pub fn left(&self) -> usize {
        self.limit.saturating_sub(self.spent)
    }

    pub fn is_spent(&self) -> bool {
        self.spent >= self.limit
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(usize::MAX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fresh_budget_has_its_own_count_and_the_same_interrupt() {
        let interrupt = Interrupt::default();
        let whole = Budget::until(interrupt.clone());
        let mut part = whole.fresh(3);
        assert_eq!(part.try_spend(3), Ok(()));
        assert_eq!(part.try_spend(1), Err(Exhausted));
        assert_eq!((whole.spent(), part.spent(), part.left()), (0, 4, 0));
        interrupt.raise();
        assert!(std::panic::catch_unwind(move || part.spend(1)).is_err());
    }
}
