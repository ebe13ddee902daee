#[push(strnig)] token QUOTE = "'";
#[pop] #[switch(main)] token BOTH = "!";
mode string { a = "x"; }
start = QUOTE;
