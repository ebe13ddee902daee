import "tokens.ll";
list<T>: Vec<T> = "[" T ** "," "]";
pair<A, B>: (A, B) = A ":" B;
between<Open, T, Close>: T = Open T Close;
unused = "unused";
