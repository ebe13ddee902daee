#![lines(blocks = "{}")]
token GREEDY = r"<(?<tag>a+)>.*\k<tag>";
token REPEATED = r"(?<tag>[xy])(?:\k<tag>)+";
token UNKNOWN = r"z\k<tag>";
skip DOC = r"///.*";
skip OTHER = r"#.*";
pub a = GREEDY REPEATED UNKNOWN DOC+ ~b ~("x" "y") ~OTHER NEWLINE;
b = "b";
