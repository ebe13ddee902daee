// Every way for a derived tree to get deep.

#![ast(derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash))]

token NAME = r"[a-z]";

pub left = left "+" NAME => Add | NAME;
pub right = NAME next:("^" right)?;
pub wrapped = "!" inner:(NAME @through<wrapped>)? => Wrap;
through<T>: Option<T> = T?;
pub layers = "(" layers ")" => Nested | chain;
chain = chain "." NAME => Field | chain "[" layers "]" => Index | NAME;
pub list = items:left ** ",";

pub wide =
    | #[prec(1)] wide "?" => Try
    | NAME
    | "k0" "(" a:wide "," b:wide? "," c:NAME* "," d:NAME "," e:(NAME NAME)? ")"
    | "k1" "(" a:wide "," b:wide? "," c:NAME* "," d:NAME "," e:(NAME NAME)? ")"
    | "k2" "(" a:wide "," b:wide? "," c:NAME* "," d:NAME "," e:(NAME NAME)? ")"
    | "k3" "(" a:wide "," b:wide? "," c:NAME* "," d:NAME "," e:(NAME NAME)? ")"
    | "k4" "(" a:wide "," b:wide? "," c:NAME* "," d:NAME "," e:(NAME NAME)? ")"
    | "k5" "(" a:wide "," b:wide? "," c:NAME* "," d:NAME "," e:(NAME NAME)? ")"
    | "k6" "(" a:wide "," b:wide? "," c:NAME* "," d:NAME "," e:(NAME NAME)? ")"
    | "k7" "(" a:wide "," b:wide? "," c:NAME* "," d:NAME "," e:(NAME NAME)? ")"
    | "k8" "(" a:wide "," b:wide? "," c:NAME* "," d:NAME "," e:(NAME NAME)? ")"
    | "k9" "(" a:wide "," b:wide? "," c:NAME* "," d:NAME "," e:(NAME NAME)? ")"
    | "k10" "(" a:wide "," b:wide? "," c:NAME* "," d:NAME "," e:(NAME NAME)? ")"
    | "k11" "(" a:wide "," b:wide? "," c:NAME* "," d:NAME "," e:(NAME NAME)? ")";
