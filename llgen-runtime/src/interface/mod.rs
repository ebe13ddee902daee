//! What generated code calls.
//!
//! Generated parsers are checked in, so nothing in a released `vN` may change its meaning or go away. Each lists what it
//! adds to the one before, and has shims for the items whose shape has changed since. `tools` is for llgen itself, and
//! promises nothing.

pub mod tools;
pub mod v1;
pub mod v2;
pub mod v3;
pub mod v4;
pub mod v5;
