// The parser beside this file is as the first release generated it. It is never regenerated.
#[push(inner)] token OPEN = "{";
#[extend(crate::lexers::nested_comment)] skip "/*";
mode inner {
    #[pop] token CLOSE = "}";
    #[switch(digits)] token HASH = "#";
    token WORD = r"[a-z]+";
}
mode digits {
    #[switch(inner)] token DIGITS = r"[0-9]+";
}

pub parts: Vec<&str> = "{" (WORD | "#" DIGITS)* "}";
