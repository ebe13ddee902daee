//! Generating, `check` and `parse`, as the command gives them.

mod choices;
mod classes;
mod corpus;
mod fix;
mod fmt;
mod formatter;
mod import;
mod manual;
mod names;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

struct Run {
    status: i32,
    out: String,
    err: String,
}

/// A directory with the grammar in `g.ll`.
fn directory(name: &str, grammar: &str) -> PathBuf {
    let directory = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("command").join(name);
    let _ = std::fs::remove_dir_all(&directory);
    std::fs::create_dir_all(&directory).unwrap();
    std::fs::write(directory.join("g.ll"), grammar).unwrap();
    directory
}

fn command(directory: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_llgen"));
    command.current_dir(directory).args(arguments).stdin(Stdio::null());
    command
}

fn llgen(directory: &Path, arguments: &[&str]) -> Run {
    let output = command(directory, arguments).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

const SUM: &str =
    r#"token N = r"[0-9]+"; skip r"\s+"; pub sum = sum "+" term | term; term = N | "(" sum ")";"#;

#[test]
fn verify_tells_whether_the_output_is_current() {
    let directory = &directory("verify", SUM);
    let verify = || llgen(directory, &["g.ll", "-o", "g.rs", "--verify"]).status;
    assert_eq!((verify(), directory.join("g.rs").exists()), (1, false));
    assert_eq!((llgen(directory, &["g.ll", "-o", "g.rs"]).status, verify()), (0, 0));
    assert_eq!(std::fs::read_to_string(directory.join("g.rs")).unwrap(), llgen(directory, &["./g.ll"]).out);
    assert_eq!(llgen(directory, &["g.ll", "-o", "g.rs", "--verify", "--backend", "table"]).status, 1);
}

#[test]
fn a_refused_grammar_leaves_the_output_as_it_was() {
    let directory = &directory("refused", "a = b;");
    std::fs::write(directory.join("g.rs"), "old").unwrap();
    let run = llgen(directory, &["g.ll", "-o", "g.rs"]);
    assert_eq!((run.status, run.out.as_str()), (1, ""));
    assert!(run.err.starts_with("error[E101]") && !run.err.contains('\x1b'));
    assert_eq!(std::fs::read_to_string(directory.join("g.rs")).unwrap(), "old");
}

#[test]
fn bad_usage_and_failed_io_give_status_2() {
    let directory = &directory("io", SUM);
    let commands: [&[&str]; 8] = [
        &["missing.ll"],
        &["check", "missing.ll"],
        &["parse", "g.ll", "missing.txt"],
        &["parse", "g.ll", "--rule", "trem"],
        &["g.ll", "-o", "no/such/g.rs"],
        &["g.ll", "-o", "."],
        &["g.ll", "-k", "17"],
        &["g.ll", "--verify"],
    ];
    for arguments in commands {
        let run = llgen(directory, arguments);
        assert_eq!((run.status, run.err.starts_with("error")), (2, true), "{arguments:?}: {}", run.err);
    }
}

#[test]
fn a_closed_pipe_is_no_failure_but_a_full_disk_is() {
    let directory = &directory("pipe", SUM);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = command(directory, &["g.ll"]).stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &b""[..]));
    if let Ok(full) = std::fs::File::options().write(true).open("/dev/full") {
        assert_eq!(command(directory, &["g.ll"]).stdout(full).output().unwrap().status.code(), Some(2));
    }
}

#[test]
fn parse_prints_the_tree_as_written() {
    let directory = &directory("tree", SUM);
    let tree = "sum\n  sum\n    term\n      N \"1\"\n  \"+\"\n  term\n    N \"2\"\n";
    assert_eq!(llgen(directory, &["parse", "g.ll", "--text", "1 + 2"]).out, tree);
    assert_eq!(
        llgen(directory, &["parse", "g.ll", "--text", "7", "--rule", "term"]).out,
        "term\n  N \"7\"\n"
    );
    assert_eq!(
        llgen(directory, &["parse", "g.ll", "--text", "1\n +", "--tokens"]).out,
        "1:1     N \"1\"\n2:2     \"+\"\n"
    );

    let json: serde_json::Value = serde_json::from_str(
        &llgen(directory, &["parse", "g.ll", "--text", "1+(2)", "--format", "json"]).out,
    )
    .unwrap();
    let term = &json["tree"]["children"][2];
    assert_eq!((&term["rule"], &term["alternative"], &term["start"]), (&"term".into(), &4.into(), &2.into()));
    assert_eq!(
        term["children"][2],
        serde_json::json!({ "token": "\")\"", "text": ")", "start": 4, "end": 5 })
    );
}

#[test]
fn parse_rejects_as_a_generated_parser_does() {
    let directory = &directory("error", SUM);
    let utf16: Vec<u8> = "\u{feff}1 +\r\n(2 3".encode_utf16().flat_map(u16::to_le_bytes).collect();
    std::fs::write(directory.join("in put.txt"), utf16).unwrap();
    let run = llgen(directory, &["parse", "g.ll", "in put.txt"]);
    assert_eq!((run.status, run.out.as_str()), (1, ""));
    assert_eq!(
        run.err,
        "error: expected `)` or `+`, found `3`\n --> in put.txt:2:4\n  |\n2 | (2 3\n  |    ^\n"
    );

    let json: serde_json::Value =
        serde_json::from_str(&llgen(directory, &["parse", "g.ll", "--text", "", "--format", "json"]).out)
            .unwrap();
    assert_eq!(
        (&json["error"]["kind"], &json["error"]["expected"]),
        (&"unexpected-end".into(), &serde_json::json!(["`(`", "N"]))
    );

    std::fs::write(directory.join("legacy.txt"), b"1\n+ \xe9").unwrap();
    assert!(
        llgen(directory, &["parse", "g.ll", "legacy.txt"])
            .err
            .starts_with("error: legacy.txt:2:3: byte 0xE9 is not UTF-8")
    );
}

#[test]
fn parse_says_when_rust_code_has_a_say() {
    let grammar = r#"#[extend(rest)] token RAW = "r"; a = "x" { fail()? } | if { go() } "y" | "z" RAW;"#;
    let directory = &directory("code", grammar);
    let run = |text: &str| llgen(directory, &["parse", "g.ll", "--text", text]);
    assert_eq!((run("x").status, run("x").err.contains("actions are not run")), (0, true));
    for text in ["y", "zr"] {
        assert_eq!((run(text).status, run(text).err.contains("does not run Rust code")), (2, true), "{text}");
    }
    assert_eq!(run("xr").status, 2);
    assert_eq!(run("xxr").status, 1);
}

#[test]
fn check_sums_up_many_rewritings() {
    let rules: Vec<String> = (0..20).map(|n| format!("pub r{n} = r{n} \"a\" | \"b\";")).collect();
    let directory = &directory("summary", &rules.join("\n"));
    let summary = "LL(1)\nleft recursion turned into a loop: `r0`, `r1`, `r2` and 17 other rules\n`--verbose` lists them all\n";
    let out = llgen(directory, &["check", "g.ll"]).out;
    assert!(out.starts_with(summary), "{out}");
    assert_eq!(llgen(directory, &["check", "g.ll", "--verbose"]).out.matches("rewrote").count(), 20);
}

#[test]
fn each_use_of_a_parameterised_rule_has_its_own_labels() {
    let grammar = r#"#![tree] pub s = f<(x:"n")> f<(y:"n")>; f<T> = "(" T ")";"#;
    let run =
        llgen(&directory("labels", grammar), &["parse", "g.ll", "--text", "(n)(n)", "--format", "json"]);
    assert!(run.out.contains(r#""label":"x""#) && run.out.contains(r#""label":"y""#), "{}", run.out);
}

#[test]
fn an_imported_skip_is_kept_if_it_takes_more_cases() {
    let directory = &directory("skip-cases", r#"skip "rem"; import "more.ll"; pub s = w;"#);
    std::fs::write(directory.join("more.ll"), r#"#[case_insensitive] skip "rem"; w = "x";"#).unwrap();
    let run = llgen(directory, &["parse", "g.ll", "--text", "remREMx"]);
    assert_eq!(run.status, 0, "{}", run.err);
}

#[test]
fn only_a_value_that_is_text_may_be_printed_wrongly() {
    let warns = |ty: &str| {
        let grammar = format!(r#"#![ast(print)] token T: {ty} = r"[a-z]+" {{ f(text) }}; pub s = t:T;"#);
        llgen(&directory("print-types", &grammar), &["check", "g.ll"]).err.contains("W111")
    };
    assert_eq!(["Box<str>", "&'input str", "Instr", "Box<Instr>"].map(warns), [true, true, false, false]);
}

#[test]
fn a_standalone_parser_has_the_lalrpop_module_if_its_code_names_that() {
    let has_module = |action: &str| {
        let directory = directory("standalone-lalrpop", &format!(r#"pub s: usize = "a" {{ {action} }};"#));
        llgen(&directory, &["g.ll", "--standalone"]).out.contains("pub mod lalrpop")
    };
    assert_eq!(["llgen_runtime::lalrpop::start_or(span, 0)", "0"].map(has_module), [true, false]);
}
