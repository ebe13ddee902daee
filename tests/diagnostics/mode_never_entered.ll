mode other { token X = "x"; }
start = X;
