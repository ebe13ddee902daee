//! The commands that show a grammar, run as a user runs them.

mod ast;
mod controls;
mod doc;
mod highlight;
mod parse;
mod sample;
mod textbook;
mod tokens;
mod transform;
mod usage;

use serde_json::Value;
use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    #[track_caller]
    fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    fn fails(self, status: i32, message: &str) {
        assert!(self.status == status && self.err.contains(message), "{}: {}", self.status, self.err);
    }

    #[track_caller]
    fn json(self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {}{}", self.out, self.err))
    }
}

fn llgen(arguments: &[&str]) -> Run {
    let output = Command::new(env!("CARGO_BIN_EXE_llgen")).args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

/// A grammar in a temporary file.
struct Grammar(PathBuf);

impl Grammar {
    fn new(text: &str) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("workbench-{}-{}.ll", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::write(&path, text).unwrap();
        Self(path)
    }

    /// `S=aS|ε A=b`: capitals are rules, and other characters are tokens.
    fn short(text: &str) -> Self {
        let symbol = |c: char| match c {
            'A'..='Z' | '|' | '=' => format!("{c} "),
            'ε' => "() ".to_owned(),
            ' ' => ";\n".to_owned(),
            _ => format!("\"{c}\" "),
        };
        Self::new(&(text.chars().map(symbol).collect::<String>() + ";"))
    }

    fn path(&self) -> &str {
        self.0.to_str().unwrap()
    }

    /// The grammar's path goes after the first word of `command`.
    fn run(&self, command: &str) -> Run {
        self.run_with(command, &[])
    }

    fn parse(&self, flags: &str, text: &str) -> Run {
        self.run_with(&format!("parse {flags}"), &["--text", text])
    }

    fn run_with(&self, command: &str, more: &[&str]) -> Run {
        let words: Vec<&str> = command.split_whitespace().collect();
        llgen(&[&words[..1], &[self.path()], &words[1..], more].concat())
    }

    fn transformed(&self, steps: &str) -> Self {
        Self::new(&self.run(&format!("transform {steps}")).ok())
    }
}

impl Drop for Grammar {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(&self.0);
    }
}

const CALC: &str = r#"
token NUMBER: f64 = r"[0-9]+(\.[0-9]+)?" { text.parse()? };
skip r"\s+";
pub expr: f64 =
    | #[nonassoc(1)] a:expr "<" b:expr { b - a }
    | #[left(2)] a:expr "+" b:expr { a + b }
    | #[left(3)] a:expr "*" b:expr { a * b }
    | "[" all:expr ** "," "]" { all.iter().sum() }
    | NUMBER;
"#;

const MODES: &str = r#"
#![case_insensitive]
pattern LETTER = r"[a-zé]";
skip r"[ \n]+";
#[push(text)] token OPEN = "<<";
#[case_sensitive] token LOUD = "END";
mode text {
    #[pop] token CLOSE = ">>";
    token INNER_COMMA = ",";
    token TEXT = r"[^>,]+";
}
token COMMA = ",";
pub items = list<item>;
list<T> = T ++ ",";
unused = "while" r"0x[0-9]+";
item = r"a+" | "end" | LOUD | "let" r"(?&LETTER)+" | OPEN list<TEXT> CLOSE | r#if;
r#if = "if" r"[0-9x]+";
"#;
