//! A tool with each kind of function, all of which panic in a file that has the name `boom`.

use llgen_language::{Document, Error, Fix, Tool};

llgen_macros::ll_grammar! {
    #![language]
    token NAME = r"[a-z]+";
    skip " ";
    namespace word;
    pub words = ("def" #[defines(word)] NAME | #[refers(word)] NAME)*;
}

fn unless_boom<T>(document: Document<'_>, result: T) -> T {
    assert!(document.names().all(|name| name.text() != "boom"), "it went off");
    result
}

fn main() -> std::process::ExitCode {
    Tool::new("eventful", language())
        .check(|document| unless_boom(document, vec![Error::warning(0..3, "own check")]))
        .quick_fix(|document, span| {
            unless_boom(document, vec![Fix::new("own fix", span, "x").and(0..0, "y")])
        })
        .hover(|document, _| unless_boom(document, Some("own hover".to_owned())))
        .complete(|document, _| unless_boom(document, vec!["own".to_owned()]))
        .main()
}
