// A derived tree that prints itself: every kind of operator, field and value.
#![ast(owned, print, derive(Clone, PartialEq))]
#![indentation(brackets = "()")]

token NAME = r"[a-z]+";
token NUMBER: u32 = r"[0-9]+(\.[a-z])?" { text.parse()? };
#[print(crate::printing::quoted)]
token STRING: String = r"'[^']*'" { text.trim_matches('\'').to_owned() };
#[push(template)]
token OPEN = "`";
#[pop]
token OUT = "}";
skip r"\s+";
skip DOC = r"#.*";

mode template {
    token TEXT = r"[^`{]+";
    #[push(main)]
    token INTO = "{";
    #[pop]
    token CLOSE = "`";
}

commas<T> = T ++ "," ","?;
word: &str = NAME | "on";
#[print(crate::printing::switch)]
switch: bool = "yes" { true } | "no" { false };

pub file = statements:statement*;

statement =
    | docs:DOC* "let" mutable:"mut"? name:@word order? "=" value:expr NEWLINE => Let
    | "if" test:expr ":" NEWLINE INDENT body:statement+ DEDENT
    | "set" pairs:(NAME ("=" | ":") switch) ** "," _:("as" NAME)+ NEWLINE
    | "go" "--" path:$(NAME ("." NAME)*) NEWLINE
    | #[recover];

order = "asc" | "desc";

expr =
    | #[right(1)]    test:expr "?" then:expr ":" otherwise:expr    => Choice
    | #[left(2)]     left:expr op:"and" right:expr                 => Binary
    | #[prec(3)]     op:"not" operand:expr                         => Unary
    | #[nonassoc(4)] left:expr op:("<" | "==") right:expr          => Binary
    | #[nonassoc(4)] value:expr "between" low:expr "and" high:expr => Between
    | #[prec(4)]     value:expr "is" "null"                        => IsNull
    | #[left(5)]     left:expr op:("+" | "-") right:expr           => Binary
    | #[left(6)]     left:expr op:"*" right:expr                   => Binary
    | #[prec(7)]     op:"-" operand:expr                           => Unary
    | #[right(8)]    left:expr op:"^" right:expr                   => Binary
    | #[prec(9)]     value:expr "." field:NAME                     => Field
    | call
    | "(" expr ")"
    | _:OPEN head:TEXT? parts:(_:INTO expr _:OUT TEXT?)* _:CLOSE   => Template
    | NAME
    | NUMBER
    | STRING;

call = #[prec(9)] callee:expr "(" arguments:commas<expr>? ")";
