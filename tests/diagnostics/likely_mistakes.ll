#![tree]
use crate::ast::*;
use crate::helpers::{parse_lines, parse_kind as other};
token ID = r"[a-z]+";
token NL = "\n";
token N: u8 = r"[0-9]" { text.parse()? };

pub lines: Vec<&str> = (ID NL)*;
pub owned: String = ID;
pub wide: Option<u32> = N?;
pub group: u8 = either:(N | ID) { 0 };
pub kind: Kind = "k" { Kind::Id };

// These may well be right.
pub alias: Lines<'_> = (ID NL)*;
pub partly: Vec<(Name<'_>, &str)> = (ID NL)*;
pub own: crate::ast::Kind = "o" { crate::ast::Kind::Id };
