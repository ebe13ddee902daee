#![plain_errors]

token NAME = r"[a-z]+";

pub list: usize = "[" names:NAME ** "," "]" { names.len() };
