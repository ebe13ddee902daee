extern Tok { "+" = Tok::Plus; "+" = Tok::Add; }
skip " ";
a = "+" "-";
