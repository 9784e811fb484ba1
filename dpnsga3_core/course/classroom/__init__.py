"""The instructor's commands: assignments and their marking, exams, quizzes, and the contest."""
