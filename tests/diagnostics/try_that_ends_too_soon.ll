token N = r"[a-z]+";
skip " ";
pub f = #[try] "opt"? ty name "=";
ty = "."? name ++ ".";
name = N | "opt";
