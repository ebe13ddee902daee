grammar(seen: &mut bool);
pub s = #[try] a "x" | b "y";
a = "(" a ")" { *seen = true } | if { *seen } "1";
b = "(" b ")" | "1";
