//! The `llgen` command.

fn main() -> std::process::ExitCode {
    llgen::__private::main()
}
