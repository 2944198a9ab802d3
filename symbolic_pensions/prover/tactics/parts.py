"""Inequalities about insurances, as inequalities about annuities."""

from functools import partial

from symbolic_pensions.kernel.rules import Goal, Replace
from symbolic_pensions.prover.methods.equations import prove_equation
from symbolic_pensions.prover.methods.parts import parts_forms
from symbolic_pensions.prover.script import Script
from symbolic_pensions.prover.search import Outcome, Search


def by_parts(goal: Goal, search: Search) -> Outcome:
    """Integrate or sum by parts wherever the goal has the change in a function.

    Example: -integral(exp(-t)*l'(t), t, 0, n) < l(0)
    Given: positive(l, n)
    """
    script = Script(goal)
    for whole, form in parts_forms(goal.formula, goal.context, search).items():
        script.add(Replace(whole, form), search, partial(prove_equation, search=search))
    return script.finish(search.shallower) if script.done else None
