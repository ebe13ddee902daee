#![deny(deprecated)]
llgen_macros::ll_grammar! {
    pub used = "x";
    unused = "y";
}

fn main() {}
