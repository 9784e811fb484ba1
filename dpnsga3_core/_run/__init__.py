"""One run, from its first population to its `Result`. Start at `run.py`."""
