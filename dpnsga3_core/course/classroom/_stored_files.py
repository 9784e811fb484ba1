"""Read the JSON files that a command stores for later, such as `key.json`."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")


def read_stored(path: Path, newest_format: int, parse: Callable[[Any], T], remedy: str) -> T:
    """`parse` applied to the file's content. `remedy` tells the user what to do if it fails."""
    try:
        content = json.loads(path.read_bytes())
        release = content.pop("written_by", f"format {content['format']}")
        if content["format"] <= newest_format:
            return parse(content)
    except (ValueError, TypeError, LookupError, AttributeError):
        raise ValueError(f"{path} is damaged or was edited. {remedy}") from None
    raise ValueError(f"{path} is from a later release ({release}). Upgrade dpnsga3.")
