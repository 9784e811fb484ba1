solve = 1 / 0
