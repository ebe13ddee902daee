/** A licence. */
parser grammar Shapes;

options { tokenVocab = ShapesLexer; }

import Values;

file : statement* EOF ;

// What a file is made of.
statement
    : LET names+=NAME (',' names+=NAME)* ('=' value=expr)? ';'  # assignment
    | IF expr statement (ELSE statement)?                       # choice // binds to the nearest
    | 'echo' (expr | STRING | PI)+ WS? ';'                      # echo
    | 'raw' '(' .*? ')' ';'                                     # raw
    | NEVER ';'                                                 # never
    | {true}? ';'                                               # empty
    ;

// Overrides the imported rule.
atom : NAME | NUMBER | LONG | '(' expr ')' ;
