"""A life table that is 0 at one age is 0 from there on, so a range can drop its tail."""

from sympy import S

from symbolic_pensions.kernel.rules import Cases, Goal, Instance
from symbolic_pensions.kernel.terms import Area, AtLeast, Equal, Total
from symbolic_pensions.kernel.values import Applied, is_infinite
from symbolic_pensions.prover.methods.splitting import split_inside
from symbolic_pensions.prover.methods.table_end import ending_laws, is_table, last_points
from symbolic_pensions.prover.script import Script, attempt
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import closed, laws, unsettled


def by_table_end(goal: Goal, search: Search) -> Outcome:
    """Split a range where its table ends, so that the tail is seen to be 0.

    Example: integral(l(y), y, 0, oo) = integral(l(y), y, 0, w)
    Given: life_table(l); l(w) = 0; w > 0
    """
    context, formula = goal
    for fact in laws(context, Equal):  # one that says l(x) = 0 from some age on
        rule = Instance(fact, fact.ends[0])
        ends = S.Zero in fact.body.args and any(map(is_table, fact.body.args)) and not is_infinite(rule.point)
        if ends and fact.at(rule.point) not in context.facts and (proof := attempt(rule, goal, search)):
            return proof
    for whole in closed(formula, (Area, Total)):
        roots = last_points(whole, context)
        for point in roots:
            last = all(context.evident(AtLeast(point, other)) for other in roots)
            if last and split_inside(script := Script(goal), whole, point, search):
                return script.finish(search)
    ended = (
        AtLeast(v.args[0], end) for v in closed(formula, Applied) for end in ending_laws(v.func, context)
    )
    tests = unsettled(ended, context)
    return attempt(Cases(tests[0]), goal, search.shallower) if tests else None
