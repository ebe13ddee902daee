#![indentation(brackets = "() [ <> (}")]

token NEWLINE = "\n";
#[contextual] skip COMMENT = r"#.*";
#[joins] token A = "a";
#[case_sensitive] #[case_insensitive] token B = "b";
#[modes(main, elsewhere)] token C = "c";
token MIDDLE = r"d(?=e)e";
token FAR = r"f(?= *:)";
token BEHIND = r"(?<=g)h";
token BOUNDARY = r"i\b";
token NESTED = r"j(?=k(?!l))";
token NOTHING = r"m*$";
token WORD = r"[o-z]+";
token LABEL = r"[o-z]+(?=:)";
mode other { #[modes(main)] token N = "n"; }

pub all = "(" COMMENT ")";
