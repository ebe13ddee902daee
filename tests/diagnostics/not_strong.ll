#![as_written]
#![lookahead = 2]
S = "a" A "a" "a" | "b" A "b" "a";
A = "b" | ();
