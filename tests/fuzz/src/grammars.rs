//! Any text as a grammar.

use llgen::{Backend, Generator};

/// Both back ends give a parser that is Rust, or there are diagnostics that can be shown.
pub fn check_grammar(text: &str) {
    // An import would read whatever file the text names.
    if text.contains("import") {
        return;
    }
    match Generator::new().generate_str(text, "fuzz.ll") {
        Ok(generated) => {
            generated.warnings().to_string();
            check_source(text, generated.source());
            if !text.contains("states") {
                let table = Generator::new().backend(Backend::Table).generate_str(text, "fuzz.ll");
                check_source(text, table.unwrap().source());
            }
        }
        Err(diagnostics) => assert!(diagnostics.to_string().contains("error[E")),
    }
}

/// llgen passes the user's blocks on unread, so only a grammar without any has to give valid Rust.
fn check_source(grammar: &str, source: &str) {
    assert!(!source.contains("__llgen_") || grammar.contains("__llgen_"));
    if grammar.contains('{') {
        source.parse::<proc_macro2::TokenStream>().unwrap();
    } else {
        syn::parse_file(source).unwrap();
    }
}
