// Modes that keep a tag, skips that change the mode, and entries that start in one.
#![lines(brackets = "()", blocks = "{}")]
#![tree]
#![complete]

token NAME = r"[a-z]+";
#[push(heredoc)] #[name = "a heredoc"] token OPEN = r"<<(?<tag>[A-Z]+)\r?\n";
#[push(raw)] token RAW_OPEN = r#"(?<hashes>%*)""#;
#[push(main)] token BEGIN = "{";
#[pop] token END = "}";
skip r"[ \t]+";
#[push(comment)] skip "/*";

mode heredoc {
    token TEXT = r"[^$\n]+|\$|\n";
    // Within `${ }`, its line has to end before the `}`.
    #[pop] #[allow(W208)] token CLOSE = r"^\k<tag>$";
    #[push(main)] token CODE = "${";
}

mode raw {
    #[pop] token RAW_CLOSE = r#""\k<hashes>"#;
    token RAW_TEXT = r#"[^"\n]+|""#;
}

mode comment {
    #[push(comment)] skip "/*";
    #[pop] skip "*/";
    skip r"[^*/]+|[*/]";
}

mode page {
    token WORDS = r"[^<]+|<";
    #[push(script)] skip "<?";
}

mode script {
    token VARIABLE = r"[a-z]+";
    skip " ";
    #[pop] skip "?>";
}

pub file: Vec<String> = statement*;
statement: String = value:value NEWLINE { value } | #[recover] { "?".to_owned() };

value: String =
    | name:NAME                         { name.to_owned() }
    | OPEN parts:part* CLOSE            { format!("<{}>", parts.concat()) }
    | RAW_OPEN text:$(RAW_TEXT*) RAW_CLOSE { format!("[{text}]") }
    | "(" values:value ** "," ")"       { format!("({})", values.join(",")) }
    | "{" NEWLINE? body:statement* "}"  { format!("{{{}}}", body.join(";")) };

part: String = text:TEXT { text.to_owned() } | "${" value:value NEWLINE? "}" { value.to_uppercase() };

#[mode(page)]
pub template: Vec<&'input str> = (WORDS | VARIABLE)+ NEWLINE;
