"""A paper exam: the papers to print, the formula sheet, and the table for the typed answers."""
