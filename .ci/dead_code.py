"""List the code that nothing uses, with vulture. A use in a test does not count.

A name also counts as used if a release promised it, or if a lesson, a slide or a template has it.
"""

import json
import re
import sys
from pathlib import Path

from vulture import Vulture

ROOT = Path(__file__).parents[1]
SOURCE = ["dpnsga3_core", "website", "bootstrap", "benchmarks", "docs", "start.py"]
# What a library looks up by name, or reads from an object of its own.
USED_BY_LIBRARIES = """
    __getattr__ __dir__ __qualname__ exec_module get_code showwarning log_message args kwargs
    on_start on_end pre_convert_hook plugin_class km interrupt_on_timeout serverapp_class
    language_info button_style readout_format labelpad use_sticky_edges respond
    points_possible points_per_question numerical_*_html_xml
""".split()  # noqa: SIM905


def used_outside_python() -> set[str]:
    texts = [path.read_text("utf-8") for path in ROOT.glob("tests/data/releases/*/names.json")]
    for folder in ("dpnsga3_core", "website"):
        for pattern in ("slides.md", "templates/*"):
            texts += [path.read_text("utf-8") for path in (ROOT / folder).rglob(pattern)]
    for path in ROOT.glob("notebooks/*.ipynb"):
        cells = json.loads(path.read_bytes())["cells"]
        texts += ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    return set(re.findall(r"\w+", " ".join(texts)))


if __name__ == "__main__":
    finder = Vulture(ignore_names=[*USED_BY_LIBRARIES, "judge_*"], ignore_decorators=["@question"])
    finder.scavenge([ROOT / each for each in SOURCE], exclude=["*/website/conf.py"])
    used = used_outside_python()
    unused = [item for item in finder.get_unused_code() if item.name not in used]
    for item in unused:
        print(item.get_report())
    sys.exit(1 if unused else 0)
