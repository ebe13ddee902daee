//! Prints each setting of an INI file with its section: `cargo run -p ini -- examples/ini/sample.ini`.

mod ini {
    llgen_runtime::include_grammar!("ini");
}

fn settings(text: &str) -> Result<Vec<String>, llgen_runtime::Error> {
    let (first, sections) = ini::parse_file(text)?;
    let mut lines = Vec::new();
    for (section, settings) in [("", first)].into_iter().chain(sections) {
        lines.extend(settings.iter().map(|(key, value)| format!("{section}.{key}={value}")));
    }
    Ok(lines)
}

fn main() -> std::process::ExitCode {
    example_common::run("ini FILE", |input| input.report(settings(&input.text).map(|lines| lines.join("\n"))))
}

#[cfg(test)]
mod tests {
    use crate::settings;

    #[test]
    fn reads_the_sample_with_any_line_ends() {
        let sample = include_str!("../sample.ini");
        let expected = [
            ".title=An example",
            "server.host=example.org",
            "server.url=https://example.org/?a=1;b=[2]#top",
            "server.password=",
            "user interface.font size=12",
        ];
        for text in
            [sample, sample.trim_end(), &sample.replace('\n', " \r\n\r\n"), &format!("\u{feff}{sample}")]
        {
            assert_eq!(settings(text).unwrap(), expected);
        }
        assert!(settings("\n; nothing").unwrap().is_empty());
    }

    #[test]
    fn says_what_is_wrong() {
        let error = |text| settings(text).unwrap_err().to_string();
        assert_eq!(error("[a\nb = c"), "1:3: expected `]`, found end of line");
        assert_eq!(error("a = b\nc\n"), "2:2: expected `=`, found end of line");
    }
}
