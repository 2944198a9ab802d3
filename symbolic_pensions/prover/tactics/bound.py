"""Convergence by comparison."""

from sympy import S

from symbolic_pensions.kernel.convergence import Dominate, unwrapped
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Convergent, Greater, free
from symbolic_pensions.prover.methods.tails import bounding_bodies
from symbolic_pensions.prover.script import attempt, first
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import laws

MOST_MARGINS = 4


def by_bound(goal: Goal, search: Search) -> Outcome:
    """The body is within one that converges.

    Example: converges(integral(exp(-t)*p(t), t, 0, oo))
    Given: forall(0 <= p(t), t); forall(p(t) <= 1, t)
    """
    context, formula = goal
    whole, points = unwrapped(formula, context)
    x = context.fresh(whole.slot, formula)
    bodies = [*bounding_bodies(whole.opened(x), x, context)] if not points else []
    larger = [whole.of(body, x, *whole.ends) for body in bodies]
    larger += [f.args[0] for f in context.facts if isinstance(f, Convergent) and f.args[0].func == whole.func]
    margins = [
        S.One,
        *(
            s
            for s in sorted(set().union(*map(free, laws(context))), key=str)
            if points and context.evident(Greater(s))
        ),
    ]
    return first(
        attempt(Dominate(bound, margin), goal, search.shallower)
        for bound in larger
        for margin in margins[:MOST_MARGINS]
    )
