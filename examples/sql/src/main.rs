//! Prints SELECT statements as they were understood: `cargo run -p sql -- examples/sql/sample.sql`.

mod print;
#[cfg(test)]
mod tests;

mod parser {
    llgen_runtime::include_grammar!("select");
}

fn understood(script: &str) -> Result<String, llgen_runtime::Error> {
    Ok(parser::parse_script(script)?.selects.iter().map(|select| format!("{select};\n")).collect())
}

fn main() -> std::process::ExitCode {
    example_common::run("sql FILE", |input| input.report(understood(&input.text)))
}
