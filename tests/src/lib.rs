//! The manual's Rust examples, as doc tests.
