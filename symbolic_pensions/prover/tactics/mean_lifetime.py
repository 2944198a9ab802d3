"""Jensen's inequality for the time of death."""

from sympy import Add, Expr, Pow, S, exp

from symbolic_pensions.kernel.calculus import slope
from symbolic_pensions.kernel.rules import Goal, Have, Instance, Introduce
from symbolic_pensions.kernel.terms import Area, AtLeast, Binder, Curve, Equal, Every, free, mentions, put
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import REAL
from symbolic_pensions.prover.methods.falling import falling_factors
from symbolic_pensions.prover.script import Script, by, from_facts
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import closed, tidy


def by_mean_lifetime(goal: Goal, search: Search) -> Outcome:
    """The discount lies above its tangent, so its mean is at least its value at the expectation of life.

    Example: integral(exp(-s)*l(s), s, 0, n)/l(0) <= 1 - exp(-integral(l(s), s, 0, n)/l(0))
    Given: life_table(l); l(0) > 0; n > 0
    """
    context, formula = goal
    for power in closed(formula, (exp, Pow)):
        for whole in (whole for whole in closed(power.as_base_exp()[1], Area) if whole.ends[0] == 0):
            s = context.fresh(REAL, formula)
            for value in falling_factors(whole.opened(s), s, context):
                lives = Area.of(value, s, *whole.ends)
                mean = lives / lives.at(S.Zero)
                scale = tidy(context.normal(whole / mean))
                if not mentions(scale, Binder):
                    return _at_mean(goal, Curve.of(put(power, {whole: scale * s}), s), lives, mean, search)
    return None


def _at_mean(goal: Goal, discount: Curve, lives: Area, mean: Expr, search: Search) -> Proof | None:
    """The expected height above the tangent at t is not negative for any t. It is written by parts."""
    t = goal.context.fresh(REAL, goal.formula)
    s, end, rise = goal.context.fresh(REAL, goal.formula, t), lives.ends[1], slope(discount)
    height = Curve.of(discount.at(s) - discount.at(t) - rise.at(t) * (s - t), s)
    expected = height.at(S.Zero) * lives.at(S.Zero) + Area.of(
        slope(height).at(s) * lives.at(s), s, *lives.ends
    )
    deaths = Area.of(-height.at(s) * slope(lives).at(s), s, *lives.ends)
    survivors = S.Zero if end == S.Infinity else height.at(end) * lives.at(end)

    def at_any_point(inner: Goal) -> Proof | None:
        (point,), script = free(inner.formula) - free(law), Script(inner)
        parts = [put(part, {t: point}) for part in (deaths, survivors)]
        lemmas = *map(AtLeast, parts), Equal(inner.formula.gap, Add(*parts))
        return script.finish(from_facts) if all(script.add(Have(lemma), search) for lemma in lemmas) else None

    law, script = Every.of(AtLeast(expected), t, -S.Infinity, S.Infinity), Script(goal)
    if script.add(Have(law), search, by(Introduce(), at_any_point)) and script.add(
        Instance(law, mean), search
    ):
        return script.finish(from_facts)
    return None
