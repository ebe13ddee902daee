#[cfg(test)] use std::fmt;
#[derive(Debug)] #[inline] pub a = "a";
