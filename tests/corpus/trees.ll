// Trees are those of the grammar as written, whatever was rewritten.
#![tree]
skip " ";
pub sum = sum "+" term | term;
term = sign NAME | call;
call = sign NAME "(" list<sum> ")";
sign = "-" | ();
list<T> = T ** ",";
token NAME = r"[a-z]+";
pub error = name error | ();
name = NAME;
pub marked: u8 = marker () marker inner:marked "!" { inner + 1 } | "?" { 0 };
marker = nothing nothing;
nothing = ();
