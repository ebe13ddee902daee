llgen_macros::ll_grammar! {
    token NUMBER = r"[0-9]+";
    pub sum = NUMBER "+" NUMBRE;
}

fn main() {}
