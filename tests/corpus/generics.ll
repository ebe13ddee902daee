// `>>` closes two lists of type arguments and is also an operator: it is two tokens, with no space between.
token NAME = r"[A-Za-z]+";
skip " ";

pub type: String = name:NAME arguments:("<" type ++ "," ">")? { format!("{name}{arguments:?}") };

pub expr: String =
    | #[left(1)] a:expr ">" b:expr   { format!("({a} > {b})") }
    | #[left(2)] a:expr shift b:expr { format!("({a} >> {b})") }
    | name:NAME                      { name.to_owned() };

shift = ">" ">" { if span.end - span.start > 2 { Err("write `>>` without a space")? } };
