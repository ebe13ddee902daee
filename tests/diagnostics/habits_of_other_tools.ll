a = "x" ! ";";
b = ("a"? & "b"?);
skip "#_" form;
c = <start:@L> "x";
