"""Check a student's answers to exercises and questions, and try an answer in a whole run."""

from .borrowing import PACKAGE as PACKAGE
from .describing import describe, relayed
from .verdict import NOT_STARTED, Verdict, check, find, judge, solution

__all__ = ["NOT_STARTED", "Verdict", "check", "describe", "find", "judge", "relayed", "solution"]
