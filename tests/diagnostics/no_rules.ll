skip " ";
