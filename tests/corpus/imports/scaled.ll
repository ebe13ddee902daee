pub scaled: String = digit:r"[0-9]" { let product = digit.parse::<u8>()? * factor; format!("{product}") };
