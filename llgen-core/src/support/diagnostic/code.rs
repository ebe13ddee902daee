//! The catalogue of diagnostic codes. A code keeps its meaning for good; add new ones at the end of a block.

macro_rules! catalogue {
    ($($name:ident = $code:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Code { $($name),* }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            pub fn as_str(self) -> &'static str {
                match self { $(Self::$name => $code),* }
            }

            pub fn named(code: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|each| each.as_str() == code)
            }
        }
    };
}

catalogue! {
    Io = "E001",
    Encoding = "E002",
    Syntax = "E003",
    RustSyntax = "E004",
    Limit = "E005",

    Undefined = "E101",
    Duplicate = "E102",
    Unproductive = "E103",
    NoRules = "E104",
    Attribute = "E105",
    Option = "E106",
    Arguments = "E107",
    Label = "E108",
    Value = "E109",
    EmptyRepetition = "E110",
    Unsupported = "E111",
    DerivedName = "E112",
    DerivedType = "E113",
    Namespace = "E114",

    Regex = "E201",
    EmptyToken = "E202",
    ShadowedToken = "E203",
    Mode = "E204",

    LeftRecursion = "E301",
    Conflict = "E302",
    Operator = "E303",
    ScannedPredicate = "E304",

    State = "E401",
    StateConflict = "E402",
    StateCycle = "E403",
    NoSentence = "E404",
    StateFeature = "E405",

    Unreachable = "W101",
    UnusedLabel = "W102",
    IdleAction = "W103",
    OpaqueType = "W104",
    LikelyMismatch = "W105",
    GeneratedName = "W106",
    LostInTree = "W107",
    LargeType = "W108",
    BorrowedText = "W109",
    UnseenName = "W110",
    Unprintable = "W111",
    UnusedPattern = "W201",
    CoveredToken = "W202",
    UnusedToken = "W203",
    TakenText = "W204",
    RunTogether = "W205",
    WrongMode = "W206",
    WrongLayout = "W207",
    WrongPlace = "W208",
    PlainText = "W209",
    NeedlessPrefer = "W301",
    NeverChosen = "W302",
    MergedRecovery = "W303",
    LostSentence = "W304",
    UnreachableState = "W401",
    UnusedAlternative = "W402",
    NotCarriedOver = "W501",
}

impl Code {
    pub fn is_error(self) -> bool {
        self.as_str().starts_with('E')
    }
}
