"""The direction of imports, a folder for each lesson, and the released paths of what has moved."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import pytest

from dpnsga3_core._moved import COURSE, MOVED
from dpnsga3_core.course.catalogue import explorers
from dpnsga3_core.course.lab import lessons

ROOT = Path(__file__).parents[1]
LESSONS = ROOT / "dpnsga3_core/course/lessons"
# A module imports only from its own part, and from those on later lines.
LAYERS = [
    "__main__",
    "cli",
    "course.classroom",
    "course.lessons",
    "course",
    "course.checking",
    "course.catalogue course.browser",
    "course.drawing course.lab",
    "warm_up",
    "__init__",
    "study",
    "optimize",
    "_run",
    "_journal",
    "_evaluation",
    "result _options _progress",
    "plus peers",
    "algorithm",
    "problems",
    "_csv _inputs _compile _moved _templates",
    "_numba _text",
    "_arrays _version textbook",
]
DEPTH = {part: depth for depth, line in enumerate(LAYERS) for part in line.split()}


def dotted(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


FILES = {dotted(path): path for path in (ROOT / "dpnsga3_core").rglob("*.py")}


def imported(path):
    """Our modules that a file imports, by the path that it gives."""
    package = dotted(path.with_name("__init__.py"))
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{base}.{each.name}" for each in node.names]
            found = {name if name in FILES else base for name in names}
        else:
            found = {each.name for each in node.names} if isinstance(node, ast.Import) else ()
        yield from (name for name in found if name.startswith("dpnsga3_core"))


def part(module):
    words = module.split(".")[1:] or ["__init__"]
    return ".".join(words[:2]) if words[0] == "course" else words[0]


def test_imports_run_one_way():
    upward = [
        f"{module} imports {target}"
        for module, path in FILES.items()
        for target in imported(path)
        if part(target) != part(module) and DEPTH[part(target)] <= DEPTH[part(module)]
    ]
    assert not upward


def test_no_modules_import_each_other_in_a_circle():
    graph = {module: set(imported(path)) - {module} for module, path in FILES.items()}
    assert set(TopologicalSorter(graph).static_order()) == set(FILES)


def test_each_notebook_has_one_folder_and_its_tests():
    names = {path.stem.split("_", 1)[1] for path in lessons()}
    assert names == {path.parent.name for path in LESSONS.glob("*/views.py")}
    tests = ROOT.glob("tests/course/lessons/*/test_lesson.py")
    assert names == {path.parent.name for path in tests}


def test_the_notebooks_use_no_old_path():
    for path in lessons():
        used = re.findall(r"dpnsga3_core\.course\.([\w.]+)", path.read_text(encoding="utf-8"))
        assert not set(used) & set(MOVED), path.name


@pytest.mark.parametrize("old", sorted(set(MOVED) - {"views", "exercises"}))
def test_an_old_path_gives_the_same_module(old):
    new = import_module(COURSE + MOVED[old])
    assert import_module(COURSE + old) is new and new.__spec__.name == COURSE + MOVED[old]


FROM_IMPORTS = """
import sys
from importlib import import_module
from dpnsga3_core._moved import COURSE, MOVED

for new in MOVED.values() if sys.argv[1] == "new first" else ():
    import_module(COURSE + new)
for old in sorted(set(MOVED) - {"views", "exercises"}):
    package, _, name = (COURSE + old).rpartition(".")
    exec(f"from {package} import {name} as found")
    assert found.__name__ == COURSE + MOVED[old], old
"""


@pytest.mark.parametrize("order", ["old first", "new first"])
def test_an_old_package_gives_its_own_files(order):
    done = subprocess.run([sys.executable, "-c", FROM_IMPORTS, order], capture_output=True)
    assert not done.returncode, done.stderr


def test_an_explorer_is_found_by_its_released_name():
    assert explorers()["replay.laboratory"] is explorers()["replay_figures.laboratory"]


def test_an_old_path_runs_as_a_program(tmp_path):
    command = [sys.executable, "-m", "dpnsga3_core.course.refresh", str(tmp_path / "none.ipynb")]
    assert "none.ipynb" in subprocess.run(command, capture_output=True, text=True).stderr


def test_a_table_is_read_by_its_released_keys():
    from dpnsga3_core.course.browser.dragging import SHAPES
    from dpnsga3_core.course.lessons.build_it_yourself.views import WIRINGS

    assert [SHAPES[key] for key in ("flat", "round", "sagging")] == [1, 2, 0.5]
    assert "flat" in SHAPES and SHAPES.get("round") == 2 and SHAPES.get("square") is None
    assert isinstance(SHAPES, dict) and list(SHAPES) == ["linear", "concave", "convex"]
    assert WIRINGS["Population1 never sees brood 2"] is WIRINGS["Population1 never sees Offspring2"]
    with pytest.raises(KeyError, match="square"):
        SHAPES["square"]


def test_a_menu_is_set_by_its_released_options():
    explorer = explorers()["replay_figures.both_ways"]()
    explorer.set(name="too far out")
    assert explorer.values["name"] == "not converged" and explorer.error is None
