#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Some((parser, input)) = llgen_fuzz::choose(text) {
        (parser.check_parsing)(input);
    }
});
