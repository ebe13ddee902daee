// Parameters with generics and lifetimes, and predicates.
#![tree]
use crate::context::Scope;
grammar<'a, T: Clone, const N: usize>(scope: &mut Scope<'a, T>, marks: [char; N], show: &impl Fn(&str) -> String) where T: Default;

token NAME = r"[a-z]+";
skip " ";

pub program: Vec<String> = (statement ";")*;
statement: String =
    | "type" name:NAME    { scope.types.push(name.to_owned()); show(name) }
    | declaration
    | factors:NAME ++ "*" { format!("product of {}", factors.len()) }
    | if { peek(1) == peek(2) && peek(40).is_empty() } "!" NAME NAME { "twins".to_owned() }
    | "#" names:(if { peek(0) != scope.stop } NAME)* last:NAME { format!("{names:?} {last}") }
    | #[recover]          { marks.iter().collect() };
declaration: String = ty:type_name "*"* name:NAME { format!("{name} of {ty}") };
type_name: &str = if { scope.types.iter().any(|known| known == peek(0)) } NAME;
pub value: T = "?" { scope.value.clone() };
