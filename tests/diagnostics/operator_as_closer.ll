skip " ";
pub e = #[left(1)] e ">" e | #[left(1)] e "<" e | "<" e ">" | #[left(2)] e e | "n";
