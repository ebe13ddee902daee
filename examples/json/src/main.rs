//! Parses a JSON file with a grammar that a build script compiles: `cargo run -p json -- examples/json/sample.json`.

mod value;

mod json {
    llgen_runtime::include_grammar!("json");
}

fn main() -> std::process::ExitCode {
    example_common::run("json FILE", |input| {
        input.report(json::parse_value(&input.text).map(|value| format!("{value:?}")))
    })
}

#[cfg(test)]
mod tests {
    use crate::json::parse_value;
    use crate::value::Value::{Array, Bool, Null, Number, Object, String};

    #[test]
    fn builds_the_value() {
        let items = vec![Number(-150.0), Bool(true), Null, String("\n𝄞".into())];
        let parsed = parse_value(r#"{"a": [-1.5e2, true, null, "\n\ud834\udd1e"]}"#);
        assert_eq!(parsed.unwrap(), Object(vec![("a".into(), Array(items))]));
        assert!(
            matches!(parse_value(include_str!("../sample.json")), Ok(Object(members)) if members.len() == 5)
        );
    }

    #[test]
    fn says_what_is_wrong() {
        for (input, error) in [
            ("[1,]", "1:4: expected a value, found `]`"),
            (r#"["\ud834"]"#, "1:2: this string has half a surrogate pair"),
        ] {
            assert_eq!(parse_value(input).unwrap_err().to_string(), error);
        }
    }
}
