// Labels and hidden rules in lossless trees, through each kind of rewriting.

#![tree]

token NAME = r"[a-z]+";
token NUMBER = r"[0-9]+";
skip r"\s+";

pub file = items:item*;
item =
    | "let" ty:NAME? name:NAME "=" value:expr ";"
    | "fn" name:NAME parameters:brackets<NAME> body:block
    | target:expr "=" value:expr ";"
    | call:expr ";";
#[hidden]
brackets<T> = "(" T ** "," ")";
#[hidden]
block = "{" statements:item* "}";
expr = #[left(1)] left:expr op:("+" | "-") right:expr | atom;
#[hidden]
atom = NAME | NUMBER;
