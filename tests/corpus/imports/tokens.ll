import "lists.ll";
token NUMBER: u32 = r"[0-9]+" { text.parse()? };
token WORD = r"[a-z]+";
skip " ";
