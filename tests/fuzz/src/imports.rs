//! Any text as a grammar of another tool.

use llgen::Generator;

/// It gives diagnostics, or a grammar without a syntax error. If that is called accepted, it is.
pub fn check_import(text: &str) {
    for file in ["Fuzz.g4", "fuzz.lalrpop"] {
        let imported = llgen::__private::import_text(file, text);
        let Ok((grammar, is_accepted)) =
            imported.inspect_err(|errors| assert!(errors.to_string().contains("error[E")))
        else {
            continue;
        };
        match Generator::new().generate_str(&grammar, "fuzz.ll") {
            Ok(_) => assert!(is_accepted, "{grammar}"),
            // A broken type or action of the user's is copied as it is.
            Err(errors) if file.ends_with("lalrpop") => assert!(!is_accepted, "{grammar}\n{errors}"),
            Err(errors) => assert!(
                !is_accepted && errors.iter().all(|each| each.code() != "E003"),
                "{grammar}\n{errors}"
            ),
        }
    }
}
