// In the input, misspell a state or point at one,
// or press Ctrl-Space after `->`.
#![ast]

#[name = "a name"]
token NAME = r"[a-z][a-z0-9_]*";
skip r"\s+";
skip r"//.*";

#[highlight(type)]
namespace state;

pub file = #[line] machines:machine*;

/// Each machine has states of its own.
#[scope]
machine = "machine" name:NAME "{" #[line] states:state* "}";

state = "state" #[defines(state)] name:NAME "{" #[line] edge* "}";

edge = "on" event:NAME "->" #[refers(state)] target:NAME ";";
