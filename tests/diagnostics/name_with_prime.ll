E = T E';
E' = "+" T E' | ();
T = "t";
