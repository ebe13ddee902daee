#![ast(print)]
token NAME = r"[a-z]+";
token STRING: String = r"'[^']*'" { text.trim_matches('\'').to_owned() };
token CALL = r"[A-Z]+(?=\()";
token REST = r"=.*";
skip " ";
skip DOC = r"#.*";
pub statement =
    | "if" expr then:statement #[prefer] otherwise:("else" statement)?
    | "doc" before:DOC* ";"? after:DOC* NAME
    | "use" what:("a" NAME | "b" CALL "(") bytes CALL REST;
expr = #[left(1)] left:expr "+" right:expr => Sum | STRING;
bytes: Vec<u8> = "bytes" { Vec::new() };
