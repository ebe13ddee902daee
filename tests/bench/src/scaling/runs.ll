// At each `x`, a scan reads to the end of the run, and fails there.
skip " ";

pub items: usize = counts:(run ";")* { counts.len() };
run: usize = items:item* { items.len() };
item: usize = #[try] "x"* "y" { 0 } | "x" { 1 };
