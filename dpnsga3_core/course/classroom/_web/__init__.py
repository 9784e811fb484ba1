"""`worksheet.html`: one page on which the whole class answers, and the file that it saves."""
