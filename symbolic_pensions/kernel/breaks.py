"""Where a term may jump or have a kink, and which of those points an integral may overlook."""

from collections.abc import Iterator, Set
from functools import lru_cache
from typing import Any

from sympy import Add, Basic, Expr, Integer, Mul, Rational

from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.kernel.terms import (
    Area,
    AtLeast,
    Branch,
    Every,
    Formula,
    Given,
    Greater,
    Lim,
    Total,
    free,
    is_closed,
    subterms,
)
from symbolic_pensions.kernel.values import (
    CACHE,
    Applied,
    Floor,
    Variable,
    arbitrary,
    derived,
    is_infinite,
    lineage,
    signs,
)

SMOOTH = Integer(1000)


def grade(function: Any) -> Any:
    """How many continuous derivatives the function has at a point: -1 at a jump, and at most SMOOTH."""
    return arbitrary(f"grade of {function.__name__}", regularity=Kind.PIECEWISE, graded=function)


def graded(term: Basic) -> Any:
    """The function that the term is a grade of, or None."""
    return getattr(term.func, "graded", None)


def is_genuine(function: Any) -> bool:
    """It was declared, or it is the grade or a derivative of a function that was."""
    if hasattr(function, "graded"):
        origin, own = function.graded, grade(function.graded)
    elif hasattr(function, "lineage"):
        origin, own = function.lineage[0], derived(*function.lineage)
    else:
        origin, own = function, function
    return bool(
        function == own and origin == arbitrary(origin.name, origin.whole, origin.signs, origin.regularity)
    )


def may_break(term: Basic) -> bool:
    return isinstance(term, Floor) or (isinstance(term, Applied) and term.regularity is not Kind.SMOOTH)


def may_jump(term: Basic) -> bool:
    return isinstance(term, Floor) or (isinstance(term, Applied) and term.regularity is Kind.PIECEWISE)


def differentiable(term: Floor | Applied) -> Formula:
    """The floor or the function has a continuous derivative at its argument."""
    if isinstance(term, Floor):
        return Greater(term.args[0], term)
    function, (order,) = lineage(term)
    return AtLeast(grade(function)(*term.args), order + 1)


def is_linear(term: Expr, x: Variable) -> bool:
    """It is a x + b, where a is not 0. So it meets a function's breaks at isolated values of x."""
    moving = [part for part in Add.make_args(term) if x in free(part)]
    if len(moving) != 1:
        return False
    factors = (factor.as_base_exp() for factor in Mul.make_args(moving[0] / x))
    return all(
        isinstance(base, Rational | Variable) and base != x and 0 not in signs(base) and power.is_Integer
        for base, power in factors
    )


def fails_only_at_breaks(condition: Formula, x: Variable) -> bool:
    """It comes from `differentiable`, and holds at all but finitely many x of any bounded range."""
    if isinstance(condition, Given):
        return fails_only_at_breaks(condition.args[1], x)
    if isinstance(condition, Every):
        finite = condition.slot.whole and not any(map(is_infinite, condition.ends))
        return finite and fails_only_at_breaks(condition.body, x)
    if isinstance(condition, AtLeast) and graded(condition.args[0]):
        return bool(condition.args[1] <= SMOOTH) and is_linear(condition.args[0].args[0], x)
    floored = isinstance(condition, Greater) and condition.args[1] == Floor(condition.args[0])
    return floored and is_linear(condition.args[0], x)


def between_breaks(term: Basic, x: Variable) -> tuple[Formula, ...]:
    """Facts that hold at all but finitely many x of any bounded range: the term's functions are smooth."""
    rough = (part for part in subterms(term, Applied) if may_break(part) and is_closed(part))
    grades = (grade(lineage(part)[0])(*part.args) for part in rough if is_linear(part.args[0], x))
    return tuple(AtLeast(value, SMOOTH) for value in dict.fromkeys(grades))


@lru_cache(CACHE)
def exposed(term: Basic) -> frozenset[Basic]:
    """The parts that may jump, but for those whose jumps an integral around them averages out."""
    return frozenset(_exposed(term))


def _exposed(term: Basic) -> Iterator[Basic]:
    if may_jump(term) or isinstance(term, Branch):
        yield term
    for n, child in enumerate(term.args):
        for part in exposed(child):
            averaged = isinstance(term, Area) and n == 0 and may_jump(part)
            if not (averaged and is_linear(part.args[0], term.slot)):
                yield part


def jumps(term: Basic, variables: Set[Variable]) -> bool:
    """False means that the term is continuous in the variables, wherever its conditions hold."""
    return bool(variables) and any(variables & free(part.args[0]) for part in exposed(term))


def is_stepwise(term: Basic, variables: Set[Variable]) -> bool:
    """It depends on the variables only through floors, so it has finitely many values on a bounded range."""
    if isinstance(term, Floor) or variables.isdisjoint(free(term)):
        return True
    endless = isinstance(term, Area | Lim) or (isinstance(term, Total) and is_infinite(term.ends[1]))
    if endless and not variables.isdisjoint(free(term.body)):
        return False
    return bool(term.args) and all(is_stepwise(child, variables) for child in term.args)
