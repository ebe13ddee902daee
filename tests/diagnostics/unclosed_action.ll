a: u8 = "x" { if true { 1 };
b = "y";
