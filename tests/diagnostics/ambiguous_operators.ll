token NUM = r"[0-9]+";
skip " ";
expr = expr "+" expr | expr "*" expr | NUM;
