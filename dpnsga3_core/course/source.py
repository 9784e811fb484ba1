"""Show the package's real code in a lesson."""

import inspect
import textwrap
from typing import Any

from IPython.display import Markdown, display


def code_block(*objects: Any) -> str:
    sources = (inspect.getsource(getattr(each, "py_func", each)) for each in objects)
    return "```python\n" + "\n\n".join(map(textwrap.dedent, sources)) + "```"


def show_source(*objects: Any) -> None:
    """Display functions or classes as they stand in the package, with the name of their file."""
    files = dict.fromkeys(f"`{each.__module__.replace('.', '/')}.py`" for each in objects)
    display(Markdown(f"From {' and '.join(files)}:\n\n{code_block(*objects)}"))
