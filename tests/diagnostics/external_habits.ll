extern Tok { "+" => Tok::Plus; "-" => Tok::Minus; }
b = "+";
extern Other { "+" = Tok::Plus, "-" = Tok::Minus }
a = "+";
