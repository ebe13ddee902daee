//! The Language Server Protocol around the functions of `editor`.
//!
//! One thread reads the messages and keeps the open documents. It analyses nothing, so it can always take a
//! cancellation or see that the client has gone. A `Service` does the work on other threads, each time on the
//! documents as they were when it was asked.

mod background;
mod capabilities;
mod client;
mod dispatch;
mod documents;
mod grammar;
mod language;
mod outline;
mod positions;
mod transport;
mod uri;

use capabilities::Capabilities;
use client::{Client, Request};
use documents::Documents;
use serde_json::Value;
use std::io;
use std::path::Path;
use std::time::Duration;

/// How often grammar files are read again. Unlike the client's notice of a change, this works in every editor.
const POLL_INTERVAL: Duration = Duration::from_millis(500);

/// What differs between the two servers. No method may take long.
trait Service {
    /// What the server offers to this client.
    fn capabilities(&self, client: &Capabilities) -> Value;
    fn documents_changed(&self, documents: &Documents);
    fn request(&self, request: Request, documents: &Documents);
}

/// Serves the language of `grammar`, or without one `.ll` files. Tells whether the client shut the server down.
pub fn serve(grammar: Option<&Path>) -> io::Result<bool> {
    let client = Client::new(transport::Output::start()?);
    let service: Box<dyn Service> = match grammar {
        None => Box::new(grammar::GrammarService::start(client.clone())?),
        Some(path) => Box::new(language::LanguageService::start(path, client.clone())?),
    };
    let is_orderly = dispatch::run(&mut io::stdin().lock(), &client, &*service);
    client.close();
    Ok(is_orderly)
}
