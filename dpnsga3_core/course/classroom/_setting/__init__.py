"""Choosing an assignment's questions: the assignment file, and the command that starts one."""
