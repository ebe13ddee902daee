skip " ";
pub e = #[left(2)] e "+" e | #[left(3)] e "*" e | each | "x";
each = "for" e ":" e;
