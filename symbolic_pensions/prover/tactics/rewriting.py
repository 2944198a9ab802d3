"""Replacing parts of a goal by simpler forms."""

from sympy import Basic

from symbolic_pensions.kernel.limits import Evaluate
from symbolic_pensions.kernel.rules import Goal, Replace
from symbolic_pensions.kernel.terms import Equal, Lim, Relation
from symbolic_pensions.prover.methods.simplifying import MOST_REWRITES, replaceable_parts, simpler_form
from symbolic_pensions.prover.script import Script
from symbolic_pensions.prover.search import Outcome, Search


def by_rewriting(goal: Goal, search: Search) -> Outcome:
    """Replace each part that has a simpler form, innermost first. With effort, do so in the facts too.

    Example: exp(-integral(mu*exp(s), s, 0, t)) = exp(mu - mu*exp(t))
    """
    script = Script(goal)
    tried: set[Basic] = set()
    for _ in range(MOST_REWRITES):
        context, formula = script.goal
        formulas = [formula, *(f for f in context.facts if search.effort and isinstance(f, Relation))]
        for part, nested in (found for f in formulas for found in replaceable_parts(f, False)):
            if part not in tried and (step := simpler_form(part, context, search, nested)):
                tried.add(part)
                new, prover = step
                if isinstance(part, Lim) and Equal(part, new) not in context.facts:
                    script.add(Evaluate(part, new), search)
                if script.add(Replace(part, new), search, prover):
                    break
        else:
            break
    return script
