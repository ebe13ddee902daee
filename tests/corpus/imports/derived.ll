list<T>: Vec<T> = T+;
tagged<Tag, T> = Tag value:T;

// No variant here has a name, which does not matter as long as nothing uses it.
unused = "(" ")" | "[" "]";
