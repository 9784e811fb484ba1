"""What the lessons import. Their pictures are in `views/`, and their exercises in `exercises/`."""

from .checking import check, solution
from .figures import figure
from .source import show_source
from .trial import run_with

__all__ = ["check", "figure", "run_with", "show_source", "solution"]
