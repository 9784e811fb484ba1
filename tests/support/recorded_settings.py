"""Apply the settings that a lesson's "Show me" buttons record to the explorer below them."""

import json
import re

import nbformat

from dpnsga3_core.course.lab import lessons


def captions(number, explorer_function):
    """The explorer's caption after each button between it and the code cell before it."""
    (path,) = [each for each in lessons() if each.name.startswith(f"{number}_")]
    settings = []
    for cell in nbformat.read(path, 4).cells:
        if cell.source == f"view.{explorer_function.__name__}()":
            break
        if cell.cell_type == "code":
            settings = []
        settings += re.findall(r"""class="show-me" value='(.*?)'""", cell.source)
    explorer, texts = explorer_function(), []
    for each in settings:
        explorer.show(json.loads(each))
        assert explorer.error is None
        texts.append(explorer.text)
    return texts
