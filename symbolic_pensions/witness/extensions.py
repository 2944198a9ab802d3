"""Extending a solution beyond the range of its equation, and joining solutions on several ranges."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from sympy import (
    Add,
    And,
    Expr,
    Lambda,
    Max,
    Min,
    Piecewise,
    Rational,
    Symbol,
    oo,
)
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.syntax import Kind, kind_of
from symbolic_pensions.witness.bounds.translation import has_breaks
from symbolic_pensions.witness.clauses import Clause, Range
from symbolic_pensions.witness.equations import Solution, definition
from symbolic_pensions.witness.shapes import flat_step

_X = Symbol("x′", real=True)
_OVERRUN = Rational(1, 10)


def spells_out_breaks(fact: Clause, function: Any) -> bool:
    """Whether the fact gives the function, over a real range, by a formula with a jump or a kink."""
    return any(f == function and has_breaks(solution.function) for f, solution in written_out(fact))


def written_out(fact: Clause) -> Iterator[tuple[Any, Solution]]:
    """Each function that stands alone on a side of an equation over a real range, with its formula."""
    (equation,) = fact.options
    if len(fact.ranges) == 1 and not fact.ranges[0].variable.is_integer:
        for function in (side.func for side in equation.args if isinstance(side, AppliedUndef)):
            if solution := definition(equation.lhs - equation.rhs, function, fact.ranges):
                yield function, solution


def joined_definitions(equations: Sequence[Clause]) -> Iterator[tuple[Any, Lambda, list[Clause]]]:
    """Each function that is given range by range, with one formula for it and the equations behind that."""
    pieces: dict[Any, dict[Clause, Solution]] = defaultdict(dict)
    for fact in equations:
        for function, solution in written_out(fact):
            pieces[function][fact] = solution
    for function, by_fact in pieces.items():
        parts = list(by_fact.values())
        formulas = {part.function for part in parts}
        adjoin = {part.lower for part in parts} & {part.upper for part in parts}
        if len(formulas) < 2 or any(
            formula.has(*pieces if adjoin else [AppliedUndef]) for formula in formulas
        ):
            continue
        cases = Piecewise(*((part.at(_X), And(part.lower <= _X, part.upper >= _X)) for part in parts))
        whole = Solution(
            Lambda(_X, cases), Min(*(part.lower for part in parts)), Max(*(part.upper for part in parts))
        )
        kind = kind_of(function)
        yield function, whole.function if kind is Kind.SMOOTH else extended(whole, kind), list(by_fact)


def extended(solution: Solution, kind: Kind) -> Lambda:
    """Level before the range. After it a table ends within a year, and another function stays level."""
    formula, lower, upper = solution.at(_X), solution.lower, solution.upper
    fading = Max(0, upper + 1 - _X) if kind is Kind.LIFE_TABLE else 1
    cases = [(solution.at(lower), lower > _X)] if lower is not -oo else []
    cases += [(solution.at(upper) * fading, upper < _X)] if upper is not oo else []
    return Lambda(_X, Piecewise(*cases, (formula, True)))


def changed_outside_range(solution: Solution, function: Any) -> Lambda:
    """The solution, changed smoothly outside the range of its equation, where a claim may not rely on it."""
    if function(_X).is_integer or function(_X).is_nonpositive:
        return solution.function
    return Lambda(_X, solution.at(_X) + _outside(solution))


def vanishing_on_range(solution: Solution, function: Any) -> Lambda:
    """A function that is 0 on the range, and leaves 0 smoothly for a shape that is still to be chosen."""
    return Lambda(_X, function(_X) * _outside(solution))


def _outside(solution: Solution) -> Expr:
    gaps = (_X - solution.upper, solution.lower - _X)
    return Add(*(flat_step(gap) for gap in gaps if not gap.has(oo, -oo)))


def levelling_off(solution: Solution) -> Lambda:
    """The solution, with its argument held back smoothly to within _OVERRUN of the range of its equation.

    So a line that is positive and falling on the range can be positive and falling everywhere.
    """
    argument = _X
    for side, end in ((1, solution.upper), (-1, solution.lower)):
        if end not in (oo, -oo):
            beyond = side * (_X - end) / _OVERRUN
            argument -= beyond * flat_step(beyond) * side * _OVERRUN
    return Lambda(_X, solution.at(argument))


def jump_within(span: Range) -> Expr:
    """A factor that doubles inside the range. A differential equation does not see the jump."""
    ends = [end for end in (span.lower, span.upper) if end not in (oo, -oo)]
    middle = sum(ends) / 2 if len(ends) == 2 else span.upper - 1 if span.upper in ends else sum(ends) + 1
    return Piecewise((1, middle > _X), (2, True))
