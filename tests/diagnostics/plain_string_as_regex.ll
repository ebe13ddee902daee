token N = "\d+";
a = N;
