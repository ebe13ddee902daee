A = B "a" C;
B = () | "a" "b" C;
C = "c" | "c" B C;
