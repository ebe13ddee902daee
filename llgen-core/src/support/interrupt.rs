//! Lets an editor end an analysis whose text has changed.
//!
//! The analysis unwinds, so no stage has to pass a half-done result on. The panic hook does not run.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    pub fn unwind_if_raised(&self) {
        if cfg!(panic = "unwind") && self.is_raised() {
            std::panic::resume_unwind(Box::new(()));
        }
    }
}
