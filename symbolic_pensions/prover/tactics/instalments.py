"""Limits of m-thly annuities and insurances."""

from sympy import S

from symbolic_pensions.kernel.limits import Eventually, approaching, with_body
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Total, free, put
from symbolic_pensions.prover.methods.instalments import in_instalments
from symbolic_pensions.prover.methods.limits import by_plans, limit_value, opened_limit
from symbolic_pensions.prover.methods.parts import parts_forms
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import closed


def by_instalments(goal: Goal, search: Search) -> Outcome:
    """Sum insurances by parts, and write what is left with sums that tend to integrals.

    Example: limit(sum(2^(k/m)*(l((k + 1)/m) - l(k/m)), k, 0, m - 1), m, oo) = integral(2^s*l'(s), s, 0, 1)
    """
    limit, m, body = opened_limit(goal)
    if not m.whole or not any(m in free(whole.body) for whole in closed(body, Total)):
        return None
    near = approaching(goal.context, limit, m, S.One)
    other = in_instalments(put(body, parts_forms(body, near, search)), m, near)
    value = None if other == body else limit_value(with_body(limit, other, m), goal.context, search)
    return (
        None
        if value is None
        else by_plans([(Eventually(with_body(limit, other, m), S.One), value)], goal, search)
    )
