// Valid Rust that looks like the grammar language's own syntax.
use super::mode::{Size, take};
use super::{bytes, mode::r#extern::{Count}};
#[extend(take::<2>)] skip "#";
#[extend(<Size<1>>::take)] skip "%";
skip " ";
token N: u8 = r"[1-9]" { text.parse()? };

pub labels: u8 =
    | "0"                                 { 0 }
    | "m" mode:N                          { mode }
    | "e" extern:N                        { r#extern }
    | "k" token:N skip:N use:N if:N pub:N { token + skip + r#use + r#if + r#pub }
    | mode                                { 9 };
mode: [u8; 1] = "mode" { [0] };
pub sized: (Size<{ 1 + 1 }>, Count, bytes!{2}) = "s" { (Size, 1, [2, 3]) };
pub function: Option<extern "C" fn(mode: u8)> = "f" { None };
pub early: u8 = "r" {
    fn size<T: ?Sized>(_: &T) -> u8 { 1 }
    if size("") == 1 { return 1; }
    2
};
