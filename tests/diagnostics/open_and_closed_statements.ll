skip " ";
pub s = open | closed;   closed = "if" c closed "else" closed | "x";
    open = "if" c s | "if" c closed "else" open;   c = "(" c ")" | "c";
