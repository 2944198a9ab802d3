"""Payments m times a year, as m grows."""

from sympy import Expr, S

from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.limits import Riemann
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Area, Total, free, put
from symbolic_pensions.kernel.values import REAL, Abs, Applied, operate
from symbolic_pensions.prover.methods.instalments import curve_of
from symbolic_pensions.prover.methods.limits import by_plans, opened_limit
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import closed


def by_riemann(goal: Goal, search: Search) -> Outcome:
    """A sum in steps of 1/m tends to an integral.

    Example: limit(sum(l(x + k/m)/m, k, 0, n*m - 1), m, oo) = integral(l(x + s), s, 0, n)
    Given: n >= 0
    """
    _, m, body = opened_limit(goal)
    if not m.whole or not isinstance(body, Total) or m not in free(body.body):
        return None
    outline = curve_of(body, m, goal.context)
    area = outline.at(S.Zero)
    bound = _discounted(area, goal.context) if area.ends[1] == S.Infinity else ()
    return by_plans([(Riemann(outline, *bound), area)], goal, search)


def _discounted(area: Area, context: Context) -> tuple[Expr, Expr]:
    """The first payment, and the force of interest at which the later ones are discounted."""
    s = context.fresh(REAL, area)
    body = area.opened(s)
    discount = put(body, {value: S.One for value in closed(body, Applied) if s in free(value)})
    return operate(Abs, area.at(S.Zero)), put(-derivative(discount, s) / discount, {s: S.Zero})
