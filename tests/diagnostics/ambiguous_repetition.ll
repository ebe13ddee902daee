skip " ";
list = "x"* "x"*;
