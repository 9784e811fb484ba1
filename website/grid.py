"""Choose the settings of an explorer that are drawn in advance.

Every combination could be millions of pictures. So each control starts with a few stops, and its
combinations with the others are drawn while the budget lasts. A slider gets more stops only if
every combination of them can be drawn too.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence

Setting = tuple[int, ...]  # for each control, the number of its stop
Levels = list[list[int]]  # for one control: its default, its first stops, and ever finer ones


def levels(count: int, default: int, gaps: int) -> Levels:
    """Sort `count` stops into levels. The first sweep has this many `gaps`, and both ends."""
    found, seen = [[default]], {default}
    while len(seen) < count:
        new = {round(i * (count - 1) / gaps) for i in range(gaps + 1)} - seen
        if new:
            found.append(sorted(new))
        seen |= new
        gaps *= 2
    return found


def fewest(controls: Sequence[Levels], asked: Sequence[Setting]) -> Iterator[Setting]:
    """The defaults, the settings that are asked for, and one other stop of each control."""
    default = _default(controls)
    yield from _routes(default, asked)
    for i, control in enumerate(controls):
        if len(control) > 1:
            gaps = [abs(stop - default[i]) for stop in control[1]]
            farthest = control[1][gaps.index(max(gaps))]
            yield (*default[:i], farthest, *default[i + 1 :])


def settings(
    controls: Sequence[Levels],
    asked: Sequence[Setting],
    affordable: Callable[[int], bool],
    swept: Sequence[Setting] = (),
) -> Iterator[Setting]:
    """Settings, the most useful first. Some come twice. `affordable(n)` is about n more pictures.

    Whatever they cost, these come: each `asked` setting, each way to reach it by hand, and a
    sweep of each control from the defaults and from each setting in `swept`.
    """
    default = _default(controls)
    starts = [default, *asked]
    stops = [
        sorted({*itertools.chain(*control[:2]), *(setting[i] for setting in asked)})
        for i, control in enumerate(controls)
    ]
    yield from _routes(default, asked)
    yield from _moving(1, [default, *swept], stops)
    for count in range(1, len(controls) + 1):
        for setting in _moving(count, starts, stops):
            if not affordable(1):
                return
            yield setting
    yield from _finer(controls, stops, affordable)


def _default(controls: Sequence[Levels]) -> Setting:
    return tuple(control[0][0] for control in controls)


def _routes(default: Setting, asked: Sequence[Setting]) -> Iterator[Setting]:
    """The defaults, and each asked setting with any of its controls still at the default."""
    yield default
    for setting in asked:
        choices = [sorted({old, new}) for old, new in zip(default, setting, strict=True)]
        yield from itertools.product(*choices)


def _moving(count: int, starts: list[Setting], stops: list[list[int]]) -> Iterator[Setting]:
    """The settings that move `count` controls away from one of the `starts`."""
    for moved in itertools.combinations(range(len(stops)), count):
        for start in starts:
            choices = [stops[i] if i in moved else [stop] for i, stop in enumerate(start)]
            yield from itertools.product(*choices)


def _finer(
    controls: Sequence[Levels], stops: list[list[int]], affordable: Callable[[int], bool]
) -> Iterator[Setting]:
    """Add a level to each slider in turn, with all its combinations, if that is affordable."""
    waiting = [(i, 2) for i in range(len(controls))]
    for i, level in waiting:
        if level >= len(controls[i]):
            continue
        new = [stop for stop in controls[i][level] if stop not in stops[i]]
        choices = [*stops[:i], new, *stops[i + 1 :]]
        if affordable(math.prod(map(len, choices))):
            yield from itertools.product(*choices)
            stops[i] = stops[i] + new
            waiting.append((i, level + 1))
