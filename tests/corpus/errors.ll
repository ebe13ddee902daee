#[allow(W203)]
token Y = "y";
token NUMBER: u32 = r"[0-9]+" { text.parse()? };
skip r"\s+";

pub many = xs;
xs = "x"*;
pub terminated = nested ";";
nested = "n" | "(" nested ")";
pub bracketed: u32 = "[" bracketed "]" | NUMBER;
pub optional_tail = inner "m"? "z";
inner = "a" ("m"? "n")*;

pub statement = "let" operand | "[" operand? "]";
#[name = "an operand"]
operand = NUMBER | "(" operand ")" | "-" NUMBER;
