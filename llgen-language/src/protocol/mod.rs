//! The Language Server Protocol, for any service.
//!
//! One thread reads the messages and keeps the open documents. It analyses nothing, so it can always take a
//! cancellation or see that the client has gone. A `Service` does the work on other threads, each time on the
//! documents as they were when it was asked.

pub mod background;
pub mod capabilities;
pub mod client;
mod dispatch;
pub mod documents;
pub mod outline;
pub mod positions;
mod transport;
pub mod uri;

use capabilities::Capabilities;
use client::{Client, Request};
use documents::Documents;
use serde_json::Value;
use std::io;
use std::sync::Arc;
use std::time::Duration;

/// How often files are read again. Unlike the client's notice of a change, this works in every editor.
pub const POLL_INTERVAL: Duration = Duration::from_millis(500);

/// What differs between servers. No method may take long.
pub trait Service {
    /// The `serverInfo` of the protocol.
    fn about(&self) -> Value;
    /// What the server offers to this client.
    fn capabilities(&self, client: &Capabilities) -> Value;
    fn documents_changed(&self, documents: &Documents);
    fn request(&self, request: Request, documents: &Documents);
}

/// Serves on standard input and output, and then ends the process. It returns only if it cannot start.
pub fn serve<S: Service>(
    start: impl FnOnce(Arc<Client>) -> io::Result<S>,
) -> io::Result<std::convert::Infallible> {
    let client = Client::new(transport::Output::start()?);
    let service = start(client.clone())?;
    let is_orderly = dispatch::run(&mut io::stdin().lock(), &client, &service);
    client.close();
    // Returning from `main` would flush standard output, and so wait for a client that may never read it.
    std::process::exit(if is_orderly { 0 } else { 1 })
}
