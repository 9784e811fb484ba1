"""Pictures that draw in the browser, so that they move smoothly and work with no kernel.

The widgets load on first use: the website imports `player_data` and `packing` with numpy alone.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ..._moved import old_file

if TYPE_CHECKING:
    from .dragging import drag_contour, drag_dominance, drag_measures
    from .player import play
    from .widget import BrowserWidget, Export

__all__ = ["BrowserWidget", "Export", "drag_contour", "drag_dominance", "drag_measures", "play"]
_HOMES = {
    "BrowserWidget": "widget",
    "Export": "widget",
    "drag_contour": "dragging",
    "drag_dominance": "dragging",
    "drag_measures": "dragging",
    "play": "player",
}


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)
    if name in ("dragging", "player", "player_still", "widget"):
        return import_module(f".{name}", __name__)
    return old_file(__name__, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
