a = "x" if { true } "y";
pub(crate) b = "x";
# a comment;
e = e "+" e #[left(1)] | "x";
pub use a::b;
