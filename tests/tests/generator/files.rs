//! Grammar files as people save them, and output files that no failure damages.

use llgen::Generator;
use std::path::PathBuf;

fn directory(name: &str) -> PathBuf {
    let directory = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("un dossier créé").join(name);
    let _ = std::fs::remove_dir_all(&directory);
    std::fs::create_dir_all(&directory).unwrap();
    directory
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

fn forms(text: &str) -> [Vec<u8>; 7] {
    let windows = text.replace('\n', "\r\n");
    [
        format!("\u{feff}{text}").into(),
        windows.clone().into(),
        text.replace('\n', "\r").into(),
        text.replace("    ", "\t").into(),
        text.trim_end().into(),
        utf16(&windows, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
    ]
}

#[test]
fn every_form_gives_the_same_parser() {
    let text = "/// Un café.\npub a: u8 =\n    \"é\" {\n        // why\n        \"two\nlines\".len()    as u8\n    };\n";
    let (path, expected) =
        (directory("forms").join("a.ll"), Generator::new().generate_str(text, "a.ll").unwrap());
    for bytes in forms(text) {
        std::fs::write(&path, &bytes).unwrap();
        assert_eq!(Generator::new().generate(&path).unwrap().source(), expected.source(), "{bytes:?}");
    }
}

#[test]
fn every_form_gives_the_same_place() {
    let path = directory("places").join("a.ll");
    for bytes in forms("// é\na = \"é\" b;\n") {
        std::fs::write(&path, bytes).unwrap();
        let errors = Generator::new().generate(&path).unwrap_err();
        assert_eq!(
            errors.iter().map(|error| (error.line(), error.column())).collect::<Vec<_>>(),
            [(Some(2), Some(9))]
        );
    }
}

#[test]
fn a_legacy_code_page_is_named_with_its_place() {
    let path = directory("legacy").join("a.ll");
    std::fs::write(&path, b"a =\r\n \"caf\xe9\";").unwrap();
    let errors = Generator::new().generate(&path).unwrap_err();
    let error = errors.iter().next().unwrap();
    assert_eq!((error.code(), error.line(), error.column()), ("E002", Some(2), Some(6)));
    assert!(error.message().contains("0xE9") && error.message().contains("code page"));
}

#[test]
fn diagnostics_and_dependencies_follow_imports() {
    let directory = directory("imports");
    let [main, library] = ["main.ll", "sub/library.ll"].map(|name| directory.join(name));
    std::fs::create_dir(directory.join("sub")).unwrap();
    std::fs::write(&main, "import \"sub/library.ll\"; a = b;").unwrap();
    std::fs::write(&library, "import \"../main.ll\";\nb = \"x\";").unwrap();
    assert_eq!(Generator::new().generate(&main).unwrap().files(), [main.clone(), library.clone()]);

    std::fs::write(&library, "\nb = c;").unwrap();
    let errors = Generator::new().generate(&main).unwrap_err();
    assert_eq!(
        errors.iter().map(|error| (error.file(), error.line())).collect::<Vec<_>>(),
        [(library.to_str(), Some(2))]
    );
}

#[test]
fn an_unchanged_output_is_left_alone_and_the_grammar_is_never_overwritten() {
    let directory = directory("output");
    let [grammar, output] = ["a.ll", "a.rs"].map(|name| directory.join(name));
    std::fs::write(&grammar, "a = \"x\";").unwrap();
    let generated = Generator::new().generate(&grammar).unwrap();
    generated.write(&output).unwrap();
    let long_ago = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1_000_000);
    std::fs::File::options().write(true).open(&output).unwrap().set_modified(long_ago).unwrap();
    generated.write(&output).unwrap();
    assert_eq!(output.metadata().unwrap().modified().unwrap(), long_ago);

    assert!(generated.write(&grammar).is_err() && generated.write(directory.join("no/such/a.rs")).is_err());
    assert_eq!(std::fs::read_to_string(&grammar).unwrap(), "a = \"x\";");
    assert_eq!(std::fs::read_dir(&directory).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn an_output_is_written_through_its_links() {
    use std::os::unix::fs::symlink;
    let directory = directory("links");
    let generated = Generator::new().generate_str("a = \"x\";", "a.ll").unwrap();
    std::fs::create_dir(directory.join("sub")).unwrap();
    let links =
        [("first", "sub/second"), ("sub/second", "../sub/a.rs"), ("a", "b"), ("b", "a"), ("lost", "no/a.rs")];
    links.iter().for_each(|(link, target)| symlink(target, directory.join(link)).unwrap());

    generated.write(directory.join("first")).unwrap();
    assert_eq!(std::fs::read_to_string(directory.join("sub/a.rs")).unwrap(), generated.source());
    assert!(generated.write(directory.join("a")).unwrap_err().to_string().contains("loop"));
    assert!(generated.write(directory.join("lost")).is_err());
    assert!(links.iter().all(|(link, _)| directory.join(link).is_symlink()));
}
