"""Splitting the range of an integral or sum."""

from collections.abc import Iterator
from itertools import permutations

from sympy import Expr

from symbolic_pensions.kernel.analysis import Split
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.rules import Replace
from symbolic_pensions.kernel.terms import Binder, between
from symbolic_pensions.kernel.values import is_infinite
from symbolic_pensions.prover.script import Script, by, from_facts
from symbolic_pensions.prover.search import Search


def split_points(wholes: list[Binder]) -> Iterator[tuple[Binder, Expr]]:
    """Each range, with the points at which another one of its kind begins or ends."""
    for whole, other in permutations(wholes, 2):
        yield from ((whole, point) for point in _edges(other) if other.func == whole.func)


def is_inside(point: Expr, whole: Binder, context: Context) -> bool:
    """It is in the range, and is not one of its ends."""
    finite = (edge for edge in _edges(whole) if not is_infinite(edge))
    if is_infinite(point) or any(context.normal(point - edge).is_zero for edge in finite):
        return False
    return context.evident(between(point, *_edges(whole)))


def split_inside(script: Script, whole: Binder, point: Expr, search: Search) -> bool:
    """Write an integral or sum of the goal as its two parts, if the point is inside its range."""
    if not is_inside(point, whole, script.goal.context):
        return False
    rule = Split(whole, point)
    return script.add(Replace(*rule.equation.args), search, by(rule, search, from_facts))


def _edges(whole: Binder) -> tuple[Expr, Expr]:
    """A sum or product ends just before its second edge."""
    return whole.ends[0], whole.ends[1] + int(whole.slot.whole)
