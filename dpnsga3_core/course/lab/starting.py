"""Open JupyterLab on the lessons, and compile the algorithm's loops meanwhile."""

import os
import subprocess
import sys
from pathlib import Path

from ...warm_up import warm_up_in_background

DEFAULT_FOLDER = Path("dpnsga3-lessons")
FIRST = "00_start_here.ipynb"


def split_arguments(arguments: list[str]) -> tuple[Path, list[str]]:
    """Tell the folder from JupyterLab's options, as in `--port 8890 my-lessons --no-browser`."""
    from jupyter_server import serverapp
    from jupyterlab.labapp import LabApp

    switches = {*LabApp.flags, *serverapp.flags}
    folders: list[str] = []
    options: list[str] = []
    for before, word in zip(["", *arguments], arguments, strict=False):
        awaits_value = before.startswith("-") and "=" not in before
        is_value = awaits_value and before.lstrip("-") not in switches
        if word.startswith("-") or is_value:
            options.append(word)
        else:
            folders.append(word)
    if len(folders) > 1:
        raise ValueError(f"Give one folder, in quotes if it has spaces; got {folders}.")
    return Path(folders[0]).expanduser() if folders else DEFAULT_FOLDER, options


def launch(
    folder: Path, options: list[str], *, compiler: subprocess.Popen[bytes] | None = None
) -> int:
    """Become JupyterLab in `folder`, open at the first lesson.

    The process ends with it, and so does `compiler`, a warm-up that is already under way.
    """
    defaults = {
        "--LabApp.default_url": f"/lab/tree/{FIRST}",
        "--ContentsManager.pre_save_hook": f"{__package__}.saving.before_save",
        "--KernelManager.shutdown_wait_time": "2",  # a kernel that ignores us is killed by then
    }
    given = {option.split("=")[0] for option in options}
    options = options + [f"{name}={value}" for name, value in defaults.items() if name not in given]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.append("--allow-root")  # in a container there is often no other user
    compiler = compiler or warm_up_in_background()
    try:
        from .server import serve

        os.chdir(folder)
        serve(options)
    finally:
        compiler.terminate()
    # Python would now wait for ever for the threads that served the last requests.
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(0)
