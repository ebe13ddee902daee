#[push(inner)] token OPEN = "<";
token NAME = r"[a-z]+";
mode inner {
    token COMMA = ",";
    #[pop] token CLOSE = ">";
}

pub names = NAME ++ "," | "<" (NAME | ",") ">";
