//! Checks Python files, and prints all their syntax errors: `cargo run -p python -- examples/python/sample.py`.
//!
//! With `--tree` it prints the lossless tree of one file.

use example_common::Input;
use std::ffi::OsString;
use std::process::ExitCode;

const USAGE: &str = "python FILE... | python --tree FILE";

fn main() -> ExitCode {
    match &std::env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [flag] if flag == "-h" || flag == "--help" => example_common::print(format_args!("usage: {USAGE}")),
        [flag, path] if flag == "--tree" => with_file(path, print_tree),
        paths if paths.is_empty() || paths.iter().any(|path| path == "--tree") => {
            example_common::bad_usage(USAGE)
        }
        paths => {
            let failures =
                paths.iter().map(|path| with_file(path, check)).filter(|status| *status != ExitCode::SUCCESS);
            // A file that cannot be read outweighs one that is rejected.
            failures.max_by_key(|status| *status != ExitCode::from(1)).unwrap_or(ExitCode::SUCCESS)
        }
    }
}

fn with_file(path: &OsString, command: fn(&Input) -> ExitCode) -> ExitCode {
    Input::read(path.as_ref()).map_or_else(|status| status, |input| command(&input))
}

fn check(input: &Input) -> ExitCode {
    // Only `tree_module` goes on after an error.
    match python::parse_module(&input.text) {
        Ok(_) => ExitCode::SUCCESS,
        Err(_) => input.report_all(None::<&str>, &python::tree_module(&input.text).1),
    }
}

fn print_tree(input: &Input) -> ExitCode {
    let (tree, errors) = python::tree_module(&input.text);
    input.report_all(Some(tree), &errors)
}
