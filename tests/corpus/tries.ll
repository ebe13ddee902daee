// `#[try]` on alternatives, operators, options and repetitions.
#![tree]

token NAME = r"[a-z]+";
token NUMBER = r"[0-9]+";
skip r"\s+";

pub arrow: String =
    | #[try] #[prec(0)] "(" names:NAME ** "," ")" "=>" body:arrow { format!("fn({}: {body})", names.join(" ")) }
    | "(" items:arrow ++ "," ")" { format!("tuple({})", items.join(" ")) }
    | name:NAME                  { name.to_owned() };

pub program: Vec<&str> = statement*;
statement: &str = #[try] type NAME ";" { "declaration" } | place ";" { "expression" } | #[recover] { "error" };
type = NAME | type "." NAME | type "[" "]";
place = NAME | place "." NAME | place "[" place "]";

pub cast: String =
    | #[try] #[prec(2)] "(" name:NAME ")" value:cast { format!("cast({name} {value})") }
    | #[prec(2)] "-" value:cast                      { format!("neg({value})") }
    | #[left(1)] a:cast "-" b:cast                   { format!("sub({a} {b})") }
    | "(" cast ")"
    | name:NAME                                      { name.to_owned() };

pub signed: String =
    | #[try] number:literal         { format!("literal({number})") }
    | sign:("+" | "-") value:signed { format!("{sign}({value})") }
    | name:NAME                     { name.to_owned() };
literal: i32 = minus:"-"? digits:NUMBER { digits.parse::<i32>()? * if minus.is_some() { -1 } else { 1 } };

pub generic: String =
    | #[try] #[prec(2)] callee:generic "<" types:argument ++ "," ">" "(" ")"
                                         { format!("call({callee} {})", types.len()) }
    | #[left(1)] a:generic "<" b:generic { format!("less({a} {b})") }
    | name:NAME                          { name.to_owned() };
argument = NAME ("<" argument ">")?;

pub labelled: (bool, usize, u8) =
    label:(#[try] group ":")? more:(#[try] group "=")* last:byte { (label.is_some(), more.len(), last) };
group = "(" group* NUMBER? ")";
byte: u8 = "(" byte ")" | digits:NUMBER { digits.parse()? };

pub guarded: &str = #[try] "(" keyword ")" "!" { "keyword" } | "(" group* NAME ")" "!" { "name" };
keyword = group* (if { peek(0) == "self" } NAME);
