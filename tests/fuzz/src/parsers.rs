//! Any text as the input of the examples' parsers, and of the corpus's hardest ones.

use llgen_runtime::Error;
use std::fmt::Debug;

/// Checks that panic if a parser misbehaves on the input.
pub struct Parser {
    pub name: &'static str,
    /// Both back ends give the same value or error.
    pub check_parsing: fn(&str),
    /// Recovery finds that too, and a tree spells the input. The search for repairs makes this far slower.
    pub check_recovery: fn(&str),
}

pub const PARSERS: [Parser; 14] = [
    columns::PARSER,
    conditions::PARSER,
    contextual::PARSER,
    indent::PARSER,
    json::PARSER,
    lexing::PARSER,
    lines::PARSER,
    list_mode::PARSER,
    lua::PARSER,
    operators::PARSER,
    scans::PARSER,
    sql::PARSER,
    statements::PARSER,
    template::PARSER,
];

/// The parser that the text's first character numbers, and the rest. An input is noise to all parsers but one.
pub fn choose(text: &str) -> Option<(&'static Parser, &str)> {
    let (digit, input) = text.split_at_checked(1)?;
    Some((PARSERS.get(usize::from_str_radix(digit, 16).ok()?)?, input))
}

fn shown(outcome: &Result<impl Debug, Error>, input: &str) -> Result<String, String> {
    outcome.as_ref().map(|value| format!("{value:?}")).map_err(|error| error.render(input, ""))
}

fn check_recovered<T: Debug>(outcome: &Result<T, Error>, (value, errors): (Option<T>, Vec<Error>)) {
    let errors: Vec<String> = errors.iter().map(Error::to_string).collect();
    match outcome {
        Ok(parsed) => assert_eq!((format!("{:?}", Some(parsed)), vec![]), (format!("{value:?}"), errors)),
        // An action that fails over a longer stretch of the input comes before it.
        Err(error) => assert!(errors.contains(&error.to_string()), "{error} is not among {errors:?}"),
    }
}

macro_rules! parser {
    (
        $name:ident from $stem:literal: $parse:ident, $tree:ident $(, $recover:ident)?;
        arguments $input:ident => $arguments:tt;
        $(modules $($module:ident),* in $directory:literal;)?
    ) => {
        $(#[path = $directory])?
        mod $name {
            // The example's own code, of which its parser uses only a part.
            $($(#[allow(dead_code, unused_imports)] mod $module;)*)?

            mod descent {
                include!(concat!(env!("OUT_DIR"), "/", $stem, ".descent.rs"));
            }
            mod table {
                include!(concat!(env!("OUT_DIR"), "/", $stem, ".table.rs"));
            }

            pub const PARSER: super::Parser = super::Parser { name: stringify!($name), check_parsing, check_recovery };

            fn check_parsing($input: &str) {
                assert_eq!(super::shown(&descent::$parse $arguments, $input), super::shown(&table::$parse $arguments, $input));
            }

            fn check_recovery($input: &str) {
                let outcome = table::$parse $arguments;
                $(super::check_recovered(&outcome, table::$recover $arguments);)?

                let (tree, errors) = descent::$tree $arguments;
                assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), $input);
                // A tree runs no actions, so it cannot see one fail.
                if outcome.as_ref().err().is_none_or(|error| error.source().is_none()) {
                    assert_eq!(errors.first().map(|error| error.render($input, "")), super::shown(&outcome, $input).err());
                }
            }
        }
    };
}

parser! {
    indent from "indent": parse_program, tree_program, recover_program;
    arguments input => (input);
    modules ast in "../../../examples/indent/src";
}
parser! {
    json from "json": parse_value, tree_value;
    arguments input => (input);
    modules value in "../../../examples/json/src";
}
parser! {
    lua from "lua": parse_chunk, tree_chunk, recover_chunk;
    arguments input => (input);
    modules ast in "../../../examples/lua/src";
}
parser! {
    sql from "select": parse_script, tree_script;
    arguments input => (input);
}
parser! {
    template from "template": parse_template, tree_template;
    arguments input => (input);
    modules render in "../../../examples/template/src";
}
parser! {
    lexing from "lexing": parse_tokens, tree_tokens;
    arguments input => (input);
}
parser! {
    conditions from "conditions": parse_words, tree_words;
    arguments input => (input);
}
parser! {
    contextual from "contextual": parse_statements, tree_statements, recover_statements;
    arguments input => (input);
}
parser! {
    lines from "lines": parse_file, tree_file, recover_file;
    arguments input => (input);
}
parser! {
    list_mode from "list_mode": parse_file, tree_file, recover_file;
    arguments input => (input);
}
parser! {
    operators from "operators": parse_expr, tree_expr;
    arguments input => (input);
}
parser! {
    scans from "scans": parse_program, tree_program, recover_program;
    arguments input => (input, &mut Vec::new());
}
parser! {
    statements from "statements": parse_program, tree_program, recover_program;
    arguments input => (input);
}

/// A state grammar has one kind of parser, and no recovery.
#[path = "../../../examples/columns/src"]
mod columns {
    mod column;

    mod states {
        include!(concat!(env!("OUT_DIR"), "/columns.states.rs"));
    }

    pub const PARSER: super::Parser =
        super::Parser { name: "columns", check_parsing, check_recovery: |_| {} };

    fn check_parsing(input: &str) {
        if let Err(error) = states::parse_tables(input) {
            assert!(input.get(error.span().range()).is_some() && error.render(input, "").contains('^'));
        }
    }
}
