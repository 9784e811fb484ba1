"""A progress bar that works in a terminal and in a notebook."""

import sys
from typing import Any

from tqdm import tqdm


def progress_bar(**options: Any) -> tqdm:
    """tqdm with these options. In a notebook it keeps off stderr, which would leave a pink box."""
    if _in_a_notebook():
        options = {"file": _Line(), "ncols": 100, "ascii": False} | options
    return tqdm(**options)


def say(text: str) -> None:
    """Print a notice without breaking a bar."""
    tqdm.write(text, file=sys.stdout if _in_a_notebook() else sys.stderr)


def _in_a_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel")


class _Line:
    """A file that shows its latest line in one output of the cell, and nothing once it is blank."""

    handle: Any = None

    def write(self, text: str) -> None:
        from IPython.display import display

        shown = {"text/plain": text.strip()} if text.strip() else {}
        if self.handle is None and shown:
            self.handle = display(shown, raw=True, display_id=True)
        elif self.handle is not None and text.strip("\r\n"):
            self.handle.update(shown or {"text/html": ""}, raw=True)

    def flush(self) -> None:
        pass
