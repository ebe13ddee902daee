pub hidden = marker hidden "x" | "y";
marker = "m" | ();
pub cyclic = same | "x";
same = cyclic;
pub expr = #[left(1)] expr "+" expr | call | "n";
call = expr "(" ")";
