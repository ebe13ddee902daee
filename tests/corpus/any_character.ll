use llgen_runtime::Spanned;
pub characters: Vec<Spanned<&str>> = (@r"(?s).")*;
