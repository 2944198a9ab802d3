"""Sums over the binomial distribution."""

from collections.abc import Iterable, Iterator
from functools import partial

from sympy import Expr, Mul, S

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.polynomial import Monomial
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Prod, Total, free, mentions, put
from symbolic_pensions.kernel.theorem import Cite
from symbolic_pensions.kernel.values import WHOLE, Variable
from symbolic_pensions.prover.methods.binomials import (
    COEFFICIENTS,
    ODDS,
    N,
    add_telescope,
    add_terms,
    binomial_sum,
    binomial_theorem,
    by_eliminating_sums,
    multipliers,
)
from symbolic_pensions.prover.script import Script
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import closed, tidy

HIGHEST_MOMENT = 3


def by_binomial(goal: Goal, search: Search) -> Outcome:
    """The binomial theorem gives the total, and telescoping sums give each moment from the ones before.

    Example: sum(binomial(n, k)*i^k, k, 0, n) = (1 + i)^n
    Given: n >= 0; i > 0
    """
    script, k = Script(goal), goal.context.fresh(WHOLE, goal.formula)
    for whole in closed(goal.formula, Total):
        for coefficient, odds, ratio in _readings(whole, k, goal.context):
            n, theorem = whole.ends[1], binomial_theorem(coefficient, search.strategy)
            base = binomial_sum(coefficient, n, odds)
            script.add(Cite(theorem, ((N, n), (ODDS, odds))), search)
            for each in (whole, base):
                add_terms(script, each, base, search)
            degrees = [0, *(degree for monomial in ratio for _, degree in monomial)]
            for power in range(0 if min(degrees) < 0 else 1, min(max(degrees), HIGHEST_MOMENT) + 1):
                add_telescope(script, k**power, k, base, search)
    return script.finish(partial(by_eliminating_sums, search)) if script.done else None


def _readings(whole: Total, k: Variable, context: Context) -> Iterator[tuple[Expr, Expr, Iterable[Monomial]]]:
    """Each term as a binomial coefficient, times odds^k, times a rational function of k."""
    body, (lower, n) = whole.opened(k), whole.ends
    growth = Mul(*(factor for factor in Mul.make_args(body) if k in free(factor.as_base_exp()[1])))
    for coefficient in COEFFICIENTS if mentions(body, Prod) and lower == 0 and n != S.Infinity else ():
        odds = tidy(context.normal(put(growth, {k: k + 1}) / growth))
        ratio = multipliers(whole, binomial_sum(coefficient, n, odds), k, context)
        if all(atom.kind in ("unknown", "group") for monomial in ratio for atom, _ in monomial):
            yield coefficient, odds, ratio
