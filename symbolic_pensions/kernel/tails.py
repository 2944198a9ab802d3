"""The rules about a function far out: when it tends to 0, and when parts of its derivative converge."""

from collections.abc import Iterator
from dataclasses import dataclass

from sympy import Expr, S

from symbolic_pensions.kernel.analysis import regular, steps
from symbolic_pensions.kernel.domain import sense
from symbolic_pensions.kernel.limits import LimitRule
from symbolic_pensions.kernel.rules import Goal, Rule, terms_of
from symbolic_pensions.kernel.terms import (
    All,
    Area,
    AtLeast,
    Binder,
    Convergent,
    Equal,
    Every,
    Formula,
    HasLimit,
    Lim,
    Tends,
    Total,
    fresh,
)
from symbolic_pensions.kernel.values import Variable, require


@dataclass(frozen=True)
class Vanish(LimitRule):
    """The terms of a convergent sum tend to 0. So does a G for which the integrals of G and G' converge."""

    start: Expr

    def subgoals(self, goal: Goal, limit: Lim, value: Expr, x: Variable) -> Iterator[Goal]:
        require(limit.ends[0] == S.Infinity and value == 0, "not a limit of 0 at infinity")
        whole = (Total if x.whole else Area).of(limit.opened(x), x, self.start, S.Infinity)
        return goal.needs(sense(whole), *(() if x.whole else (regular(whole, x), sense(steps(whole)))))


@dataclass(frozen=True)
class Parts(Rule):
    """Let F fall and never be negative. If the integral of w' F converges, so does that of w F'.

    If F is also `vanishing`, which is to tend to 0, then so is w F. In that case the `converse` holds too,
    for a w that rises. For sums, the two bodies are (w(k + 1) - w(k)) F(k + 1) and w(k) (F(k + 1) - F(k)).
    Both are given as the bodies of integrals or sums over one infinite range.
    """

    weight: Binder
    falling: Binder
    vanishing: bool = False
    converse: bool = False

    @property
    def wholes(self) -> tuple[Binder, Binder]:
        """The integrals or sums of w' F and of w F'."""
        w, f, x = self.weight, self.falling, fresh(self.weight.slot, *terms_of(self))
        bodies = steps(w).opened(x) * f.at(x + int(x.whole)), w.opened(x) * steps(f).opened(x)
        return w.of(bodies[0], x, *w.ends), w.of(bodies[1], x, *w.ends)

    @property
    def limit(self) -> Lim:
        """That of w F."""
        x = fresh(self.weight.slot, *terms_of(self))
        return Lim.of(self.weight.opened(x) * self.falling.opened(x), x, S.Infinity, S.NegativeOne)

    def apply(self, goal: Goal) -> list[Goal]:
        w, f = self.weight, self.falling
        alike = isinstance(w, Area | Total) and (f.func, f.ends) == (w.func, w.ends)
        require(alike and w.ends[1] == S.Infinity, "not two bodies over one infinite range")
        require(self.vanishing or not self.converse, "the converse needs a function that tends to 0")
        x = goal.context.fresh(w.slot, *terms_of(self))
        known, found = self.wholes[:: -1 if self.converse else 1]
        rising = [_throughout(AtLeast(steps(w).opened(x)), x, w)] if self.converse else []
        needed = [
            sense(w.of(S.Zero, x, w.ends[0], w.ends[0])),
            *(regular(whole, x) for whole in (w, f)),
            _throughout(All(AtLeast(f.opened(x)), AtLeast(S.Zero, steps(f).opened(x))), x, f),
            *rising,
            sense(known),
            All(*(condition for condition in sense(found).args if condition != Convergent(found))),
        ]
        if not self.vanishing:
            return goal.lemma(*needed, Convergent(found))
        vanishes = Tends(Lim(f.body, f.slot, S.Infinity, S.NegativeOne), S.Zero)
        shown = All(Convergent(found), HasLimit(self.limit), Equal(self.limit))
        return goal.lemma(*needed, sense(vanishes), vanishes, shown)


def _throughout(formula: Formula, x: Variable, whole: Binder) -> Formula:
    return Every.of(All(sense(formula), formula), x, *whole.ends)
