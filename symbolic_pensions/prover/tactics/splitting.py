"""Comparing ranges of different lengths."""

from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Area, Total
from symbolic_pensions.prover.methods.splitting import split_inside, split_points
from symbolic_pensions.prover.script import Script
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import closed


def by_splitting(goal: Goal, search: Search) -> Outcome:
    """Split a range where a shorter one begins or ends, so that the two can be compared.

    Example: integral(l(t), t, 0, n) >= integral(exp(-t)*l(t), t, 0, m)
    Given: positive(l); 0 < m < n
    """
    wholes = list(closed(goal.formula, (Area, Total)))
    cuts = list(split_points(wholes))
    if len(wholes) == 1 and isinstance(wholes[0], Total):  # its first term may be enough
        cuts.append((wholes[0], wholes[0].ends[0] + 1))
    for whole, point in cuts:
        if split_inside(script := Script(goal), whole, point, search):
            return script.finish(search.shallower)
    return None
