//! What has to hold for any text, as a grammar and as an input. The fuzzer and a short seeded test both check it.

#[cfg(test)]
mod seeded;

use llgen::{Backend, Generator};

/// Both back ends give a parser, or both give diagnostics that can be shown.
pub fn check_grammar(text: &str) {
    // An import would read whatever file the text names.
    if text.contains("import") {
        return;
    }
    match Generator::new().generate_str(text, "fuzz.ll") {
        Ok(generated) => {
            generated.warnings().to_string();
            Generator::new().backend(Backend::Table).generate_str(text, "fuzz.ll").unwrap();
        }
        Err(diagnostics) => assert!(diagnostics.to_string().contains("error[E")),
    }
}

macro_rules! example {
    ($name:ident: $parse:ident, $tree:ident, $(tokens from $lexer:ident,)? in $directory:literal: $($module:ident),*) => {
        #[path = $directory]
        mod $name {
            // The example's own code, of which its parser uses only a part.
            $(#[allow(dead_code, unused_imports)] mod $module;)*

            mod descent {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".descent.rs"));
            }
            mod table {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".table.rs"));
            }

            pub fn check(input: &str) {
                let outcomes = [descent::$parse(input $(, $lexer::tokens(input))?), table::$parse(input $(, $lexer::tokens(input))?)];
                let [descent, table] = outcomes.each_ref().map(|outcome| outcome.as_ref().map(|value| format!("{value:?}")).map_err(|error| error.render(input, "")));
                assert!(descent == table, "the back ends differ on {input:?}");

                let (tree, errors) = descent::$tree(input $(, $lexer::tokens(input))?);
                assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), input);
                // A tree runs no actions, so it cannot see one fail.
                if outcomes[0].as_ref().err().is_none_or(|error| error.source().is_none()) {
                    assert_eq!(errors.first().map(|error| error.render(input, "")), descent.err());
                }
            }
        }
    };
}

example!(indent: parse_program, tree_program, tokens from lexer, in "../../../examples/indent/src": ast, lexer);
example!(json: parse_value, tree_value, in "../../../examples/json/src": value);
example!(lua: parse_chunk, tree_chunk, in "../../../examples/lua/src": ast);
example!(sql: parse_script, tree_script, in "../../../examples/sql/src": ast);
example!(template: parse_template, tree_template, in "../../../examples/template/src": render);

/// Each example gives the same value or error on both back ends, and a tree that spells the input.
pub fn check_parsers(input: &str) {
    [indent::check, json::check, lua::check, sql::check, template::check]
        .iter()
        .for_each(|check| check(input));
}
