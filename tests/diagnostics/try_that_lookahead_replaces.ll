token N = r"[a-z]+";
skip " ";
pub near = #[try] "opt"? name name "=";
pub far = #[try] name+ "=" | name+ ";";
name = N | "opt";
