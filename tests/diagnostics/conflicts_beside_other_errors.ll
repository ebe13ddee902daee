skip " ";
pub a = "x" | "x" | misspelt;
pub b = b "+" b | "n";
