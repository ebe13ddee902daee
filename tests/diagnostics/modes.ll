#[push(strnig)] token QUOTE = "'";
#[pop] #[switch(main)] token BOTH = "!";
#[pop] skip " ";
mode string { a = "x"; }
start = QUOTE;
