//! Messages on standard input and output, each after a header with its length.
//!
//! The crate `lsp-server` does this too, but ends at the first malformed message and cannot answer one.

use super::background;
use serde_json::Value;
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

/// How long a client gets to read the last messages.
const LAST_CHANCE: Duration = Duration::from_secs(1);

/// The next message, or why it is malformed. `None` if the client has gone.
pub fn read(input: &mut impl BufRead) -> Option<Result<Value, String>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() && has_header {
            break;
        }
        has_header |= !line.trim().is_empty();
        // After a wrong length, the rest of that message stands before the next header.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length else { return Some(Err("the header has no valid Content-Length".to_owned())) };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    Some(serde_json::from_slice(&body).map_err(|error| error.to_string()))
}

/// Writes on a thread of its own, so that a client which is slow to read stops no other work.
pub struct Output(Sender<Order>);

enum Order {
    Write(Value),
    Confirm(Sender<()>),
}

impl Output {
    pub fn start() -> io::Result<Self> {
        let (sender, orders) = mpsc::channel();
        background::spawn(move || {
            for order in orders {
                match order {
                    // With nobody to answer, there is nothing left to do.
                    Order::Write(message) => write(&message).unwrap_or_else(|_| std::process::exit(1)),
                    Order::Confirm(waiting) => _ = waiting.send(()),
                }
            }
        })?;
        Ok(Self(sender))
    }

    pub fn send(&self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let _ = self.0.send(Order::Write(message));
    }

    /// Waits until all that was sent is written, but not for long.
    pub fn flush(&self) {
        let (waiting, confirmation) = mpsc::channel();
        let _ = self.0.send(Order::Confirm(waiting));
        let _ = confirmation.recv_timeout(LAST_CHANCE);
    }
}

fn write(message: &Value) -> io::Result<()> {
    let (body, mut output) = (message.to_string(), io::stdout().lock());
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
