extern Tok {
    N = Tok::N(n) { n };
    "a" = Tok::S(s) if s == "a";
    M: i64 = Tok::M(n);
    ZERO = Tok::N(0);
    YES = Tok::B(true);
    NO = Tok::B(false);
    PLUS = T![plus];
    MINUS = T! { minus };
}
a = N;
