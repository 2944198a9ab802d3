"""Equations about a function that a linear differential equation or recurrence determines."""

from collections.abc import Iterator

from sympy import Expr

from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Area, AtLeast, Binder, Equal, Total, free, put
from symbolic_pensions.kernel.values import Applied, Variable
from symbolic_pensions.prover.methods.equations import prove_equation
from symbolic_pensions.prover.methods.linear import (
    from_constant,
    integrating_factor,
    linear_equations,
    unshifted,
)
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import closed, equations, functions_in, laws

MOST_STARTS = 3
MOST_ENDS = 2
MOST_GUESSES_WITH_A_FACTOR = 20


def by_integrating_factor(goal: Goal, search: Search) -> Outcome:
    """With f' = p f + q, the derivative of exp(-integral of p) f is known. Likewise for a recurrence.

    Example: l(t) = l(0)*exp(-integral(mu(s), s, 0, t))
    Given: forall(l'(s) = -mu(s)*l(s), s)
    """
    context, formula = goal
    for fact in map(unshifted, laws(context, Equal)):
        x = context.fresh(fact.slot, fact, formula)
        for unknown, rate, _ in linear_equations(fact, x):
            values = (a for f in (formula, *equations(context)) for a in closed(f, Applied))
            points = list(dict.fromkeys(a.args[0] for a in values if a.func == unknown.func))
            if unknown.func not in functions_in(formula):
                continue
            for start, end in (
                (start, end) for end in points[:MOST_ENDS] for start in points[:MOST_STARTS] if start != end
            ):
                proof = prove_equation(
                    goal,
                    search,
                    _seeds(unknown, rate, start, end, context),
                    guesses=MOST_GUESSES_WITH_A_FACTOR,
                )
                for span in () if x.whole else _conserved(goal, unknown, rate, x, start, end):
                    proof = proof or from_constant(goal, span, search)
                if proof:
                    return proof
    return None


def _seeds(unknown: Applied, rate: Expr, start: Expr, end: Expr, context: Context) -> list[Binder]:
    """The function, or what follows from it, times the integrating factor and added up from start to end."""
    (x,) = unknown.args
    if not x.whole:
        return [Area.of(integrating_factor(rate, x, start, context) * derivative(unknown, x), x, start, end)]
    low, high = (start, end) if context.evident(AtLeast(end, start)) else (end, start)
    term = integrating_factor(rate, x, low, context) * unknown
    return [Total.of(body, x, low, high - 1) for body in (term, put(term, {x: x + 1}))]


def _conserved(
    goal: Goal, unknown: Expr, rate: Expr, x: Variable, start: Expr, end: Expr
) -> Iterator[Binder]:
    """The goal's gap as a function of time, times the integrating factor, which should be constant."""
    if end.is_Symbol and end not in free(start):
        gap = put(goal.formula.gap, {end: x})
        u = Variable("the value")
        scale = derivative(put(gap, {unknown: u}), u)
        if scale != 0 and u not in free(scale):
            yield Area.of(integrating_factor(rate, x, start, goal.context) * gap / scale, x, start, end)
