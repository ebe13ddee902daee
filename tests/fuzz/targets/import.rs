#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| llgen_fuzz::check_import(text));
