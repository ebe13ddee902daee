//! A calculator whose grammar is inline: `cargo run -p calc -- '2 ^ -3 + 1'`. Without arguments it is a REPL.

use std::io::{self, BufRead, IsTerminal, Write};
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

fn main() -> io::Result<ExitCode> {
    let words: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let (mut output, prompts) = (io::stdout(), io::stdin().is_terminal());
    let is_right = if words.is_empty() {
        repl(io::stdin().lock(), &mut output, prompts)?
    } else {
        answer(&words.join(" "), "<arguments>", &mut output)?
    };
    Ok(if is_right { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Answers each expression, reading further lines while it is unfinished. Gives whether all were right.
fn repl(mut lines: impl BufRead, output: &mut impl Write, prompts: bool) -> io::Result<bool> {
    let (mut input, mut is_right) = (String::new(), true);
    loop {
        let is_blank = input.trim().is_empty();
        if prompts {
            write!(output, "{} ", if is_blank { ">" } else { "." })?;
            output.flush()?;
        }
        if lines.read_line(&mut input)? == 0 {
            return Ok((is_blank || answer(&input, "<input>", output)?) && is_right);
        }
        if !calc::parse_expr(&input).is_err_and(|error| error.is_incomplete()) {
            is_right &= answer(&std::mem::take(&mut input), "<input>", output)?;
        }
    }
}

fn answer(input: &str, name: &str, output: &mut impl Write) -> io::Result<bool> {
    match calc::parse_expr(input) {
        Ok(value) => writeln!(output, "{value}").map(|()| true),
        Err(error) => writeln!(io::stderr(), "{}", error.render(input, name)).map(|()| false),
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
    fn continues_unfinished_lines() {
        let run = |lines: &str| {
            let mut output = Vec::new();
            let is_right = super::repl(lines.as_bytes(), &mut output, true).unwrap();
            (String::from_utf8(output).unwrap(), is_right)
        };
        assert_eq!(run("(1 +\n2\n) * 3\n\n4"), ("> . . 9\n> > 4\n> ".to_owned(), true));
        assert_eq!(run("1 2\n3\n"), ("> > 3\n> ".to_owned(), false));
        assert_eq!(run("1 +\n"), ("> . ".to_owned(), false));
    }

    #[test]
    fn says_what_was_expected() {
        assert_eq!(
            parse_expr("1 + * 2").unwrap_err().to_string(),
            "1:5: expected `(`, `-` or NUMBER, found `*`"
        );
    }
}
