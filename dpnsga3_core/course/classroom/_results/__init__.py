"""The steps of `grade` and `totals`: marking a file, corrections, stored marks, and the report."""
