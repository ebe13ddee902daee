//! Prints a Lua file as it was understood, and all its syntax errors: `cargo run -p lua -- examples/lua/sample.lua`.
//!
//! With `--tree` it prints the lossless tree.

use example_common::Input;
use std::process::ExitCode;

fn main() -> ExitCode {
    match &std::env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [flag, path] if flag == "--tree" => match Input::read(path.as_ref()) {
            Ok(input) => {
                let (tree, errors) = lua::tree_chunk(&input.text);
                input.report_all(Some(tree), &errors)
            }
            Err(status) => status,
        },
        _ => example_common::run("lua [--tree] FILE", |input| {
            let (block, errors) = lua::recover_chunk(&input.text);
            input.report_all(block, &errors)
        }),
    }
}
