a: usize = l:@L "x" r:@R { r - l };
