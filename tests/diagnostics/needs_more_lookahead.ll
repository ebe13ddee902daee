skip " ";
S = B "a" "a" "a" "a";
B = "a" B | ();
