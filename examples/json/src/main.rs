fn main() {
    let s = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    match json::parse_value(&s) {
        Ok(v) => println!("{v:?}"),
        Err(e) => println!("{}", e.render(&s, "x")),
    }
}
mod value;
mod json {
    llgen_runtime::include_grammar!("json");
}
