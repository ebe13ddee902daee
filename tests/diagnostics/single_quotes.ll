a = 'if';
