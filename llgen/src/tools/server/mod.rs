//! The command's two language servers. The protocol, and all that is asked about the user's language, are in the crate
//! `llgen-language`.

mod grammar;
mod language;

use llgen_language::__private::{
    POLL_INTERVAL, Service, background, capabilities, client, documents, outline, positions, uri,
};
use serde_json::{Value, json};
use std::io;
use std::path::Path;

/// Serves the language of `grammar`, or without one `.ll` files. It returns only if it cannot start.
pub fn serve(grammar: Option<&Path>) -> io::Error {
    let Err(error) = match grammar {
        None => llgen_language::__private::serve(grammar::GrammarService::start),
        Some(path) => {
            llgen_language::__private::serve(|client| language::LanguageService::start(path, client))
        }
    };
    error
}

fn about() -> Value {
    json!({ "name": "llgen", "version": env!("CARGO_PKG_VERSION") })
}
