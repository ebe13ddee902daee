llgen_macros::ll_grammar! {
    pub one: u8 = "1" => { 1 };
}

fn main() {}
