a -> "x";
b ::= "x";
c : "x" | "y";
d = "x" => { 1 };
e = /[a-z]+/;
f = "x" ["y"];
g = "x" | ;
h = "x"
i = "y";
j: u32 = "x" { 1 }
pub k = "x";
l = "x" "y"
m: Vec<u8> = "z";
n = "x" ~ "y";
o = "x" | #[recovery];
p = name:#[symbol(class)] "x";
token = ;
