#![as_written]
A = B "a" | "c";
B = A "b" | "d";
pub P = P? "x";
pub Q = A;
