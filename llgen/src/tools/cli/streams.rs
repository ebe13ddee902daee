//! The standard output and standard error of the process, with a line of progress on a terminal.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::time::{Duration, Instant};

/// A run shows its progress after so long, and then so often.
const PATIENCE: Duration = Duration::from_millis(500);
const FRAME: Duration = Duration::from_millis(100);

pub struct Streams {
    out: BufWriter<Stdout>,
    /// The first error in writing, after which nothing more is written.
    broken: Option<io::Error>,
    /// Whether results go to a terminal.
    pub is_terminal: bool,
    /// Whether messages may have colours.
    pub is_coloured: bool,
    started: Instant,
    /// When the line of progress that is on the screen was drawn.
    progress_drawn: Option<Instant>,
}

impl Streams {
    pub fn new() -> Self {
        let allows_colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        Self {
            out: BufWriter::new(io::stdout()),
            broken: None,
            is_terminal: io::stdout().is_terminal(),
            is_coloured: io::stderr().is_terminal() && allows_colour,
            started: Instant::now(),
            progress_drawn: None,
        }
    }

    pub fn write(&mut self, bytes: &[u8]) {
        if self.broken.is_none() {
            if self.is_terminal {
                self.clear_progress();
            }
            self.broken = self.out.write_all(bytes).err();
        }
    }

    /// A failure is ignored, since there is nowhere left to report it.
    pub fn say(&mut self, line: &str) {
        // On a terminal, a note about a result comes after it.
        self.settle();
        let _ = writeln!(io::stderr(), "{line}");
    }

    pub fn progress(&mut self, done: usize, total: usize) {
        let is_due =
            self.progress_drawn.map_or(self.started.elapsed() > PATIENCE, |drawn| drawn.elapsed() > FRAME);
        if is_due && io::stderr().is_terminal() {
            self.flush();
            let _ = write!(io::stderr(), "\r{done} of {total} files");
            self.progress_drawn = Some(Instant::now());
        }
    }

    /// Why the results could not all be written. A reader that has seen enough, such as `head`, is no failure.
    pub fn failure(&mut self) -> Option<&io::Error> {
        self.settle();
        self.broken.as_ref().filter(|error| error.kind() != io::ErrorKind::BrokenPipe)
    }

    fn settle(&mut self) {
        self.clear_progress();
        self.flush();
    }

    fn clear_progress(&mut self) {
        if self.progress_drawn.take().is_some() {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }

    fn flush(&mut self) {
        if self.broken.is_none() {
            self.broken = self.out.flush().err();
        }
    }
}
