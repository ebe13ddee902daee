#![complete]
#![lookahead = "any"]
skip " ";

pub refused = if { false } "a" | if { false } "b" | "c";

// `pair` is decided by two tokens, with what follows it in both places.
pub contexts = "a" pair "x" "p" | "b" pair "y" "x";
pair = "x" "y" | ();

pub scanned = "a" either "p" | "b" either "q";
either = nest "!" | "(" either ")" | "z";
nest = "(" nest "]" | "n";

pub lines = ("w" r"\r?\n" r"[0-9]{2}")*;
