// Grammars that need rewriting. Each action logs itself.
grammar(log: &mut Vec<String>);
token NAME: String = r"[a-z]" { log.push(text.to_owned()); text.to_owned() };
skip " ";

pub statement: String =
    | target:path "=" value:path         { log.push("assign".into()); format!("{target} = {value}") }
    | callee:@path "(" args:path* ")"
        { log.push("call".into()); format!("{}@{:?}{args:?}", callee.value, callee.span.range()) }
    | name:label ":"                     { log.push("label".into()); name };
path: String = a:path "." b:NAME { log.push("field".into()); format!("{a}.{b}") } | NAME;
label: String = name:NAME { log.push(format!("name@{:?}", span.range())); name };

pub indirect: String = b:other "A" { format!("({b}A)") } | "C" { "C".into() };
other: String = a:indirect "B" { format!("({a}B)") } | "D" { "D".into() };

pub optional: usize = inner:optional? "X" { inner.map_or(1, |count| count + 1) };

pub commas: (Vec<String>, String) = (path ",")* path;

pub context: u8 = "A" maybe "C" | "B" maybe "B" "C";
maybe: u8 = "B" { 1 } | () { 0 };

pub dangling: String =
    | #[prefer] "if" a:dangling "else" b:dangling { format!("(if {a} else {b})") }
    | "if" a:dangling                             { format!("(if {a})") }
    | NAME;
pub dangling_option: String =
    | "if" a:dangling_option b:(#[prefer] "else" dangling_option)? { format!("(if {a} {b:?})") }
    | NAME;

pub query: (&str, &str) = "select" word "from" word;
word: &str = "from" | "select" | r"[A-Z][a-z]+";
