#![language]
grammar<T>(value: &T);
namespace type;
pub a = #[scope(name)] #[refers(type)] name:"a";
