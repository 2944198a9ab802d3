"""Linear differential equations and recurrences that must be solved together, such as Kolmogorov's.

They are written as y' = Ay, or y(k + 1) = Ay(k), and solved by Sylvester's formula. An equation of higher
order is such a system too. The solution is only a proposal: it is checked against the equations afterwards.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from sympy import (
    Derivative,
    Dummy,
    Expr,
    Lambda,
    Matrix,
    S,
    Symbol,
    cancel,
    exp,
    eye,
    factor_list,
    linear_eq_to_matrix,
    roots,
)
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.syntax import substitute
from symbolic_pensions.witness.clauses import Clause, Range, functions_in, is_algebraic
from symbolic_pensions.witness.equations import origin_of

_MOST_STATES = 5
_X = Symbol("x′", real=True)

Levels = dict[int, Expr]  # f, f', f'', ... or f(k), f(k + 1), ..., by their order
NewConstant = Callable[[Any], Symbol]  # a fresh symbol with the declared sign of a function


def coupled_solutions(
    equations: Sequence[Clause], constant: NewConstant
) -> Iterator[tuple[dict[Any, Lambda], list[Clause]]]:
    """For each system, a formula for every function in it, and its equations.

    The first values are new constants. So are functions among the coefficients, such as a force mu(t).
    """
    by_range: dict[Range, dict[Clause, Expr]] = defaultdict(dict)
    for fact in equations:
        if len(fact.ranges) == 1:
            (span,), (equation,) = fact.ranges, fact.options
            t = Symbol("′t", **span.variable.assumptions0)
            by_range[span._replace(variable=t)][fact] = substitute(
                equation.lhs - equation.rhs, {span.variable: t}
            )
    for span, gaps in by_range.items():
        with suppress(ValueError):  # they are not linear, or do not determine the functions
            if formulas := _solved(list(gaps.values()), span, constant):
                yield formulas, list(gaps)


def _solved(gaps: list[Expr], span: Range, constant: NewConstant) -> dict[Any, Lambda]:
    t = span.variable
    first, levels = _levels(gaps, t)
    unknown = {function: found for function, found in levels.items() if len(found) > 1}
    states = [(function, order) for function, found in unknown.items() for order in range(max(found))]
    if len(unknown) != len(gaps) or not 1 < len(states) <= _MOST_STATES:
        return {}
    steady = {function: Dummy(real=True) for function in levels if function not in unknown}
    names = {(f, order): Dummy() for f, found in unknown.items() for order in range(max(found) + 1)}
    masks = {value: names[f, order] for f, found in unknown.items() for order, value in found.items()}
    masks |= {value: name for function, name in steady.items() for value in levels[function].values()}
    masked = [gap.xreplace(masks) for gap in gaps]
    if any(gap.has(t) or not is_algebraic(gap) for gap in masked):
        return {}

    highest = [names[function, max(found)] for function, found in unknown.items()]
    left, right = linear_eq_to_matrix(masked, highest)
    by_states = dict(zip(highest, left.inv() * right, strict=True))
    following = [names[function, order + 1].xreplace(by_states) for function, order in states]
    matrix, minus_inflow = linear_eq_to_matrix(following, [names[state] for state in states])
    if len(matrix.strongly_connected_components()) == len(states):
        return {}  # one equation can be solved after another, and their coefficients may then vary
    start = [constant(function) for function, _ in states]
    if not minus_inflow.is_zero_matrix:  # a further state, which stays at 1, carries the constant terms
        last_row = Matrix([[0] * len(states) + [int(bool(t.is_integer))]])
        matrix, start = matrix.row_join(-minus_inflow).col_join(last_row), [*start, S.One]

    constants = {name: constant(function) for function, name in steady.items()}
    elapsed = _X - origin_of(span) - first
    values = _evolved(matrix.xreplace(constants), Matrix(start), elapsed, bool(t.is_integer))
    formulas = {function: values[states.index((function, 0))] for function in unknown}
    formulas |= {function: constants[name] for function, name in steady.items()}
    return {function: Lambda(_X, formula) for function, formula in formulas.items()}


def _levels(gaps: Sequence[Expr], t: Symbol) -> tuple[int, dict[Any, Levels]]:
    """The least j in any f(t + j) of a recurrence, and the levels of each function that varies with t."""
    applied = [f for gap in gaps for f in gap.atoms(AppliedUndef) if f.has(t) and len(f.args) == 1]
    shifts = {f: int(f.args[0] - t) for f in applied if (f.args[0] - t).is_Integer and t.is_integer}
    first = min(shifts.values(), default=0)
    levels: dict[Any, Levels] = {function: {} for function in functions_in(applied)}
    for value in sorted(applied, key=str):
        levels[value.func][shifts.get(value, first) - first] = value
    for derivative in (found for gap in gaps for found in gap.atoms(Derivative) if not t.is_integer):
        if derivative.expr in applied and derivative.expr.args == (t,) and set(derivative.variables) == {t}:
            levels[derivative.expr.func][int(derivative.derivative_count)] = derivative
    return first, levels


def _evolved(matrix: Matrix, start: Matrix, elapsed: Expr, is_discrete: bool) -> Matrix:
    """The states after some time. Each eigenvalue's part of the start grows at its own rate."""
    polynomial = matrix.applyfunc(cancel).charpoly()
    z = polynomial.gen
    factors = [factor.as_poly(z) for factor, _ in factor_list(polynomial.as_expr().as_numer_denom()[0])[1]]
    if any(factor.degree() > 2 for factor in factors):
        raise ValueError("the eigenvalues have no short formula")
    eigenvalues = [root for factor in factors for root in roots(factor, multiple=True)]
    values = start
    for own in eigenvalues:
        part = start
        for other in eigenvalues:
            if other != own:
                part = (matrix - other * eye(matrix.rows)) * part / (own - other)
        # Written as a change from the start, so that the first values are plain to see.
        values += part * ((own**elapsed if is_discrete else exp(own * elapsed)) - 1)
    return values
