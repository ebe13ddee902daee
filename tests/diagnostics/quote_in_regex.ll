token STRING = r"\"[^\"]*\"";
