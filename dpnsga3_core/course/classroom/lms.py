"""Question banks for Moodle (Moodle XML) and for Canvas (a QTI 1.2 package)."""

from ._quizzes.canvas import canvas_package
from ._quizzes.common import Pools
from ._quizzes.moodle import moodle_xml

__all__ = ["Pools", "canvas_package", "moodle_xml"]
