token NAME = r"[a-z]+";
#[refers(type)]
namespace type = r"[0-9]";
namespace type;
#[open]
pub a =
    | "a" #[defines(tpye)] NAME
    | "b" #[path] NAME ++ "."
    | "c" #[refers(type)] #[path] NAME
    | "d" #[defines(type)] #[refers(type)] NAME
    | "e" #[defines(type)] ()
    | "f" #[scope] NAME
    | #[scope(nmae)] "g" #[defines(type)] name:NAME;
