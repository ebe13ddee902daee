#![lines(brackets = "()", blocks = "{}")]
#![keep_repaired]
#![tree]

token NAME = r"[a-z]+";
#[name = "a string"] token RAW = r"\[(?<level>=*)\[(?s:.*?)\]\k<level>\]";
#[push(heredoc)] token OPEN = r"<<(?<tag>[A-Z]+)\n";
skip r"\s+";
skip DOC = r"///.*";
skip nested("/*", "*/");
#[push(comment)] skip "<!";

mode heredoc {
    #[pop] #[allow(W208)] token CLOSE = r"^\k<tag>$";
    token TEXT = r"[^\n]+|\n";
}

mode comment {
    #[pop] skip ">";
    skip r"[^>]+";
}

pub file: Vec<String> = statement*;
statement: String =
    | docs:DOC* value:value NEWLINE { docs.concat() + &value }
    | #[recover(error)]             { error.found().unwrap_or("end").to_owned() };
value: String =
    | text:$(NAME | RAW)               { text.to_owned() }
    | "'" text:~("(" | ")")            { text.to_owned() }
    | OPEN text:$(TEXT*) CLOSE         { text.to_owned() }
    | "(" all:value ++ "," ")"         { all.join("+") }
    | "{" NEWLINE all:statement* "}"   { all.join(";") };

mode digits {
    token DIGIT = r"[0-9]";
}

#[mode(digits)]
pub digits: usize = all:DIGIT+ NEWLINE { all.len() };
