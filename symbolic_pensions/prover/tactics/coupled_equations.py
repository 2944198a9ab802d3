"""Solving coupled linear equations. It is done once, before the claim."""

from itertools import combinations

from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.prover.methods.linear import (
    add_solution,
)
from symbolic_pensions.prover.methods.systems import pairings, separations, systems
from symbolic_pensions.prover.script import Script
from symbolic_pensions.prover.search import Outcome, Search


def by_coupled_equations(goal: Goal, search: Search) -> Outcome:
    """Find the combinations of the unknowns that have an equation of their own, and solve each.

    Example: q(t) = (1 - exp(-2*t))/2
    Given: forall(p'(s) = q(s) - p(s), s); forall(q'(s) = p(s) - q(s), s); p(0) = 1; q(0) = 0
    """
    script, found = Script(goal), list(systems(goal))
    separate = [(system, each) for system in found for each in separations(system)]
    paired = [
        (a, each) for a, b in combinations(found, 2) if a.x == b.x for each in pairings(a, b, goal.context)
    ]
    for system, equation in (*separate, *paired):
        add_solution(script, equation, system.x, system.facts[0], search)
    return script
