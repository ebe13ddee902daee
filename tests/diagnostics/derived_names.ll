#![ast]

token NAME = r"[a-z]+";

pub file = pair statement group operator labels broken tag<NAME> other:tag<NAME*> foo_bar x:FooBar typed _1;
pair = NAME "=" NAME r"[0-9]";
statement =
    | "[" items:NAME* "]"
    | "go" NAME
    | "go" "to" target:NAME
    | "nulls" "first"
    | "nulls" "last";
group = "g" (inner:NAME "," => Inner)* either:(NAME | pair);
operator = "-" operator | "x";
labels = "l" span:NAME mut value:NAME nothing:("a" "b");
broken = "error" NAME | #[recover];
tag<T> = "#" value:T;
foo_bar = "f";
FooBar = "F";
typed: &str = label:"t" => Name;
_1 = "1" => One;
pub bars = "|" bars "|" | "+"? "(" bars ")" | NAME;
