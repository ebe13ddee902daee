#![lookahead = "any"]
skip " ";
pub s = () | a "a" s | s a "a" "a";
a = "a" s "c";
pub b = ("(" b ")") ** "-" | "(" b ")";
