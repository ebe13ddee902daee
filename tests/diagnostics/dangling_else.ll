token NAME = r"[a-z]+";
skip " ";
stmt = "if" NAME "then" stmt ("else" stmt)? | NAME;
