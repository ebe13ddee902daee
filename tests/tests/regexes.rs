//! What regexes and patterns mean, and which of them are refused.

use llgen::Generator;

fn codes(grammar: &str) -> Vec<String> {
    let codes = |all: &llgen::Diagnostics| all.iter().map(|each| each.code().to_owned()).collect();
    match Generator::new().generate_str(grammar, "test.ll") {
        Ok(generated) => codes(generated.warnings()),
        Err(errors) => codes(&errors),
    }
}

#[test]
fn a_token_that_matches_the_empty_string_is_refused_however_it_is_spelled() {
    for regex in [
        " *|[a&&b]",
        "[a&&b]*",
        r"\P{any}?",
        r"([^\s\S]|)+",
        "(x[a&&b])?y*",
        "(?:x|[a&&b]{0,3}){2}",
        "(?&NOTHING)*?",
        "(?x) # only a comment",
    ] {
        for item in [format!("skip r\"{regex}\"; pub r = A;"), format!("pub r = A r\"{regex}\";")] {
            let grammar = format!(r#"pattern NOTHING = r"[a&&b]"; token A = r"a|(?&NOTHING)"; {item}"#);
            assert_eq!(codes(&grammar), ["E202"], "{grammar}");
        }
    }
}

#[test]
fn a_token_that_matches_nothing_is_refused() {
    for regex in ["[a&&b]", "x[a&&b]+", r"x*\P{any}"] {
        assert_eq!(codes(&format!("pub r = r\"{regex}\";")), ["E203"], "{regex}");
    }
}

#[test]
fn only_a_real_reference_uses_a_pattern() {
    for regex in ["(?x) a # (?&P)", "[(?&P)]", "[](?&P)]", "[^](?&P)]", r"(a\(?&P)", "(?x)[a # ] (?&P)\n]"] {
        assert_eq!(codes(&format!("pattern P = \"p\"; pub r = r\"{regex}\";"))[0], "W201", "{regex}");
    }
    for regex in ["a # (?&Q)", "(?x: a )#(?&Q)", r"(?x) \# (?&Q)", "(?x) # [\n (?&Q)", "[A-[](?&Q)"] {
        assert_eq!(codes(&format!("pub r = r\"{regex}\";")), ["E101"], "{regex}");
    }
}

mod flags {
    llgen_macros::ll_grammar! {
        pattern SPACE = " ";
        pattern PLAIN = r"c #d";
        pattern COMMENTED = r"(?x) e (?&SPACE) f  # no (?&REFERENCE), and no line end";
        pattern ANY = r"k.";
        pub token_number: u8 =
            | r"(?x) a (?&SPACE) b" { 1 }
            | r"(?x) (?&PLAIN)  # a comment with [ and \
                     !" { 2 }
            | r"(?&COMMENTED) g#" { 3 }
            | r"(?is)(?&ANY)" { 4 };
    }

    #[test]
    fn x_neither_enters_nor_leaves_a_pattern() {
        assert_eq!(["a b", "c #d!", "e f g#"].map(|text| parse_token_number(text).unwrap()), [1, 2, 3]);
        assert!(["ab", "c!", "e fg"].iter().all(|text| parse_token_number(text).is_err()));
    }

    #[test]
    fn other_flags_enter_a_pattern() {
        assert_eq!(parse_token_number("K\n").unwrap(), 4);
    }
}
