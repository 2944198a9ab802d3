"""The figures of a derivation: line plots, and Lexis-type diagrams."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from sympy import Basic

from symbolic_pensions.document.entry import Labelled
from symbolic_pensions.document.wording import Prose, Wording
from symbolic_pensions.render import pages

Point = tuple[float, float]
Axis = tuple[Prose, Mapping[float, Prose]]  # its name, and its ticks

STYLES = ("solid", "thick", "dashed", "dotted", "arrow")


class Plot(Labelled):
    kind = series = "figure"

    def __init__(
        self,
        label: str,
        title: Prose,
        says: Prose,
        curves: Callable[[], Mapping[Prose, tuple[Any, Any]]],
        x_label: Prose,
        y_label: Prose,
    ) -> None:
        super().__init__(label, title, says)
        if not callable(curves):
            raise TypeError("`curves` is a function with no arguments that gives {legend: (xs, ys)}")
        self._curves = curves
        self.axes = (Wording.of(x_label), Wording.of(y_label))

    def formulas(self) -> Iterator[Basic]:
        yield from super().formulas()
        for axis in self.axes:
            yield from axis.formulas()

    def page(self) -> pages.Plot:
        within = self.paper.name
        if not isinstance(computed := self._curves(), Mapping):
            raise TypeError(f"the curves of plot {self.label} must be a dict, {{legend: (xs, ys)}}")
        curves = []
        for legend, (xs, ys) in computed.items():
            name, xs, ys = Wording.of(legend).printed(within), list(xs), list(ys)
            if len(xs) != len(ys) or not xs:
                raise ValueError(f"the curve {name} has {len(xs)} x values and {len(ys)} y values")
            curves.append(pages.Curve(name, tuple(map(_point, zip(xs, ys, strict=True)))))
        if not curves:
            raise ValueError(f"plot {self.label} has no curves")
        x_label, y_label = (axis.printed(within) for axis in self.axes)
        caption, note = self.title.printed(within), self.says.printed(within)
        return pages.Plot(self.label, caption, x_label, y_label, tuple(curves), note=note)


class Diagram(Labelled):
    kind = series = "figure"

    def __init__(
        self,
        label: str,
        title: Prose,
        says: Prose,
        axes: tuple[Axis, Axis],
        lines: Sequence[Sequence[Any]],
        points: Mapping[Point, Prose],
        captions: Mapping[Point, Prose],
        regions: Sequence[Sequence[Point]],
    ) -> None:
        super().__init__(label, title, says)
        if not lines:
            raise ValueError(f"diagram {label} has no lines")
        (x_label, x_ticks), (y_label, y_ticks) = axes
        self.segments = [_segment(*line) for line in lines]
        self.regions = tuple(tuple(map(_point, region)) for region in regions)

        drawn = [end for segment in self.segments for end in (segment.start, segment.end)]
        drawn += [*points, *captions, *(corner for region in self.regions for corner in region)]
        left, right = _span([*(x for x, _ in drawn), *x_ticks])
        bottom, top = _span([*(y for _, y in drawn), *y_ticks])
        self.segments += [_segment((left, bottom), end, "arrow") for end in ((right, bottom), (left, top))]
        tick_x, tick_y = (right - left) / 120, (top - bottom) / 80
        self.segments += [_segment((x, bottom), (x, bottom + tick_y)) for x in x_ticks]
        self.segments += [_segment((left, y), (left + tick_x, y)) for y in y_ticks]

        marks = [((right, bottom), x_label, "right", False), ((left, top), y_label, "above", False)]
        marks += [((x, bottom), words, "below", False) for x, words in x_ticks.items()]
        marks += [((left, y), words, "left", False) for y, words in y_ticks.items()]
        marks += [(at, words, "above left", True) for at, words in points.items()]
        marks += [(at, words, "centered", False) for at, words in captions.items()]
        self.marks = [(_point(at), Wording.of(words), side, dot) for at, words, side, dot in marks]

    def page(self) -> pages.Diagram:
        within = self.paper.name
        marks = tuple(pages.Mark(at, words.printed(within), side, dot) for at, words, side, dot in self.marks)
        caption, note = self.title.printed(within), self.says.printed(within)
        return pages.Diagram(self.label, caption, tuple(self.segments), marks, self.regions, note=note)


def _point(pair: Sequence[Any]) -> Point:
    x, y = pair
    return float(x), float(y)


def _segment(start: Point, end: Point, style: Any = "solid") -> pages.Segment:
    if style not in STYLES:
        raise ValueError(f"{style!r} is not a style of line: use {', '.join(STYLES)}")
    return pages.Segment(_point(start), _point(end), "solid" if style == "arrow" else style, style == "arrow")


def _span(values: Sequence[float]) -> tuple[float, float]:
    """The ends of an axis that leaves a margin round `values`."""
    low, high = float(min(values)), float(max(values))
    margin = (high - low) / 12 or 1
    return low - margin, high + margin
