"""The sign of a derivative."""

from collections.abc import Iterator
from contextlib import suppress

from sympy import S

from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Area, AtLeast, Greater, Relation, free, put
from symbolic_pensions.kernel.values import Rejected, is_whole
from symbolic_pensions.prover.methods.comparisons import Comparison
from symbolic_pensions.prover.methods.signs import by_comparison
from symbolic_pensions.prover.search import Outcome, Search


def by_slope(goal: Goal, search: Search) -> Outcome:
    """The two sides meet where a symbol is at its bound, and then part by the sign of a derivative.

    Example: exp(x) >= 1 + x + x^2/2
    Given: x >= 0
    """
    return by_comparison(_slopes(goal), goal, search)


def _slopes(goal: Goal) -> Iterator[Comparison]:
    context, formula = goal
    if not isinstance(formula, Relation):
        return
    orders = [fact.args for fact in context.facts if isinstance(fact, Greater | AtLeast)]
    for gap in dict.fromkeys((formula.gap, formula.gap.as_numer_denom()[0])):
        for symbol in sorted((s for s in free(gap) if not is_whole(s)), key=str):
            spans = [(low, high) for high, low in (*orders, (symbol, S.Zero)) if symbol in (low, high)]
            for low, high in dict.fromkeys(spans):
                bound = low if high == symbol else high
                with suppress(Rejected):
                    if (
                        symbol not in free(bound)
                        and context.evident(AtLeast(high, low))
                        and context.normal(put(gap, {symbol: bound})).is_zero
                    ):
                        x = context.fresh(symbol, formula)
                        slope = derivative(put(gap, {symbol: x}), x)
                        yield Comparison(
                            gap,
                            S.Zero,
                            Area.of(slope if high == symbol else -slope, x, low, high),
                            Area.of(put(gap, {symbol: x}), x, low, high),
                        )
