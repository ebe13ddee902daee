// Long tokens that start like a looping one, which direct code handles by default transitions and chains.
token DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}([T ][0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?(Z|[+-][0-9]{2}:[0-9]{2})?)?";
token WORD = r"[^\s,]+";
skip r"[\s,]";

pub tokens: Vec<(char, &'input str)> = item*;
item: (char, &'input str) = text:DATE { ('d', text) } | text:WORD { ('w', text) };
