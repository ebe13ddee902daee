S = A | B;
A = "a" A "b" | "c";
B = "a" B "b" "b" | "d";
