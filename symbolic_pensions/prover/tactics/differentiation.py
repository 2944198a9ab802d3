"""Differentiating a `forall` equation."""

from typing import Any

from symbolic_pensions.kernel.analysis import Differentiate
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Equal, Formula, subterms
from symbolic_pensions.kernel.values import Applied, lineage
from symbolic_pensions.prover.script import Script
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import functions_in, laws, order_of, outer_values


def by_differentiation(goal: Goal, search: Search) -> Outcome:
    """Differentiate a `forall` equation as often as the goal does a function in it.

    Example: f'(t) = 2*g(t)*g'(t)
    Given: forall(f(s) = g(s)^2, s, 0, 1); 0 <= t <= 1
    """
    script = Script(goal)
    for fact in list(laws(script.goal.context, Equal)):
        own = list(subterms(fact, Applied))
        wanted = [a for a in subterms(script.goal.formula, Applied) if lineage(a)[0] in functions_in(fact)]
        excess = (
            order_of(a) - max(order_of(b) for b in own if lineage(b)[0] == lineage(a)[0]) for a in wanted
        )
        # A value of a function that the fact only integrates takes one derivative to get at.
        values = _outer_functions(script.goal.formula)
        buried = (values & functions_in(fact)) - _outer_functions(fact.body)
        for _ in range(0 if fact.slot.whole else max([bool(buried), *excess])):
            rule = Differentiate(fact)
            if rule.result not in script.goal.context.facts and not script.add(rule, search.shallower):
                break
            if not isinstance((fact := rule.result).body, Equal):  # it holds only between breaks
                break
    return script


def _outer_functions(formula: Formula) -> set[Any]:
    return set().union(*map(functions_in, outer_values(formula)))
