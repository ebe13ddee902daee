a = “if”;
