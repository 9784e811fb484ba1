"""Write the files that return marks and feedback to Moodle or Canvas."""
