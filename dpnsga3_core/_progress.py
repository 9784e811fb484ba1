"""A progress bar that works in a terminal and in a notebook."""

import sys
from typing import Any

from tqdm import tqdm


def progress_bar(**options: Any) -> tqdm:
    """tqdm with these options. In a notebook it keeps off stderr, which would leave a pink box."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if hasattr(shell, "kernel"):
        options = {"file": _Line(), "ncols": 100, "ascii": False} | options
    return tqdm(**options)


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
