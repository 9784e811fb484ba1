"""Draw what a student's function does, or say that it is unfinished or has failed."""

import os
from collections.abc import Callable

from IPython.display import display

from ..drawing.style import Picture
from .describing import describe, relayed
from .verdict import not_started


def show_attempt(draw: Callable[[], tuple[Picture, str]]) -> None:
    """Display the picture and caption from `draw`, or say why there are none."""
    if os.environ.get("NBGRADER_EXECUTION"):
        return  # it earns no marks, and a slow answer must not time the grader out
    try:
        with relayed():
            picture, caption = draw()
    except NotImplementedError as error:
        print(not_started(error))
    except Exception as error:
        print(f"✗ Your function failed, so its result could not be drawn. {describe(error)}")
        print("Use `check` to find the mistake.")
    else:
        display(picture)
        print(caption)
