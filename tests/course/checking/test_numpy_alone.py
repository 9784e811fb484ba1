"""The website's Python has only numpy. Its own tests run every exercise there."""

import subprocess
import sys

PROGRAM = """
import sys
import numpy as np
import dpnsga3_core

assert not {"scipy", "numba", "matplotlib"} & set(sys.modules)
sys.path[:] = [folder for folder in sys.path if not folder.endswith("-packages")]
from dpnsga3_core.course.browser import packing, player_data
from dpnsga3_core.course.checking import bank, judge, registry
from dpnsga3_core.course.lessons.build_it_yourself import crossing

print(judge("summed_violation", lambda G: np.maximum(G, 0).sum(axis=1)).passed, "03" in bank.bank())
"""


def test_the_exercises_and_questions_import_with_numpy_alone():
    done = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True)
    assert done.stdout.strip() == "True True", done.stderr
