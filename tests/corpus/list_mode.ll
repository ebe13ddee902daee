// A bracket that changes the mode, for recovery.
#![tree]

token NAME = r"[a-z]+";
#[modes(main, list)] #[push(list)] token OPEN = "[";
#[modes(main, list)] skip r"\s+";

mode list {
    token NUMBER = r"[0-9]+";
    token COMMA = ",";
    #[pop] token CLOSE = "]";
}

pub file: Vec<&'input str> = setting*;
setting: &'input str = n:NAME "=" list { n } | #[recover] { "?" };
list = "[" (NUMBER | list) ** "," "]";
