"""Equal bodies give equal integrals and sums."""

from collections.abc import Iterator

from sympy import S

from symbolic_pensions.kernel.analysis import Congruent
from symbolic_pensions.kernel.rules import Goal, Have
from symbolic_pensions.kernel.terms import Binder, Equal
from symbolic_pensions.prover.methods.comparisons import merged, until_rejected
from symbolic_pensions.prover.methods.equations import prove_equation
from symbolic_pensions.prover.script import Script, attempt, by
from symbolic_pensions.prover.search import Outcome, Search


def by_pointwise(goal: Goal, search: Search) -> Outcome:
    """The integrals or sums of an equation are over one range, and their bodies cancel.

    Example: integral(f(t), t, 0, 1) = integral(g(t), t, 0, 1)
    Given: forall(f(t) >= g(t), t); forall(f(t) <= g(t), t)
    """
    for whole in _as_one_range(goal):
        script = Script(goal)
        vanishes = Equal(whole, whole.of(S.Zero, whole.slot, *whole.ends))
        if script.add(Have(vanishes), search, by(Congruent(), search.shallower)):
            return script.finish(lambda last: prove_equation(last, search))
    return attempt(Congruent(), goal, search.shallower)


def _as_one_range(goal: Goal) -> Iterator[Binder]:
    """The goal's whole gap as one integral or sum, where it can be written so."""
    for comparison in until_rejected(merged(goal)):
        if goal.context.normal(comparison.high - comparison.low - goal.formula.gap).is_zero:
            yield comparison.whole
