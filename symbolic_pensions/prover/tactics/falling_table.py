"""What follows from the facts about a function that falls. It is shown once, before the claim."""

from collections.abc import Iterator
from functools import partial

from sympy import Expr, S

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.limits import Ordered
from symbolic_pensions.kernel.rules import Cases, Goal, Have, Instance, Introduce
from symbolic_pensions.kernel.terms import AtLeast, Equal, Every, Formula, Greater, HasLimit, Lim, between
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import REAL, Applied
from symbolic_pensions.prover.methods.falling import falling_functions
from symbolic_pensions.prover.methods.table_end import ending_laws
from symbolic_pensions.prover.script import Prover, Script, by, from_facts
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import laws, root_in


def by_falling_table(goal: Goal, search: Search) -> Outcome:
    """If it ends at 0 it is never negative, and stays 0. Where it is positive it has always been.

    Example: l(u) >= 0
    Given: forall(l'(y) <= 0, y); limit(l(y), y, oo) = 0
    """
    script = Script(goal)
    for function, start in falling_functions(goal.context):
        y = goal.context.fresh(REAL, goal.formula)
        for formula, lower, upper, prover in _lemmas(function(y), start, goal.context, search):
            inside = script.goal.context.assume(between(y, lower, upper))
            if not inside.evident(formula):
                script.add(Have(Every.of(formula, y, lower, upper)), search, by(Introduce(), prover))
    return script


def _lemmas(
    value: Applied, start: Expr, context: Context, search: Search
) -> Iterator[tuple[Formula, Expr, Expr, Prover]]:
    def through(age: Expr) -> Prover:
        """Compare with the value at that age, on each side of it."""

        def prover(goal: Goal) -> Proof | None:
            script, (own,) = Script(goal), goal.formula.args[0].args
            for fact in laws(context):
                if fact.body.args[0] == value.func(fact.slot) and age in fact.ends:
                    script.add(Instance(fact, age), search)
            return script.finish(by(Cases(AtLeast(own, age)), search.shallower))

        return prover

    for age in ending_laws(value.func, context):
        yield AtLeast(value), start, S.Infinity, through(age)
    for fact in context.facts:
        if isinstance(fact, HasLimit) and fact.args[0].body.func == value.func:
            yield AtLeast(value), start, S.Infinity, partial(_above_limit, fact.args[0], search)
    for fact in context.facts:
        if isinstance(fact, Equal | Greater) and fact.args[0].func == value.func and fact.args[1] == 0:
            (age,) = fact.args[0].args
            ends = (age, S.Infinity) if isinstance(fact, Equal) else (start, age)
            yield fact.func(value), *ends, partial(_by_order, fact.args[0], search)


def _above_limit(limit: Lim, search: Search, goal: Goal) -> Proof | None:
    script, value = Script(goal), goal.formula.args[0]
    margin = root_in(limit.body.args[0] - value.args[0], limit.slot)
    script.add(Have(AtLeast(value, limit)), search, by(Ordered(margin), search.shallower))
    return script.finish(from_facts)


def _by_order(known: Applied, search: Search, goal: Goal) -> Proof | None:
    script, value = Script(goal), goal.formula.args[0]
    order = AtLeast(known, value) if isinstance(goal.formula, Equal) else AtLeast(value, known)
    return script.finish(from_facts) if script.add(Have(order), search.shallower) else None
