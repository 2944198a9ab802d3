"""Coordinates for pgfplots and TikZ."""

from collections.abc import Callable, Iterable
from math import isfinite

from symbolic_pensions.render.escape import Tex
from symbolic_pensions.render.pages import Diagram, Plot, Point

_WIDTH, _LEAST_HEIGHT, _MOST_HEIGHT = 11.0, 5.0, 8.5  # of a diagram, in centimetres
_POINTS_PER_LINE = 5
_LEGEND_LINE = 70  # characters


def coordinates(points: Iterable[Point]) -> Tex:
    """The points of a curve. pgfplots leaves a gap at nan."""
    shown = [f"({x:.7g},{y:.7g})" if isfinite(x) and isfinite(y) else "(nan,nan)" for x, y in points]
    lines = (shown[n : n + _POINTS_PER_LINE] for n in range(0, len(shown), _POINTS_PER_LINE))
    return Tex("\n".join(map(" ".join, lines)))


def needs_scale(plot: Plot, axis: int) -> bool:
    """Whether the ticks of an axis (0 for x, 1 for y) are too large or too small to write out."""
    values = (abs(point[axis]) for curve in plot.curves for point in curve.points)
    return not 1e-2 <= max(filter(isfinite, values), default=1) < 1e7


def legend_columns(plot: Plot) -> int:
    longest = max((len(str(curve.name)) for curve in plot.curves), default=0)
    return max(1, min(len(plot.curves), _LEGEND_LINE // (longest + 8)))


def placing(diagram: Diagram) -> Callable[[Point], Tex]:
    """From the diagram's own units to the page. Its proportions are kept as far as the page allows."""
    points = [end for segment in diagram.segments for end in (segment.start, segment.end)]
    points += [mark.at for mark in diagram.marks] + [point for region in diagram.regions for point in region]
    if not points or not all(isfinite(value) for point in points for value in point):
        raise ValueError(f"diagram {diagram.label} needs at least one point, and finite coordinates")
    xs, ys = zip(*points, strict=True)
    across, up = max(xs) - min(xs) or 1, max(ys) - min(ys) or 1
    height = min(max(_WIDTH * up / across, _LEAST_HEIGHT), _MOST_HEIGHT)

    def place(point: Point) -> Tex:
        x, y = (point[0] - min(xs)) / across * _WIDTH, (point[1] - min(ys)) / up * height
        return Tex(f"({x:.3f},{y:.3f})")

    return place
