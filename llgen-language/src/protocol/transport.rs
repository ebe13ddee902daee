//! Messages on standard input and output, each after a header with its length.
//!
//! The crate `lsp-server` does this too, but ends at the first malformed message and cannot answer one.

use super::background;
use serde_json::Value;
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

/// How long a client may pause while it reads the last messages.
const PATIENCE: Duration = Duration::from_secs(3);
const CHUNK_BYTES: usize = 4_096;

pub struct Message {
    pub content: Value,
    /// Whether U+FFFD stands in it for something that is not Unicode.
    pub is_lossy: bool,
    /// Whether another message, which had no header, stood before it.
    pub follows_lost: bool,
}

/// The next message, or why it is malformed. `None` if the client has gone.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, String>> {
    let mut length = None;
    let mut has_header = false;
    let mut follows_lost = false;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() && has_header {
            break;
        }
        has_header |= !line.trim().is_empty();
        follows_lost |= line.contains('{');
        // After a wrong length, the rest of that message stands before the next header.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length else { return Some(Err("the header has no valid Content-Length".to_owned())) };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    let message = decode(&body).map(|(content, is_lossy)| Message { content, is_lossy, follows_lost });
    Some(message.map_err(|error| error.to_string()))
}

/// Editors send what their buffers hold: Neovim any bytes, and VS Code halves of surrogate pairs. Also tells whether
/// any of those were replaced.
fn decode(body: &[u8]) -> serde_json::Result<(Value, bool)> {
    if let Ok(content) = serde_json::from_slice(body) {
        return Ok((content, false));
    }
    let text = replace_lone_surrogates(&String::from_utf8_lossy(body));
    Ok((serde_json::from_str(&text)?, true))
}

fn replace_lone_surrogates(mut json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut replaced = String::new();
    while let Some(character) = json.chars().next() {
        let (kept, length) = match (unit(json), json.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (&json[..12], 12),
            (Some(0xD800..=0xDFFF), _) => ("\u{fffd}", 6),
            _ if json.starts_with(r"\\") => (r"\\", 2),
            _ => (&json[..character.len_utf8()], character.len_utf8()),
        };
        replaced.push_str(kept);
        json = &json[length..];
    }
    replaced
}

/// Writes on a thread of its own, so that a client which is slow to read stops no other work.
pub struct Output {
    /// `None` ends the thread.
    messages: Sender<Option<Value>>,
    /// A signal for each chunk that the client has taken, until the thread ends.
    progress: Mutex<Receiver<()>>,
}

impl Output {
    pub fn start() -> io::Result<Self> {
        let (messages, queue) = mpsc::channel();
        let (signal, progress) = mpsc::sync_channel(1);
        background::spawn(move || {
            while let Ok(Some(message)) = queue.recv() {
                // With nobody to answer, there is nothing left to do.
                write(&message, &signal).unwrap_or_else(|_| std::process::exit(1));
            }
        })?;
        Ok(Self { messages, progress: Mutex::new(progress) })
    }

    pub fn send(&self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let _ = self.messages.send(Some(message));
    }

    /// Waits until all that was sent is written, unless the client stops reading. Later messages are dropped, so that the
    /// process does not end in the middle of one.
    pub fn close(&self) {
        let _ = self.messages.send(None);
        let progress = self.progress.lock().unwrap_or_else(PoisonError::into_inner);
        while progress.recv_timeout(PATIENCE).is_ok() {}
    }
}

fn write(message: &Value, progress: &SyncSender<()>) -> io::Result<()> {
    let body = message.to_string();
    let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
    let mut output = io::stdout().lock();
    for chunk in frame.as_bytes().chunks(CHUNK_BYTES) {
        output.write_all(chunk)?;
        let _ = progress.try_send(());
    }
    output.flush()
}
