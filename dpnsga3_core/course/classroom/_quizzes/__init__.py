"""What `lms.py` writes: a question bank for Moodle, and a quiz for Canvas."""
