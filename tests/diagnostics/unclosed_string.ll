a = "x;
b = "y";
