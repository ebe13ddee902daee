#[joins] skip r"\\\n";

pub line = "a" NEWLINE INDENT;
