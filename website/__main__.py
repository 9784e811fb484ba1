"""`python -m website` builds the site. docs/website.md is its manual."""

import argparse
import contextlib
import re
from pathlib import Path
from urllib.parse import quote

from dpnsga3_core.course.lab import lessons

from . import ROOT
from .serving import server


def lesson_numbered(number: str) -> Path:
    known = {lesson.name.split("_")[0]: lesson for lesson in lessons()}
    if number not in known:
        raise argparse.ArgumentTypeError(f"the lessons are {', '.join(known)}; got {number!r}")
    return known[number]


def github_name(address: str) -> str:
    found = re.fullmatch(r"(?:https://github\.com/)?([\w-]+/[\w.-]+?)(?:\.git)?/?", address)
    if not found:
        raise argparse.ArgumentTypeError(f"give OWNER/NAME or its GitHub address; got {address!r}")
    return found[1]


def main() -> None:
    parser = argparse.ArgumentParser("start.py site", description="Build the course's website.")
    add = parser.add_argument
    add("--out", type=Path, default=ROOT / "site", metavar="DIR", help="default: site/")
    add("--quick", action="store_true", help="give each explorer's controls only two stops")
    add("--lessons", nargs="+", type=lesson_numbered, metavar="NN", help="the rest show stills")
    add("--slides", type=lesson_numbered, metavar="NN", help="build only this lesson's slides")
    add("--repository", type=github_name, metavar="OWNER/NAME", help="on GitHub, for Binder links")
    add("--ref", default="HEAD", help="the branch, tag or commit that Binder opens")
    add("--serve", action="store_true", help="then show the site, to this computer only")
    options = parser.parse_args()

    from .build import build, build_deck  # slow to import, so not before --help

    binder = f"https://mybinder.org/v2/gh/{options.repository}/{quote(options.ref, safe='')}"
    out = options.out.resolve()
    try:
        if options.slides:
            build_deck(out, options.slides, options.quick)
        else:
            build(out, options.quick, options.lessons, binder if options.repository else "")
    except OSError as error:
        raise SystemExit(f"The site was not built: {error}") from None
    first_page = f"slides/{options.slides.stem}.html" if options.slides else ""
    size = sum(file.stat().st_size for file in out.rglob("*") if file.is_file())
    print(f"The site is in {out} ({size / 1e6:.0f} MB).")
    if not options.serve:
        print(f'To see it: python -m http.server --bind 127.0.0.1 --directory "{out}"')
        return
    with server(out) as address, contextlib.suppress(KeyboardInterrupt, EOFError):
        input(f"Open {address}{first_page} in a browser. Press Enter to stop.\n")


if __name__ == "__main__":
    main()
