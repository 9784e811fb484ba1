"""`upload/`: the marks and the feedback, as Moodle and Canvas take them back."""
