token ID = r"[A-Za-z]+";
token KEY = r"_[a-z]+";
token VALUE = r"_[a-z0-9]+";
token NL = "\n";
token UNUSED = "goto";
skip r"\s+";

pub query = r"(?i)select" ID;
pub setting = KEY "=" VALUE;
pub lines = ID+ NL ID*;
