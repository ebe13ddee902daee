//! What Lua's own compiler says of a text.

use std::io::{self, Write};
use std::process::{Command, Stdio};

pub enum Verdict {
    Accepted,
    SyntaxError(String),
    /// It stopped at a check that is not about syntax, so it has not judged the rest.
    SetAside,
}

/// Parts of the messages about labels, `break`, attributes, `...` and limits of size.
const OTHER_CHECKS: [&str; 12] = [
    "no visible label",
    "already defined on line",
    "jumps into the scope of local",
    "break outside",
    "unknown attribute",
    "attempt to assign to const variable",
    "multiple to-be-closed variables",
    "outside a vararg function",
    "(limit is ",
    "too many registers",
    "control structure too long",
    "C stack overflow",
];

pub fn judge(text: &str) -> io::Result<Verdict> {
    let mut command = Command::new("luac5.4");
    command.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut luac =
        command.spawn().map_err(|error| io::Error::other(format!("cannot run luac5.4: {error}")))?;
    // Lua's file loader drops any first line that starts with `#`. Only a `#!` line is meant that way here.
    let guard = if text.starts_with("#!") { "" } else { " " };
    match luac.stdin.take().map_or(Ok(()), |mut input| write!(input, "{guard}{text}")) {
        // It stops reading at the first error.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => return Err(error),
        _ => {}
    }
    let output = luac.wait_with_output()?;
    let message = String::from_utf8_lossy(&output.stderr).trim().to_owned();
    // What follows `near` is quoted from the input.
    let reason = message.split(" near ").next().unwrap_or_default();
    match output.status.code() {
        Some(0) => Ok(Verdict::Accepted),
        Some(1) if OTHER_CHECKS.iter().any(|check| reason.contains(check)) => Ok(Verdict::SetAside),
        Some(1) => Ok(Verdict::SyntaxError(message)),
        _ => Err(io::Error::other(format!("luac5.4 failed: {}", output.status))),
    }
}
