"""Showing that one of some relations holds at every point of some ranges, by dividing the ranges."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from sympy import Expr, S, Symbol, oo

from symbolic_pensions.witness.bounds.algebra import Signs
from symbolic_pensions.witness.bounds.breaks import number_break
from symbolic_pensions.witness.bounds.intervals import ANY_SIGN, Box, Span, enclose, is_bounded
from symbolic_pensions.witness.bounds.quadrature import middle_of, quadrature
from symbolic_pensions.witness.bounds.reduction import reduced
from symbolic_pensions.witness.bounds.signs import is_regular, signs, span_between, span_of
from symbolic_pensions.witness.bounds.terms import (
    Binder,
    Exp,
    Floor,
    IntegralNode,
    SumNode,
    Total,
    Undefined,
    Unknown,
    contains,
    free,
    is_infinite,
    put,
)

NO_VARIABLES = Box(quadrature)  # for terms with no variables
ALLOWED = {"<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}
_MOST_BOXES = 600
_MOST_BOXES_WITH_TOTALS = 40
_DEEPEST = 48  # divisions, one inside another


class Comparison(NamedTuple):
    """A relation. `lhs < oo` says that lhs has a value: that it converges, or is not taken at a break."""

    lhs: Expr
    operator: str
    rhs: Expr


class Goal(NamedTuple):
    """The ends of a range may depend on the variables before it. A range that runs backwards is empty."""

    options: tuple[Comparison, ...]
    ranges: tuple[tuple[Symbol, Span], ...] = ()
    undivided: frozenset[Symbol] = frozenset()  # these ranges may not be divided: the bound must be uniform

    def put(self, x: Symbol, value: Expr) -> "Goal":
        return self._replace(
            options=tuple(
                Comparison(put(lhs, x, value), op, put(rhs, x, value)) for lhs, op, rhs in self.options
            ),
            ranges=tuple(
                (y, span._replace(lower=put(span.lower, x, value), upper=put(span.upper, x, value)))
                for y, span in self.ranges
            ),
        )

    def at(self, x: Symbol, value: Expr) -> "Goal":
        return self._replace(ranges=tuple(pair for pair in self.ranges if pair[0] != x)).put(x, value)

    def within(self, x: Symbol, span: Span) -> "Goal":
        return self._replace(ranges=tuple((dict(self.ranges) | {x: span}).items()))


def is_shown(goal: Goal) -> bool:
    """Whether the goal surely holds, given that its terms have values. False means only not shown."""
    waiting, boxes = [(goal, 0)], _MOST_BOXES
    try:
        while waiting:
            goal, depth = waiting.pop()
            if (left := _simplified(goal)) is None:
                continue
            has_totals = any(contains(side, Binder) for option in left.options for side in option[::2])
            boxes -= _MOST_BOXES // _MOST_BOXES_WITH_TOTALS if has_totals else 1
            if boxes < 0 or depth > _DEEPEST or not left.options:
                return False
            waiting += [(part, depth + 1) for part in _parts(left, depth)]
    except Unknown:
        return False
    return True


def _simplified(goal: Goal) -> Goal | None:
    """What is left to show, without the options that fail all over. None if nothing is left."""
    box = NO_VARIABLES
    for x, span in goal.ranges:
        lower, upper = reduced(span.lower, box), reduced(span.upper, box)
        if span.is_whole:
            lower = lower if is_infinite(lower) else reduced(-Floor(-lower), box)
            upper = upper if is_infinite(upper) else reduced(Floor(upper), box)
        length = _gap_signs(upper, lower, box)
        if length <= ({-1, 0} if span.is_open else {-1}):
            return None
        if length == {0} and not is_infinite(lower):
            return _simplified(goal.at(x, lower))
        goal = goal.within(x, span._replace(lower=lower, upper=upper))
        box = box.where(x, span_between(lower, upper, box, span.is_whole, span.is_open))
    options = []
    for option in goal.options:
        possible = ANY_SIGN
        with suppress(Unknown):
            option = Comparison(reduced(option.lhs, box), option.operator, reduced(option.rhs, box))
            possible = _gap_signs(option.lhs, option.rhs, box)
        if possible <= ALLOWED[option.operator]:
            return None
        if possible & ALLOWED[option.operator]:
            options.append(option)
    return goal._replace(options=tuple(options))


def _gap_signs(lhs: Expr, rhs: Expr, box: Box) -> Signs:
    if not is_infinite(lhs) and not is_infinite(rhs):
        return signs(lhs - rhs, box)
    if not all(is_infinite(side) or has_value(side, box) for side in (lhs, rhs)):
        return ANY_SIGN
    one, other = (side if is_infinite(side) else S.Zero for side in (lhs, rhs))
    return frozenset({bool(one > other) - bool(one < other)})


def has_value(term: Expr, box: Box) -> bool:
    """Whether every total converges absolutely, and no derivative or limit is left without a value."""
    if not contains(term, (Binder, Undefined)):
        return True
    if not isinstance(term, Total):
        return not isinstance(term, Binder | Undefined) and all(has_value(arg, box) for arg in term.args)
    body, x, lower, upper = term.args
    span = span_of(term, box)
    inside = box.where(x, span)
    if not all(has_value(end, box) for end in (lower, upper)):
        return False
    is_finite = not is_infinite(lower) and not is_infinite(upper)
    if is_finite and has_value(body, inside) and (span.is_whole or _is_locally_bounded(body, inside)):
        return True
    with suppress(Unknown):
        return isinstance(term, IntegralNode | SumNode) and is_bounded(
            enclose(term.func(body, x, *span[:2]), box)
        )
    return False


def _is_locally_bounded(term: Expr, box: Box) -> bool:
    if is_regular(term, box.closed()) or (isinstance(term, Exp) and 1 not in signs(term.args[0], box)):
        return True
    return bool(term.is_Add or term.is_Mul) and all(_is_locally_bounded(arg, box) for arg in term.args)


def _parts(goal: Goal, depth: int) -> list[Goal]:
    """Smaller goals that cover this one. Single points are last, so are tried first: they fail soonest."""
    sides = [side for option in goal.options for side in option[::2]]
    used = frozenset().union(*map(free, [*sides, *(end for _, span in goal.ranges for end in span[:2])]))
    used -= goal.undivided
    fixed = [(x, span) for x, span in goal.ranges if x in used and not free(span.lower) | free(span.upper)]
    if not fixed:
        raise Unknown("there is no range left to divide")
    cuts = [(x, span, number_break(sides, x, span, NO_VARIABLES)) for x, span in fixed]
    x, span, point = next((cut for cut in cuts if cut[2] is not None), cuts[0])
    if point is None:
        whole = [(x, span) for x, span in fixed if span.is_whole]
        if not whole and (moved := next(_with_a_fixed_range(goal), None)):
            return [moved]
        x, span = whole[0] if whole else fixed[depth % len(fixed)]
        point = middle_of(span, NO_VARIABLES)
    step, is_open = int(span.is_whole), not span.is_whole
    halves = [
        Span(point + step, span.upper, span.is_whole, is_open),
        Span(span.lower, point - step, span.is_whole, is_open),
    ]
    halves.sort(key=lambda half: not any(map(is_infinite, half[:2])))
    points = [point] if span.is_whole or span.is_open else [*span[:2], point]
    at_points = [goal.at(x, p) for p in points if not is_infinite(p)]
    return [*(goal.within(x, half) for half in halves), *at_points]


def _with_a_fixed_range(goal: Goal) -> Iterator[Goal]:
    """The goal with a range that moves with other variables made a fixed one, by a change of variable."""
    for x, span in goal.ranges:
        lower, upper = span[:2]
        if not free(lower) | free(upper) or x in goal.undivided:
            continue
        if is_infinite(lower) or is_infinite(upper):
            place = upper - x if is_infinite(lower) else lower + x
            yield goal.put(x, place).within(x, span._replace(lower=S.Zero, upper=oo))
        elif not span.is_whole:
            moved = goal.put(x, lower + x * (upper - lower)).within(
                x, span._replace(lower=S.Zero, upper=S.One)
            )
            yield moved._replace(
                options=(*moved.options, Comparison(upper, "<=" if span.is_open else "<", lower))
            )
