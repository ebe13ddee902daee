token NAME = r"[a-z]+";
token INT = r"[0-9]+";
token FLOAT = r"[0-9]+\.[0-9]*";
token FRACTION = r"\.[0-9]+";
token NEGATIVE = r"-[0-9]+";
skip " ";

pub range = FLOAT | FRACTION | NEGATIVE | INT (".." INT)?;
pub field = NAME ("." INT | "-" INT);
