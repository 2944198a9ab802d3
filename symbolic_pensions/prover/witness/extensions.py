"""What a function is outside the ranges on which equations give it."""

from collections.abc import Sequence
from typing import Any

from sympy import And, Lambda, Max, Min, Piecewise, Symbol, exp, oo

from symbolic_pensions.kernel.syntax import Kind, substitute
from symbolic_pensions.prover.witness.equations import Solution

_X = Symbol("x′", real=True)


def joined(solutions: Sequence[Solution]) -> Solution:
    """One function, with no value outside the ranges."""
    cases = [(part.function.expr, And(part.lower <= _X, part.upper >= _X)) for part in solutions]
    ends = Min(*(part.lower for part in solutions)), Max(*(part.upper for part in solutions))
    return Solution(Lambda(_X, Piecewise(*cases)), *ends)


def extended(solution: Solution, kind: Kind, is_partial: bool) -> Lambda:
    """Level before the range. After it a table ends within a year, and another function stays level."""
    formula, lower, upper = solution.function.expr, solution.lower, solution.upper
    if kind is Kind.SMOOTH and is_partial:
        return solution.function
    fading = Max(0, upper + 1 - _X) if kind is Kind.LIFE_TABLE and upper is not oo else 1
    cases = [(substitute(formula, {_X: lower}), lower > _X)] if lower is not -oo else []
    cases += [(substitute(formula, {_X: upper}) * fading, upper < _X)] if upper is not oo else []
    return Lambda(_X, Piecewise(*cases, (formula, True)))


def departing(solution: Solution, function: Any) -> Lambda:
    """The solution, made to leave its formula smoothly outside the range where the equation binds it."""
    if function(_X).is_integer or function(_X).is_nonpositive:
        return solution.function
    beyond = [gap for gap in (_X - solution.upper, solution.lower - _X) if not gap.has(oo, -oo)]
    return Lambda(
        _X, solution.function.expr + sum(Piecewise((exp(-1 / b), b > 0), (0, True)) for b in beyond)
    )
