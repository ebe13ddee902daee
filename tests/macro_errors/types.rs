llgen_macros::ll_grammar! {
    token NUMBER: u32 = r"[0-9]+" { text.parse()? };
    pub wrong_action: u32 = word:"x" { word };
    pub unknown_label: u32 = a:NUMBER { a + b };
    pub no_action: String = "(" NUMBER ")";
}

fn main() {}
