"""Taking an integral or a sum a year at a time."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from sympy import Expr, Mul, S

from symbolic_pensions.kernel.analysis import Regroup
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.rules import Goal, Replace
from symbolic_pensions.kernel.terms import (
    Area,
    Binder,
    Convergent,
    Formula,
    Greater,
    Total,
    covered,
    free,
    put,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import (
    Applied,
    Floor,
    Rejected,
    Variable,
    is_whole,
    lineage,
)
from symbolic_pensions.prover.convergence import by_known_terms
from symbolic_pensions.prover.shapes import pieces, root_in
from symbolic_pensions.prover.tactics import (
    Script,
    Search,
    attempt,
    by_arithmetic,
    closed,
    first,
    split_inside,
)
from symbolic_pensions.prover.within_year import year_of, yearly_laws


def by_years(goal: Goal, search: Search) -> Proof | None:
    """Regroup each integral or sum that runs over several years, or several steps of a floor."""
    script, pending = Script(goal), list(closed(goal.formula, (Area, Total)))
    while pending:
        with suppress(Rejected):
            pending += _regroup(pending.pop(), script, goal.formula, search)
    return script.finish(search) if script.done else None


def _regroup(whole: Binder, script: Script, claim: Formula, search: Search) -> list[Binder]:
    """Or split a broken year off one end of an integral, and return the rest of it."""
    context, lower, upper = script.goal.context, whole.ends[0], whole.ends[1] + int(whole.slot.whole)
    for period, start in _periods(whole, Goal(context, claim)):
        count = None if upper == S.Infinity else context.normal((upper - lower) / period).term
        if is_whole(start) and (count is None or is_whole(count)):
            rule = Regroup(whole, period, count)
            if count != 1 and script.add(rule, search):
                script.add(Replace(*rule.equation.args), search, by_arithmetic)
                break
        elif isinstance(whole, Area):
            years = Floor(count) if is_whole(start) else Floor(start) + 1 - start
            point = context.normal(lower + years * period).term
            if split_inside(script, whole, point, search):
                return [
                    Area(whole.body, whole.slot, *((lower, point) if is_whole(start) else (point, upper)))
                ]
    return []


def _periods(whole: Binder, goal: Goal) -> Iterator[tuple[Expr, Expr]]:
    """The length of a year in the range's variable, and the age at which the range starts."""
    context, formula = goal
    x = context.fresh(whole.slot, whole)
    body, inside = whole.opened(x), context.assume(covered(whole, x, strictly=True))
    for part in closed(body, (Floor, Applied)):
        age = part.args[0]
        if isinstance(part, Applied) and not any(yearly_laws(lineage(part)[0], context)):
            continue
        if root_in(age, x) is None or is_whole(age):
            continue
        pace = pieces(age, x)[x]
        sign = next((sign for sign in (1, -1) if context.evident(Greater(sign * pace))), 0)
        if sign and year_of(age, inside, True, isinstance(part, Applied)) is None:
            yield sign / pace, context.normal(put(age, {x: whole.ends[0]}) * sign).term
    for other in closed(formula, Total):  # the normal form sees to an integral over finitely many years
        if other != whole and (whole.slot.whole or whole.ends[1] == S.Infinity):
            for rule in () if any(ungrouped(whole, context)) else ungrouped(other, context):
                if rule.whole.func == whole.func and _values(rule.whole, x) == _values(whole, x):
                    yield rule.period, S.Zero


def _values(whole: Binder, x: Variable) -> set[Applied]:
    return {value for value in closed(whole.at(x + whole.ends[0]), Applied) if x in free(value)}


def ungrouped(whole: Binder, context: Context) -> Iterator[Regroup]:
    """For a sum of integrals or sums of one length: the regrouping of one long range that may give it."""
    k = context.fresh(whole.slot, whole)
    body = whole.opened(k)
    for inner in (factor for factor in Mul.make_args(body) if isinstance(factor, Area | Total)):
        lower, upper = inner.ends
        if isinstance(whole, Total) and upper != S.Infinity:
            period = context.normal(upper + int(inner.slot.whole) - lower).term
            s = context.fresh(inner.slot, body, k)
            endless = inner.of(body / inner * inner.opened(s), s, lower, S.Infinity)
            if k not in free(period):
                yield Regroup(put(endless, {k: whole.ends[0]}), period)


def by_regrouping(goal: Goal, search: Search) -> Proof | None:
    """A sum over the years converges, as the one long integral or sum does."""
    if not isinstance(goal.formula, Convergent):
        return None
    rules = ungrouped(goal.formula.args[0], goal.context)
    plain = replace(search, depth=0)
    return first(attempt(rule, goal, plain, partial(by_known_terms, search=plain)) for rule in rules)
