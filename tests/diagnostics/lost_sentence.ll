skip " ";
pub e = #[prefer] lit | ("+" | "-") e | "x";   lit = "-"? "1";
