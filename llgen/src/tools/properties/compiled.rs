//! Generates parsers, and compiles and runs them without optimisation.

use crate::front::grammar::{Backend, LookaheadLimit, Overrides};
use crate::front::syntax::Input;
use crate::pipeline::{Compiled, Session};
use crate::support::diagnostic::{Code, Problem};
use std::fmt::Write;
use std::path::Path;
use std::process::Command;

/// A grammar that llgen accepts, and its parser.
pub fn generated(text: &str, backend: Backend) -> Option<(Compiled, String)> {
    let overrides =
        Overrides { lookahead: Some(LookaheadLimit::Any), backend: Some(backend), ..Overrides::default() };
    let mut session = Session::default();
    let grammar =
        session.read(Input::Text { path: "random.ll".into(), text: text.to_owned() }, &overrides)?;
    let compiled = session.verify_with(grammar, |_, _, _, _| {});
    let is_derived =
        |problem: &Problem| matches!(problem.code, Code::DerivedName | Code::DerivedType | Code::Value);
    assert!(
        !session.report.clone().into_problems().iter().any(is_derived),
        "{}\n{text}",
        session.take_diagnostics()
    );
    let Compiled { grammar, lexer, plan, .. } = compiled.as_ref()?;
    let job = crate::emit::Job {
        grammar,
        lexer: lexer.as_ref(),
        plan,
        states: None,
        sources: &session.sources,
        macro_input: &session.macro_input,
    };
    let source = crate::emit::text(&job, false).unwrap();
    Some((compiled?, source))
}

/// Compiles the modules against the runtime, without warnings, and runs their checks.
pub fn run(name: &str, helpers: &str, modules: &[String]) {
    let directory = std::env::temp_dir().join(format!("llgen-{name}-{}", std::process::id()));
    std::fs::create_dir_all(&directory).unwrap();
    let mut program = helpers.to_owned();
    let mut calls = String::new();
    for (number, module) in modules.iter().enumerate() {
        writeln!(program, "mod m{number} {{\n{module}}}").unwrap();
        write!(calls, "m{number}::check(); ").unwrap();
    }
    std::fs::write(directory.join("main.rs"), format!("{program}fn main() {{ {calls}}}")).unwrap();
    let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).join("../llgen-runtime/src/lib.rs");
    let succeeds = |command: &mut Command| {
        assert!(command.current_dir(&directory).status().unwrap().success(), "see {}", directory.display())
    };
    succeeds(
        Command::new("rustc")
            .args(["--edition=2024", "--crate-type=lib", "--crate-name=llgen_runtime"])
            .arg(runtime),
    );
    succeeds(Command::new("rustc").args([
        "--edition=2021",
        "-Dwarnings",
        "--extern=llgen_runtime=libllgen_runtime.rlib",
        "main.rs",
    ]));
    succeeds(&mut Command::new(directory.join("main")));
    std::fs::remove_dir_all(directory).unwrap();
}
