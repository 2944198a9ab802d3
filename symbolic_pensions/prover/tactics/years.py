"""Taking an integral or a sum a year at a time."""

from collections.abc import Iterator
from contextlib import suppress

from sympy import Expr, S

from symbolic_pensions.kernel.analysis import Regroup
from symbolic_pensions.kernel.rules import Goal, Replace
from symbolic_pensions.kernel.terms import Area, Binder, Equal, Formula, Greater, Total, covered, free, put
from symbolic_pensions.kernel.values import Applied, Floor, Rejected, Variable, is_whole, lineage
from symbolic_pensions.prover.methods.regrouping import ungrouped
from symbolic_pensions.prover.methods.splitting import split_inside
from symbolic_pensions.prover.methods.within_year import year_of, yearly_laws
from symbolic_pensions.prover.script import Script, from_facts
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import closed, moving_values, pieces, root_in


def by_years(goal: Goal, search: Search) -> Outcome:
    """Regroup each integral or sum that runs over several years, or several steps of a floor.

    Example: integral(floor(t), t, 0, n) = sum(k, k, 0, n - 1)
    Given: n >= 0
    """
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
                script.add(Replace(*rule.equation.args), search, from_facts)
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
        endless = whole.ends[1] == other.ends[1] == S.Infinity and isinstance(whole, Area)
        if (
            endless
            and not isinstance(formula, Equal)
            and _values(whole, x) == set(moving_values(other.at(x), x))
        ):
            yield S.One, S.Zero
        if other != whole and (whole.slot.whole or whole.ends[1] == S.Infinity):
            for rule in () if any(ungrouped(whole, context)) else ungrouped(other, context):
                if rule.whole.func == whole.func and _values(rule.whole, x) == _values(whole, x):
                    yield rule.period, S.Zero


def _values(whole: Binder, x: Variable) -> set[Applied]:
    return {value for value in closed(whole.at(x + whole.ends[0]), Applied) if x in free(value)}
