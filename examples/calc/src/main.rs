//! A calculator whose grammar is inline: `cargo run -p calc -- '2 ^ -3 + 1'`.

use std::process::ExitCode;

mod calc {
    llgen_macros::ll_grammar! {
        token NUMBER: f64 = r"[0-9]+(\.[0-9]+)?" { text.parse()? };
        skip r"\s+";

        /// An arithmetic expression.
        pub expr: f64 =
            | #[left(1)]  a:expr "+" b:expr { a + b }
            | #[left(1)]  a:expr "-" b:expr { a - b }
            | #[left(2)]  a:expr "*" b:expr { a * b }
            | #[prec(3)]  "-" a:expr        { -a }
            | #[right(4)] a:expr "^" b:expr { a.powf(b) }
            | "(" expr ")"
            | NUMBER;
    }
}

fn main() -> ExitCode {
    let words: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let input = words.join(" ");
    match calc::parse_expr(&input) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render(&input, "<arguments>"));
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::calc::parse_expr;

    #[test]
    fn follows_precedence_and_associativity() {
        for (input, value) in [
            ("1 + 2 * 3", 7.0),
            ("8 - 2 - 1", 5.0),
            ("2 ^ 3 ^ 2", 512.0),
            ("2 ^ -3", 0.125),
            ("-2 ^ 2", -4.0),
        ] {
            assert_eq!(parse_expr(input).unwrap(), value, "{input}");
        }
    }

    #[test]
    fn says_what_was_expected() {
        assert_eq!(
            parse_expr("1 + * 2").unwrap_err().to_string(),
            "1:5: expected `(`, `-` or NUMBER, found `*`"
        );
    }
}
