parser grammar Values;

expr
    : <assoc = right> expr '^' expr
    | '-' expr
    | expr op=('+' | '-') expr
    | atom
    ;

atom : NAME ;
