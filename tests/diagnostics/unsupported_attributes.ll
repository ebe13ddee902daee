#[push(comment)] skip "/*";
mode comment { #[pop] skip "*/"; }
#[cfg(test)] use std::fmt;
#[derive(Debug)] #[inline] pub a = "a";
