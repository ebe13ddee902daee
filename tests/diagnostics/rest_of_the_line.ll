token NAME = r"[a-z]+";
token VALUE = r"[^\n]+";

pub setting = NAME "=" VALUE;
