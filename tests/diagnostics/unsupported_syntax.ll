/// Before an option.
#![tree] skip " ";
grammar;
grammar<F: Default>;
#[cfg(feature = "x")] a = "a";
b = "b" | #[cfg(not(test))] "c";
token A = letters!();
skip concat!("a", "b");
c = "c" letters!();
token B = LETTERS;
token C = "a" | "b";
d = !"x" A;
e = A &B;
f = A !(B);
g = "g" /// Trailing.
    | "h";
mode m { token D = "d"; /** Last in a mode. */ }
h = "h";
/// The end.
