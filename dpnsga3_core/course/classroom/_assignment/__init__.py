"""The steps of `questions` and `assign`: choosing the questions, and adding the students."""
