llgen_macros::ll_grammar! {
    skip " ";
    pub stmt =
        | "if" stmt "else" stmt
        | "if" stmt
        | "x";
}

fn main() {}
