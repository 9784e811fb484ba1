"""`with folded():` keeps an output from answering the prediction above it."""

from collections.abc import Iterator
from contextlib import contextmanager

from IPython.display import display
from IPython.utils.capture import capture_output

from ..._templates import render


@contextmanager
def folded() -> Iterator[None]:
    """Hide what is displayed and printed inside, until the reader asks to see it."""
    with capture_output(stderr=False) as caught:
        yield
    outputs = [each.data for each in caught.outputs]
    outputs.append({"text/plain": caught.stdout})
    data = {
        "text/html": str(render(__package__, "folded.html", outputs=outputs)),
        "text/plain": "\n".join(each["text/plain"] for each in outputs),
    }
    display(data, raw=True)
