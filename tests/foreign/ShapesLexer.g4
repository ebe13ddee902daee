/** A licence. */
lexer grammar ShapesLexer;

LET : L E T ;
IF : 'if' ;
ELSE : 'else' ;
ECHO : 'echo' ;
RAW : 'raw' ;
NAME : LETTER (LETTER | DIGIT)* ;
NEVER : 'never' ;
NUMBER : DIGIT+ ('_' NUMBER)? ;
HEX : '#' [0-9a-f]+ -> type(NUMBER) ;
STRING : '"' ~'"'* '"' | '"""' .*? '"""' ;
LONG : '[' LEVEL ']' ;
OPEN : '(' ;
CLOSE : ')' ;
COMMA : ',' ;
SEMI : ';' ;
EQUAL : '=' ;
PLUS : '+' ;
MINUS : '-' ;
POWER : '^' ;
PI_START : '<?' -> more, pushMode(INSTRUCTION) ;
COMMENT : '/*' (COMMENT | .)*? '*/' -> channel(HIDDEN) ;
LINE : '//' ~[\r\n]* ('\n' | EOF) -> skip ;
WS : [ \t\r\n]+ -> skip ;

fragment LEVEL : '=' LEVEL '=' | '[' .*? ']' ;
fragment LETTER : 'a'..'z' | [\u00E0-\u00FF\uD800-\uDBFF] ;
fragment DIGIT : [0-9] ;
fragment L : [lL] ;
fragment E : [eE] ;
fragment T : [tT] ;

mode INSTRUCTION;

PI : '?>' -> popMode ;
PI_TEXT : . -> more ;
