#![lookahed = 2]
#![backend = "tables"]
#![max_depth = 0]
#[name] a =
    | #[lef(1)] "x"
    | #[tree] "y"
    | "z" #[prefer] "w"
    | #[recover] ";" { }
    | (#[left(1)] "v");
