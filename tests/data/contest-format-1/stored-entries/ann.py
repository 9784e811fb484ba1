from dpnsga3_core.textbook import dp_nsga3

solve = dp_nsga3
