"""Solving coupled linear equations. It is done once, before the claim."""

from functools import partial
from itertools import combinations

from symbolic_pensions.kernel.rules import Goal, Have, Induction, Introduce
from symbolic_pensions.kernel.terms import Area, Binder, Equal, Every, between, free
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.prover.methods.linear import from_constant, initial_point, integrating_factor, solved
from symbolic_pensions.prover.methods.systems import pairings, separations, systems
from symbolic_pensions.prover.script import Script, by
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
    for system, (u, rate, source) in (*separate, *paired):
        x, (lower, upper) = system.x, system.facts[0].ends
        start = initial_point(u, system.facts[0], goal.context)
        value = solved(u, rate, source, x, start, x, goal.context.assume(between(x, lower, upper)))
        law = Every.of(Equal(u, value), x, start if x.whole else lower, upper + int(x.whole))
        kept = Area.of(integrating_factor(rate, x, start, goal.context) * (u - value), x, start, start)
        prover = by(Induction(), search) if x.whole else by(Introduce(), partial(_conserved, kept, search))
        script.add(Have(law), search, prover)
    return script


def _conserved(kept: Binder, search: Search, goal: Goal) -> Proof | None:
    (end,) = free(goal.formula) - free(kept)
    return from_constant(goal, Area(kept.body, kept.slot, kept.ends[0], end), search)
