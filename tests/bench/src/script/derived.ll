// The language of grammar.ll, with derived types.

#![ast(derive(PartialEq))]

token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
token NUMBER = r"[0-9]+(\.[0-9]+)?";
token STRING = r#""([^"\\\n]|\\.)*""#;
skip r"[ \t\r\n]+";
skip r"#[^\n]*";

pub block = statements:stmt*;

stmt =
    | "module" NAME block "end"
    | "import" NAME alias:("as" NAME)? ";"
    | "const" NAME "=" expr ";"
    | "var" NAME ("=" expr)? ";"
    | "struct" NAME fields:NAME ** "," "end"
    | "enum" NAME cases:NAME ** "," "end"
    | "func" NAME "(" parameters:NAME ** "," ")" block "end"
    | "if" arms:(expr "then" block) ++ "elif" ("else" block)? "end"
    | "while" expr "do" block "end"
    | "for" NAME "in" expr "do" block "end"
    | "repeat" block "until" expr ";"
    | "match" expr arms:("case" expr "then" block)* ("default" block)? "end"
    | "try" block "catch" NAME handler:block last:("finally" block)? "end"
    | "throw" expr ";"
    | "return" expr? ";"
    | "break" ";"
    | "continue" ";"
    | target:expr "=" value:expr ";" => Assign
    | expr ";";

expr =
    | #[left(1)]  left:expr op:"or" right:expr              => Binary
    | #[left(2)]  left:expr op:"and" right:expr             => Binary
    | #[left(4)]  left:expr op:("==" | "!=" | "<" | ">" | "is") right:expr => Binary
    | #[left(5)]  left:expr op:"|" right:expr               => Binary
    | #[left(6)]  left:expr op:"^" right:expr               => Binary
    | #[left(7)]  left:expr op:"&" right:expr               => Binary
    | #[left(8)]  left:expr op:("<<" | ">>") right:expr     => Binary
    | #[left(9)]  left:expr op:("+" | "-") right:expr       => Binary
    | #[left(10)] left:expr op:("*" | "/" | "%") right:expr => Binary
    | #[prec(3)]  op:"not" expr                             => Unary
    | #[prec(11)] op:"-" expr                               => Unary
    | #[prec(12)] expr "." NAME                             => Field
    | #[prec(12)] expr "[" index:expr "]"                   => Index
    | #[prec(12)] expr "(" arguments:expr ** "," ")"        => Call
    | "new" NAME "(" arguments:expr ** "," ")"
    | "[" items:expr ** "," "]"                             => List
    | "(" expr ")"
    | "nil" | "true" | "false" | NAME | NUMBER | STRING;
