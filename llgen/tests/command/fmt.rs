//! `llgen fmt` on files and on standard input.

use crate::{command, directory, llgen};
use std::fs;

const UNTIDY: &str = "// é\r\na=\"x\"|\r\nb;";
const TIDY: &str = "// é\r\na =\r\n    | \"x\"\r\n    | b;\r\n";

#[test]
fn check_names_the_place_and_writes_nothing() {
    let directory = &directory("fmt-check", UNTIDY);
    let run = llgen(directory, &["fmt", "g.ll", "--check"]);
    assert_eq!((run.status, run.err.as_str()), (1, "error: g.ll:2: not formatted; run `llgen fmt`\n"));
    assert_eq!(fs::read_to_string(directory.join("g.ll")).unwrap(), UNTIDY);

    let run = llgen(directory, &["fmt", "g.ll"]);
    assert_eq!((run.status, run.out + &run.err), (0, String::new()));
    assert_eq!(fs::read_to_string(directory.join("g.ll")).unwrap(), TIDY);
    assert_eq!(llgen(directory, &["fmt", "g.ll", "--check"]).status, 0);
    assert_eq!(fs::read_dir(directory).unwrap().count(), 1);
}

#[test]
fn a_bad_file_is_left_alone_and_does_not_stop_the_others() {
    let cases: [(&[u8], &str); 3] =
        [(b"a=x;\r\nb=;", "E003"), (b"a=x;\r\n//\xe9", "E002"), (&vec![b' '; (4 << 20) + 1], "E005")];
    for (bad, code) in cases {
        let directory = &directory("fmt-bad", UNTIDY);
        fs::write(directory.join("bad.ll"), bad).unwrap();
        let run = llgen(directory, &["fmt", "bad.ll", "g.ll"]);
        let place = if code == "E005" { "bad.ll" } else { "bad.ll:2:3" };
        assert!(run.status == 1 && run.err.contains(code) && run.err.contains(place), "{}", run.err);
        assert!(fs::read(directory.join("bad.ll")).unwrap() == bad);
        assert_eq!(fs::read_to_string(directory.join("g.ll")).unwrap(), TIDY);
    }
}

#[test]
fn a_file_that_cannot_be_read_gives_status_2() {
    let directory = &directory("fmt-missing", UNTIDY);
    let run = llgen(directory, &["fmt", "missing.ll", "g.ll", "--check"]);
    assert_eq!(run.status, 2);
    assert!(run.err.contains("cannot read `missing.ll`") && run.err.contains("g.ll:2"), "{}", run.err);
}

#[test]
fn the_encoding_is_kept_in_files_and_on_standard_output() {
    let encodings: [fn(String) -> Vec<u8>; 3] = [
        String::into_bytes,
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        let directory = &directory("fmt-encoding", "");
        let (path, expected) = (directory.join("g.ll"), encode(format!("\u{feff}{TIDY}")));
        fs::write(&path, encode(format!("\u{feff}{UNTIDY}"))).unwrap();
        let piped = command(directory, &["fmt"]).stdin(fs::File::open(&path).unwrap()).output().unwrap();
        assert_eq!((piped.status.code(), &piped.stdout), (Some(0), &expected));
        assert_eq!((llgen(directory, &["fmt", "g.ll"]).status, fs::read(&path).unwrap()), (0, expected));
    }
}

#[test]
fn standard_input_that_fails_gives_no_output() {
    for (text, arguments) in [("a = ;", &["fmt"][..]), (UNTIDY, &["fmt", "-", "--check"])] {
        let directory = &directory("fmt-stdin", text);
        let input = fs::File::open(directory.join("g.ll")).unwrap();
        let output = command(directory, arguments).stdin(input).output().unwrap();
        assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
        assert!(String::from_utf8(output.stderr).unwrap().contains("<stdin>:"));
    }
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let directory = &directory("fmt-link", UNTIDY);
    let (file, link) = (directory.join("g.ll"), directory.join("link.ll"));
    symlink("g.ll", &link).unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o440)).unwrap();
    let run = llgen(directory, &["fmt", "link.ll"]);
    assert_eq!((run.status, run.err.as_str()), (2, "error: cannot write `link.ll`: it is read-only\n"));

    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    assert_eq!(llgen(directory, &["fmt", "link.ll"]).status, 0);
    assert_eq!((link.is_symlink(), fs::read_to_string(&file).unwrap().as_str()), (true, TIDY));
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
}
