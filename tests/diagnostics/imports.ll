import "missing.ll";
a = "x";
