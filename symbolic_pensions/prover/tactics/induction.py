"""Induction on a whole number of the goal."""

from collections.abc import Iterator

from sympy import Expr, Pow, S

from symbolic_pensions.kernel.rules import Goal, Have, Induction, Instance
from symbolic_pensions.kernel.terms import AtLeast, Every, Greater, Prod, free, mentions, put, subterms
from symbolic_pensions.kernel.values import Applied, Variable, is_whole
from symbolic_pensions.prover.script import Script, by
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import functions_in, laws


def by_induction(goal: Goal, search: Search) -> Outcome:
    """Let a whole number of the goal run from one of its bounds to its value.

    Example: product(1 - q(k), k, 1, n) >= 1 - sum(q(k), k, 1, n)
    Given: n >= 0; nonnegative(q); forall(q(k) <= 1, k)
    """
    context, formula = goal
    recurrences = [
        fact for fact in laws(context) if _is_recurrence(fact) and functions_in(fact) & functions_in(formula)
    ]
    powers = any(is_whole(s) for power in subterms(formula, Pow) for s in free(power.exp))
    if not (recurrences or powers or mentions(formula, Prod)):
        return None
    for symbol in sorted((s for s in free(formula) if is_whole(s)), key=str):
        k = context.fresh(symbol, formula)
        for lower, upper, upward in _runs(symbol, goal, recurrences):
            general, script = Every.of(put(formula, {symbol: k}), k, lower, upper), Script(goal)
            induction = by(Induction(upward), search.shallower)
            if script.add(Have(general), search, induction) and script.add(Instance(general, symbol), search):
                return script.finish(search)
    return None


def _is_recurrence(fact: Every) -> bool:
    applied = list(subterms(fact, Applied))
    return fact.slot.whole and len({a.func for a in applied}) < len(applied)


def _runs(symbol: Variable, goal: Goal, recurrences: list[Every]) -> Iterator[tuple[Expr, Expr, bool]]:
    context = goal.context
    bounds = [end + n for fact in recurrences for n, end in enumerate(fact.ends) if is_whole(end)]
    facts = (fact for fact in context.facts if isinstance(fact, Greater | AtLeast) and symbol in fact.args)
    bounds += [
        side + int(isinstance(fact, Greater)) * (1 if side == fact.args[1] else -1)
        for fact in facts
        for side in fact.args
    ]
    for bound in dict.fromkeys(b for b in (*bounds, S.Zero, S.One) if is_whole(b) and symbol not in free(b)):
        if context.evident(AtLeast(symbol, bound)):
            yield bound, symbol, True
        elif context.evident(AtLeast(bound, symbol)):
            yield symbol, bound, False
