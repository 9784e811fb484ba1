"""Loops that were tuned for speed. You can skip them: the files one level up say what they do."""
