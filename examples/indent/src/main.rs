//! Prints an indented program with braces, and all its errors: `cargo run -p indent -- examples/indent/sample.txt`.

mod ast;

mod parser {
    llgen_runtime::include_grammar!("indent");
}

fn with_braces(source: &str) -> (Option<String>, Vec<llgen_runtime::Error>) {
    let (program, errors) = parser::recover_program(source);
    (program.map(|stmts| ast::Block(&stmts).to_string()), errors)
}

fn main() -> std::process::ExitCode {
    example_common::run("indent FILE", |input| {
        let (program, errors) = with_braces(&input.text);
        input.report_all(program, &errors)
    })
}

#[cfg(test)]
mod tests {
    use crate::{ast::Block, parser::parse_program, with_braces};

    fn parsed(source: &str) -> String {
        Block(&parse_program(source).unwrap()).to_string()
    }

    fn assert_recovers(source: &str, program: &str, messages: &[&str]) {
        let (value, errors) = with_braces(source);
        assert_eq!(errors.iter().map(ToString::to_string).collect::<Vec<_>>(), messages);
        assert_eq!(value.unwrap(), program);
    }

    #[test]
    fn indentation_decides_where_an_else_belongs() {
        assert_eq!(
            parsed("if a:\n if b:\n  x = 1\n else:\n  x = 2"),
            "{ if [a] { if [b] { x = [1]; } else { x = [2]; } } }"
        );
        assert_eq!(
            parsed("if a:\n if b:\n  x = 1\nelse:\n  x = 2"),
            "{ if [a] { if [b] { x = [1]; } } else { x = [2]; } }"
        );
    }

    #[test]
    fn blank_lines_and_comments_do_not_end_a_block() {
        let source = "\r\nwhile a:\r\n\tb = 1 # c\r\n\r\n# d\r\n\tprint (1 - 2) * 3 < 4\r\n  ";
        assert_eq!(parsed(source), "{ while [a] { b = [1]; print [1 2 - 3 * 4 <]; } }");
        assert_eq!(parsed(""), "{ }");
    }

    #[test]
    fn the_sample_is_the_same_with_recovery() {
        let source = include_str!("../sample.txt");
        assert_recovers(source, &parsed(source), &[]);
    }

    #[test]
    fn each_mistake_is_reported() {
        assert_recovers(
            "a = 1 + )\nb = 2\nc = 99999999999999999999\nprint b",
            "{ <error> b = [2]; <error> print [b]; }",
            &["1:9: expected an expression, found `)`", "3:5: number too large to fit in target type"],
        );
    }

    #[test]
    fn a_common_mistake_has_its_own_message() {
        assert_recovers(
            "a == 1\nprint (a +\n  1)",
            "{ <error> print [a 1 +]; }",
            &["1:1: an assignment has a single `=`"],
        );
    }

    #[test]
    fn wrong_indentation_is_one_error() {
        for (source, line) in
            [("if a:\nb = 1\nc = 2", 2), ("a = 1\n  b = 2\nc = 3", 2), ("if a:\n    b = 1\n  c = 2", 3)]
        {
            let lines: Vec<usize> = with_braces(source).1.iter().map(|error| error.line()).collect();
            assert_eq!(lines, [line], "{source}");
        }
    }
}
