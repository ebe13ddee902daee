token NAME = r"[a-z]+";
skip " ";
namespace type;
namespace variable;
namespace unused;
pub a =
    | "a" #[refers(type)] #[path] NAME ++ "."
    | #[scope] "let" #[binds(variable)] NAME "in" a;
