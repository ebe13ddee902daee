//! Lines, carets and escapes in messages, for any line end and for all of Unicode.

#[path = "../../llgen-runtime/src/text/width_tables.rs"]
mod width_tables;

use llgen_runtime::__private::tools::with_visibility;
use regex_syntax::hir::{Class, HirKind};
use std::fmt::Write;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

mod anything {
    llgen_macros::ll_grammar! {
        skip r"[^!?]+";
        pub bang = "!";
    }
}

mod statements {
    llgen_macros::ll_grammar! {
        skip r"[ \r\n]+";
        pub all = statement*;
        statement: () = r"[a-z]" ";" {} | #[recover] {};
    }
}

/// The source line and the caret's line, without their gutters, for an error at the `?`.
fn shown(input: &str) -> (String, String) {
    let rendered = anything::parse_bang(input).unwrap_err().render(input, "in");
    let lines: Vec<&str> = rendered.split('\n').skip(3).map(|line| &line[4..]).collect();
    (lines[0].to_owned(), lines[1].to_owned())
}

#[test]
fn every_kind_of_line_end_counts_once() {
    for end in ["\n", "\r\n", "\r"] {
        let input = ["a;", "b;", "c c;", "d;"].join(end);
        let rendered = statements::parse_all(&input).unwrap_err().render(&input, "in");
        assert!(rendered.ends_with("in:3:3\n  |\n3 | c c;\n  |   ^"), "{rendered:?}");
    }
    assert_eq!(anything::parse_bang("\n\r\r\n\r?").unwrap_err().line(), 5);
}

#[test]
fn recovery_is_the_same_for_every_kind_of_line_end() {
    let errors = |end: &str| -> Vec<String> {
        let input = ["a; b", "c; d d d", "; ; e", "f f;"].join(end);
        statements::recover_all(&input).1.iter().map(ToString::to_string).collect()
    };
    assert!(errors("\n").len() > 1);
    assert_eq!([errors("\r"), errors("\r\n")], [errors("\n"), errors("\n")]);
}

#[test]
fn an_error_inside_crlf_is_at_the_end_of_its_line() {
    llgen_macros::ll_grammar! {
        skip "\r";
        pub line = "a" "b" "\n";
    }
    let rendered = parse_line("a\r\nb").unwrap_err().render("a\r\nb", "in");
    assert!(rendered.ends_with("\n1 | a\n  |  ^"), "{rendered:?}");
}

#[test]
fn the_caret_follows_marks_wide_characters_and_emoji() {
    for text in [
        "नमस्ते",
        "☕⚽",
        "한글 \u{1112}\u{1161}\u{11ab}",
        "می\u{200c}خورم",
        "\u{3000}葛\u{e0100}",
        "❤\u{fe0f} ⌚\u{fe0e} 1\u{fe0f}\u{20e3} ©\u{fe0f}",
        "👍🏽 ☝🏽 🇩🇪",
        "👩\u{200d}👩\u{200d}👧 👩🏽\u{200d}⚕\u{fe0f} 🏳\u{fe0f}\u{200d}🌈",
        "🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}",
    ] {
        assert_eq!(shown(&format!("{text}?")), (format!("{text}?"), " ".repeat(text.width()) + "^"));
    }
}

#[test]
fn invisible_characters_are_escaped() {
    for c in ['\u{ad}', '\u{200d}', '\u{200e}', '\u{2060}', '\u{3164}', '\u{fe0f}', '\u{e0041}'] {
        let before = format!("a{}b", c.escape_unicode());
        assert_eq!(shown(&format!("a{c}b?")), (format!("{before}?"), " ".repeat(before.len()) + "^"));
    }
    for c in ['\u{a0}', '\u{301}', '\u{200e}', '\u{2060}'] {
        let message = statements::parse_all(&c.to_string()).unwrap_err().to_string();
        assert!(message.contains(&format!("`{}`", c.escape_unicode())), "{message}");
    }
}

#[test]
fn the_generator_shows_invisible_characters_too() {
    let errors = llgen::Generator::new().generate_str("a = \"\u{ad}\" \u{2060};", "g.ll").err().unwrap();
    let text = errors.to_string();
    assert!(
        text.contains("g.ll:1:9") && text.contains("a = \"\u{fffd}\" \u{fffd};\n  |         ^"),
        "{text}"
    );
    assert!(!text.contains(['\u{ad}', '\u{2060}']), "{text:?}");
}

#[test]
fn the_invisible_characters_are_those_that_unicode_lists() {
    let hir = regex_syntax::parse(r"[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]").unwrap();
    let HirKind::Class(Class::Unicode(class)) = hir.kind() else { panic!("{hir} is no class") };
    let listed: Vec<char> = class.iter().flat_map(|range| range.start()..=range.end()).collect();
    let is_invisible =
        |c: &char| with_visibility(c.encode_utf8(&mut [0; 4])).any(|(_, is_visible)| !is_visible);
    assert_eq!(('\0'..=char::MAX).filter(is_invisible).collect::<Vec<char>>(), listed);
}

/// The code points at which `is_member` changes.
fn inversion_list(is_member: impl Fn(usize) -> bool) -> Vec<u32> {
    let mut list = Vec::new();
    for c in '\0'..=char::MAX {
        if c.width().is_some_and(&is_member) != (list.len() % 2 == 1) {
            list.push(c.into());
        }
    }
    list
}

#[test]
fn the_width_tables_agree_with_unicode_width() {
    let (zero_width, wide) = (inversion_list(|width| width == 0), inversion_list(|width| width >= 2));
    if std::env::var_os("LLGEN_BLESS").is_none() {
        return assert_eq!((width_tables::ZERO_WIDTH, width_tables::WIDE), (&zero_width[..], &wide[..]));
    }
    let mut text = "//! The characters that take no column, and those that take two, as the `unicode-width` crate has them.\n\
        //!\n\
        //! Each table is an inversion list: a range's first code point, the first one after it, and so on.\n\
        //! `LLGEN_BLESS=1 cargo test -p llgen-tests --test rendering` writes this file.\n"
        .to_owned();
    for (name, list) in [("ZERO_WIDTH", zero_width), ("WIDE", wide)] {
        writeln!(text, "\n#[rustfmt::skip]\npub(super) static {name}: &[u32] = &[").unwrap();
        for row in list.chunks(12) {
            writeln!(text, "   {}", row.iter().map(|bound| format!(" {bound:#x},")).collect::<String>())
                .unwrap();
        }
        text += "];\n";
    }
    std::fs::write("../llgen-runtime/src/text/width_tables.rs", text).unwrap();
}
