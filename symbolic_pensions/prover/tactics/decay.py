"""Limits that are 0."""

from sympy import S

from symbolic_pensions.kernel.limits import Decay
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.prover.methods.limits import by_plans, far_margin
from symbolic_pensions.prover.search import Outcome, Search


def by_decay(goal: Goal, search: Search) -> Outcome:
    """Each term is a power, an exponential or a life table that decays.

    Example: limit(t*exp(-delta*t), t, oo) = 0
    Given: delta > 0
    """
    return by_plans([(Decay(far_margin(goal.formula.args[0], goal.context)), S.Zero)], goal, search)
