token N = r"[a-z]+";
skip " ";
pub field = ty N;
ty = "int" | msg | enm;
msg = name ++ ".";
enm = name ++ ".";
name = N | "int";
