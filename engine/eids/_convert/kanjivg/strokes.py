"""Rough geometry of SVG strokes: enough to tell beside from above from around."""

import re

Point = tuple[float, float]
Line = tuple[Point, Point]

# Neighbouring components reach into each other's space by up to this share of the smaller.
APART = -0.3
# In drawings 109 units wide, the 己 of 包 hangs a little below its 勹.
_LEEWAY = 5.0

_COMMAND = re.compile(r"([MLCSQT])([^A-Za-z]*)", re.IGNORECASE)
_NUMBER = re.compile(r"-?(?:\d+\.?\d*|\.\d+)")
_NUMBERS_PER_SEGMENT = {"m": 2, "l": 2, "t": 2, "s": 4, "q": 4, "c": 6}
_OPERATOR_OF_WALLS = {
    "LRTB": "⿴",
    "LRT": "⿵",
    "LRB": "⿶",
    "LTB": "⿷",
    "LT": "⿸",
    "RT": "⿹",
    "LB": "⿺",
}


def lines_of(path: str) -> list[Line]:
    """The SVG path with each curve straightened."""
    lines = []
    here = (0.0, 0.0)
    for command, arguments in _COMMAND.findall(path):
        numbers = list(map(float, _NUMBER.findall(arguments)))
        size = _NUMBERS_PER_SEGMENT[command.lower()]
        for end in range(size, len(numbers) + 1, size):
            origin = here if command.islower() else (0.0, 0.0)
            there = (origin[0] + numbers[end - 2], origin[1] + numbers[end - 1])
            if command not in "Mm" or end > size:
                lines.append((here, there))
            here = there
    return lines


def _extent(lines: list[Line], axis: int) -> tuple[float, float]:
    values = [point[axis] for line in lines for point in line]
    return min(values), max(values)


def _centre(lines: list[Line]) -> Point:
    return sum(_extent(lines, 0)) / 2, sum(_extent(lines, 1)) / 2


def separation(first: list[Line], second: list[Line], axis: int) -> float:
    """The gap from `first` on to `second`, as a share of the smaller; negative if they overlap."""
    if not first or not second:
        return float("-inf")
    (start, end), (next_start, next_end) = _extent(first, axis), _extent(second, axis)
    return (next_start - end) / max(1.0, min(end - start, next_end - next_start))


def holds(outer: list[Line], inner: list[Line]) -> bool:
    """Whether the centre of `inner` is within the bounds of `outer`, as far as both are drawn."""
    if not outer or not inner:
        return True
    extents = _extent(outer, 0), _extent(outer, 1)
    spans = zip(extents, _centre(inner), strict=True)
    return all(low - _LEEWAY < at < high + _LEEWAY for (low, high), at in spans)


def enclosure(outer: list[Line], inner: list[Line]) -> str | None:
    """The operator for the sides on which, seen from the centre of `inner`, `outer` has a wall."""
    if not inner:
        return None
    centre = _centre(inner)
    walls = set()
    for start, end in outer:
        for axis, sides in enumerate(("LR", "TB")):
            before, after = start[1 - axis] - centre[1 - axis], end[1 - axis] - centre[1 - axis]
            if (before < 0) != (after < 0):
                crossing = start[axis] + (end[axis] - start[axis]) * before / (before - after)
                walls.add(sides[crossing > centre[axis]])
    return _OPERATOR_OF_WALLS.get("".join(side for side in "LRTB" if side in walls))
