pub a = "x"{2};
pub b: impl Iterator<Item = u8> = "y" { 0..2 };
