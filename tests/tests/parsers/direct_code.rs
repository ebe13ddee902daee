//! Lexers whose direct code is flattened, shares edges or tests several bytes at once.

corpus! { overlapping, "corpus/overlapping.ll",
    #[test]
    fn each_prefix_of_a_date_is_a_date_or_a_word() {
        let full = "2024-01-02T03:04:05.67+08:09";
        for end in 1..=full.len() {
            let text = &full[..end];
            let kind = if [10, 19, 21, 22, 28].contains(&end) { 'd' } else { 'w' };
            assert_eq!(parse_tokens(text).unwrap(), [(kind, text)]);
            assert_eq!(parse_tokens(&format!("{text}\u{2003}x")).unwrap(), [(kind, text), ('w', "x")]);
            for longer in [format!("{text}x"), format!("{text}é")] {
                assert_eq!(parse_tokens(&longer).unwrap(), [('w', &longer[..])]);
            }
        }
    }

    #[test]
    fn an_unfinished_time_falls_back_to_the_last_date() {
        assert_eq!(parse_tokens("2024-01-02 03:04:0").unwrap(), [('d', "2024-01-02"), ('w', "03:04:0")]);
        assert_eq!(parse_tokens("2024-01-02 03:04:05+08:x").unwrap(), [('d', "2024-01-02 03:04:05"), ('w', "+08:x")]);
    }
}

corpus! { joins, "corpus/joins.ll",
    #[test]
    fn a_flat_lexer_finds_the_same_tokens() {
        assert_eq!(parse_tokens("<0!! >>z!<<k!").unwrap(), ["<0!!", ">>z!", "<", "<k!"]);
        assert_eq!(parse_tokens("<a! >>b ").unwrap_err().span().range(), 4..7);
    }
}

corpus! { toml, "corpus/toml.ll",
    #[test]
    fn tells_the_types_of_values_apart() {
        for (kind, values) in [
            ("string", &[r#""""#, r#""\u00e9\U0001F600""#, "'é'", "\"\"\"a\"\"b\\ \n\"\"\"\"", "'''\n''x'''"][..]),
            ("integer", &["0", "1979", "-1_000", "0xdead_BEEF", "0o17", "0b1"]),
            ("float", &["1979.5", "1e-3", "-inf", "nan"]),
            ("date", &["1979-05-27", "1979-05-27 07:32:00.5-08:00", "07:32:00"]),
            ("array", &["[1, [true], # c\n {a = 2},]"]),
            ("table", &["{ 1979-05-27 = 1, b.c = [] }"]),
        ] {
            for value in values {
                assert_eq!(parse_document(&format!("[t]\nk = {value} # c\n")).unwrap(), [kind], "{value}");
            }
        }
    }

    #[test]
    fn an_error_is_where_the_longest_token_ends() {
        for (input, column) in [("k = 1979-05-2", 9), ("k = 07:32", 6), (r#"k = "\u00g9""#, 5)] {
            assert_eq!(parse_document(input).unwrap_err().column(), column, "{input}");
        }
    }
}

#[test]
fn the_code_stays_small_and_shallow() {
    let indentation =
        |code: &str| code.lines().map(|line| line.len() - line.trim_start().len()).max().unwrap();
    let overlapping = include_str!(concat!(env!("OUT_DIR"), "/overlapping.descent.rs"));
    assert!(overlapping.len() < 20_000, "{} bytes", overlapping.len());
    for code in [overlapping, include_str!(concat!(env!("OUT_DIR"), "/joins.descent.rs"))] {
        assert!(indentation(code) <= 64, "{} columns", indentation(code));
    }
}
