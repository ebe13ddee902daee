pub s = a | b | c;
a = "x" | "1";
b = "x" | "y";
c = "x" | "y" | "z";
