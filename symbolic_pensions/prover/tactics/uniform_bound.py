"""Uniform convergence by comparison, which it takes to differentiate a whole-life value."""

from collections.abc import Iterator
from functools import partial

from sympy import Expr, Mul, Pow, S, exp, log

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.convergence import Dominate, NearVariable, unwrapped
from symbolic_pensions.kernel.rules import Goal, Have
from symbolic_pensions.kernel.terms import AtLeast, Binder, Convergent, Greater, free, put, subterms
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import Abs, Variable, operate
from symbolic_pensions.prover.script import Script, attempt, first, from_facts
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import laws

MOST_MARGINS = 4


def by_uniform_bound(goal: Goal, search: Search) -> Outcome:
    """While the variable moves a little, the body stays within one fixed body that converges.

    Example: diff(integral(exp(-delta*t)*l(t), t, 0, oo), delta) <= 0
    Given: positive(l, delta); forall(l'(t) <= 0, t)
    """
    (whole, points), search = unwrapped(goal.formula, goal.context), search.shallower
    rules = _rules(whole, points, goal.context) if points else ()
    return first(attempt(rule, goal, search, partial(_by_discounts, rule.margin, search)) for rule in rules)


def _rules(whole: Binder, points: dict[Variable, Expr], context: Context) -> Iterator[Dominate]:
    """The body at half the rate of interest, and then each body that is known to converge."""
    rates = {point for point in points.values() if context.evident(Greater(point))}
    if len(rates) == 1 and rates == set(points.values()):
        half, x = rates.pop() / 2, context.fresh(whole.slot, whole)
        body = operate(Abs, put(whole.opened(x), dict.fromkeys(points, half)))
        yield Dominate(whole.of(body, x, operate(Abs, put(whole.ends[0], points)), S.Infinity), half)
    symbols = sorted(set().union(*map(free, laws(context))), key=str)
    margins = [S.One, *(symbol for symbol in symbols if context.evident(Greater(symbol)))]
    for fact in context.facts:
        if isinstance(fact, Convergent) and fact.args[0].func == whole.func:
            yield from (Dominate(fact.args[0], margin) for margin in margins[:MOST_MARGINS])


def _by_discounts(rate: Expr, search: Search, goal: Goal) -> Proof | None:
    """First compare each discount factor alone with its value at the lowest rate, as z3 then needs less."""
    script, body = Script(goal), goal.formula.args[0].args[1]
    for factor in (factor for factor in Mul.make_args(body) if isinstance(factor, exp | Pow)):
        if near := [variable for variable in free(factor) if isinstance(variable, NearVariable)]:
            lowest = partial(put, values=dict.fromkeys(near, rate))
            forces = [log(factor.base)] if isinstance(factor, Pow) else subterms(factor, log)
            orders = [AtLeast(force, lowest(force)) for force in forces]
            for lemma in (*orders, AtLeast(lowest(factor), factor)):
                script.add(Have(lemma), search, from_facts)
    return script.finish(search)
