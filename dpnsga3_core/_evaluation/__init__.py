"""Calling the user's functions: in batches, in other processes, with time limits and repair."""
