pattern UNUSED = r"x";
pub a = #[prefer] "x"? "y" | b | label:"l";
b = #[prefer] "p"? "p";
c = "z";
pub stmt: u8 = target "=" { 1 } | value ";" { 2 };
target = path;
value = path | #[recover] {};
path = "n" | "(" path ")";
