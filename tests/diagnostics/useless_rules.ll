S = "a" A | "a" "b";
A = B C;
B = "b" "a";
D = "a" "b" | ();
C = C;
unused<T> = T;
