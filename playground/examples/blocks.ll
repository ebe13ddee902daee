// The lexer makes NEWLINE, INDENT and DEDENT from the layout.
#![ast]
#![indentation(brackets = "()")]

token NAME = r"[a-z_]+";
token NUMBER = r"[0-9]+";
skip r"\s+";
skip r"#[^\r\n]*";

pub program = body:statement*;

#[name = "a statement"]
statement =
    | name:NAME "=" value:expr NEWLINE => Assign
    | "print" value:expr NEWLINE       => Print
    | "while" test:expr body:block     => While
    | "if" test:expr body:block        => If;

block = ":" NEWLINE INDENT body:statement+ DEDENT;

#[name = "an expression"]
expr =
    | #[nonassoc(1)] left:expr op:("==" | "<") right:expr => Comparison
    | #[left(2)]     left:expr op:("+" | "-") right:expr  => Sum
    | "(" expr ")"
    | NAME
    | NUMBER;
