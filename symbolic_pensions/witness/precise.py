"""The two sides of a relation at one point of a case, in more digits than floats have."""

import operator
from collections.abc import Mapping
from typing import Any, NamedTuple

import mpmath
from sympy import Add, Basic, Limit, Symbol

from symbolic_pensions.witness.case import Case

COMPARE = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Sides(NamedTuple):
    """The two sides in mpmath, and their gap, which is 0 if it may be only rounding."""

    lhs: Any
    rhs: Any
    gap: Any


def sides(case: Case, relation: Basic, values: Mapping[Symbol, Any], digits: int) -> Sides:
    left, right = map(Add.make_args, relation.args)
    terms = case.evaluator((*left, *right), values, digits)
    with mpmath.workdps(digits + 10):
        lhs, rhs = mpmath.fsum(terms[: len(left)]), mpmath.fsum(terms[len(left) :])
        scale = mpmath.fsum(abs(term) for term in terms if mpmath.isfinite(term)) + relation.has(Limit)
        is_tie = lhs == rhs or abs(lhs - rhs) <= scale * mpmath.mpf(10) ** (5 - digits)
        return Sides(lhs, rhs, mpmath.mpf(0) if is_tie else lhs - rhs)
