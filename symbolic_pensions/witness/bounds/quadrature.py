"""An enclosure of an integral or sum that has no closed form: panel by panel, with its tail bounded."""

from contextlib import suppress
from dataclasses import replace
from math import floor, isqrt

from sympy import Expr, Rational, S, Symbol, oo

from symbolic_pensions.witness.bounds.expansions import Expander
from symbolic_pensions.witness.bounds.intervals import (
    UNIT_INTERVAL,
    Box,
    Interval,
    Span,
    enclose,
    ends_of,
    is_bounded,
    iv,
    sign_of,
)
from symbolic_pensions.witness.bounds.reduction import reduced
from symbolic_pensions.witness.bounds.scales import value_at
from symbolic_pensions.witness.bounds.signs import extent, is_smooth, paths_to_the_ends
from symbolic_pensions.witness.bounds.terms import (
    Flat,
    SumNode,
    Total,
    Unknown,
    contains,
    derivative,
    free,
    is_infinite,
    put,
    switches,
)

_EVERYTHING = iv.mpf([iv.ninf, iv.inf])
_MOST_UNBOUNDED_SPLITS = 30  # of panels that have no bound at all
_SUM_EFFORT, _NESTED_SAVING = 8, 4  # a sum gets so many times more splits, and a nested total fewer
_FARTHEST = 2**400  # no span that starts beyond this is divided
_GAUSS_NODE = 1 / iv.sqrt(12)


def quadrature(total: Expr, box: Box) -> Interval:
    """It has a bound only if the total converges absolutely, and uniformly all over the box."""
    body, x, lower, upper = total.args
    is_sum = isinstance(total, SumNode)
    edges, ends = iv.mpf(0), []
    for end, side in ((lower, 1), (upper, -1)):
        if free(end) or (is_sum and not end.is_Number):
            least, most = extent(end, box)
            if is_infinite(least) or is_infinite(most):
                raise Unknown("a range has no bound")
            least, most = (S(-floor(-least)), S(floor(most))) if is_sum else (least, most)
            edge = enclose(body, box.where(x, Span(least, most)))
            edges += UNIT_INTERVAL * enclose(most - least, box) * edge
            end = most if side > 0 else least
        ends.append(end)
    first, last = ends
    order = sign_of(last - first + int(is_sum), box)
    if order == 0:
        return edges
    span = Span(
        *((first, last) if order > 0 else (last + int(is_sum), first - int(is_sum))), is_sum, not is_sum
    )
    return edges + order * _refined(body, x, span, box)


def _refined(body: Expr, x: Symbol, span: Span, box: Box) -> Interval:
    """Halve the panel whose enclosure is widest, again and again."""
    inner = replace(box, panels=isqrt(box.panels))
    splits = (
        box.panels * (_SUM_EFFORT if span.is_whole else 1) // (_NESTED_SAVING if contains(body, Total) else 1)
    )
    panels, unbounded_splits = {span: _panel(body, x, span, inner)}, _MOST_UNBOUNDED_SPLITS
    while wide := [panel for panel in panels if panel.lower != panel.upper]:
        widest = max(wide, key=lambda panel: panels[panel].delta.b)
        if is_bounded(panels[widest]):
            splits -= 1
        else:
            unbounded_splits -= 1
        if min(splits, unbounded_splits) < 0:
            break
        del panels[widest]
        middle = middle_of(widest, box)
        for half in (widest._replace(upper=middle), widest._replace(lower=middle + int(span.is_whole))):
            panels[half] = _panel(body, x, half, inner)
    if not is_bounded(value := sum(panels.values())):
        raise Unknown("an integral or sum may diverge")
    return value


def _panel(body: Expr, x: Symbol, span: Span, box: Box) -> Interval:
    inside = box.where(x, span)
    with suppress(Unknown):
        if span.lower == span.upper:
            return enclose(reduced(put(body, x, span.lower), box) if any(switches(body, x)) else body, inside)
        body = reduced(body, inside) if any(switches(body, x)) or contains(body, (Total, Flat)) else body
        if body == 0:
            return iv.mpf(0)
        if not is_infinite(span.lower) and not is_infinite(span.upper):
            with suppress(Unknown):
                return _finite_panel(body, x, span, box)
        for place, start in (
            paths_to_the_ends(x, span) if not span.is_whole or is_infinite(span.upper - span.lower) else ()
        ):
            with suppress(Unknown):
                return _tail(
                    put(body, x, place) * (1 if place in (x, -x) else x**-2), x, start, span.is_whole, box
                )
    return _EVERYTHING


def _finite_panel(body: Expr, x: Symbol, span: Span, box: Box) -> Interval:
    inside = box.where(x, span._replace(is_open=False))
    length = enclose(span.upper - span.lower + int(span.is_whole), box)
    rough = length * enclose(body, inside)
    if not is_smooth(body, x, inside):
        return rough
    middle = enclose((span.lower + span.upper) / 2, box)

    def at(point: Interval) -> Interval:
        return enclose(body, box.where(x, Span(*ends_of(point))))

    try:
        second = derivative(derivative(body, x), x)
        if span.is_whole:  # Taylor's formula about the middle, where the linear parts cancel
            fine = length * (at(middle) + (length**2 - 1) / 24 * enclose(second, inside))
        else:  # Gauss's rule on two points, with its remainder
            fourth = enclose(derivative(derivative(second, x), x), inside)
            step = length * _GAUSS_NODE
            fine = length * (at(middle - step) + at(middle + step)) / 2 + length**5 * fourth / 4320
    except Unknown:
        return rough
    return iv.mpf([max(rough.a, fine.a), min(rough.b, fine.b)])


def _tail(body: Expr, x: Symbol, start: Expr, is_sum: bool, box: Box) -> Interval:
    expand, first = Expander(x, start, box), enclose(start, box)
    bounds = expand.tail(body, is_sum)
    return sum((factor * value_at(scale, first, box) for scale, factor in bounds), iv.mpf(0))


def middle_of(span: Span, box: Box) -> Expr:
    """A simple fraction well inside a span. In a whole span it is whole, and below the last number."""
    lower, upper = extent(span.lower, box)[1], extent(span.upper, box)[0]
    if lower > _FARTHEST:
        raise Unknown("a span is too far out to divide")
    if lower < 0 < upper:
        return S.Zero
    if upper <= 0 and lower < -2:
        return -middle_of(Span(-upper, -lower, span.is_whole), box) - int(span.is_whole)
    if upper is oo or (lower >= 0 and upper > 64 * (lower + 16)):  # far ranges go by orders of magnitude
        step = max(4 * floor(lower), 8) if lower < 2**16 else floor(lower) ** 2 >> 14
        return S(min(step, isqrt(floor(lower + 16) * floor(upper))) if upper is not oo else step)
    if span.is_whole:
        return S(floor((lower + upper) / 2))
    if not lower < upper:
        raise Unknown("a span is too short to divide")
    return _simplest((2 * lower + upper) / 3, (lower + 2 * upper) / 3)


def _simplest(lower: Expr, upper: Expr) -> Expr:
    """The fraction between them with the least denominator: two sides are often equal at such a point."""
    whole = floor(lower)
    if floor(upper) > whole or lower == whole:
        return S(max(floor((lower + upper) / 2), -floor(-lower)))
    return whole + Rational(1) / _simplest(1 / (upper - whole), 1 / (lower - whole))
