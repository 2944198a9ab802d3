"""Finding the value of a limit. The tactics for limits do the work."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from sympy import Add, Expr, S

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.limits import Evaluate
from symbolic_pensions.kernel.rules import Arithmetic, Goal, Rule
from symbolic_pensions.kernel.terms import RANGES, HasLimit, Lim, Tends, free
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import Abs, Applied, Variable, operate
from symbolic_pensions.prover.methods.tails import tail_starts
from symbolic_pensions.prover.script import Script, attempt, by
from symbolic_pensions.prover.search import Search
from symbolic_pensions.prover.shapes import closed

Plan = tuple[Rule, Expr]  # a rule that shows a limit to tend to a value, and that value
DEEPEST_LIMIT = 9
SIDE_DEPTH = 2  # for the side goals of a limit, however deep the limit itself lies


class LimitSought(HasLimit):
    """Asks the tactics for a limit's value, even if it is known to have one. It never reaches the kernel."""


def limit_value(limit: Lim, context: Context, search: Search) -> Expr | None:
    plan = limit_plan(limit, context, search)
    return None if plan is None else plan[1]


def limit_plan(limit: Lim, context: Context, search: Search) -> Plan | None:
    in_hand = search.notes.limits_in_hand
    if (
        not any(earlier_plans(limit, context, search))
        and limit not in in_hand
        and len(in_hand) <= DEEPEST_LIMIT
    ):
        in_hand.append(limit)
        try:
            replace(search, depth=SIDE_DEPTH)(Goal(context, LimitSought(limit)))
        finally:
            in_hand.pop()
    return next(earlier_plans(limit, context, search), None)


def earlier_plans(limit: Lim, context: Context, search: Search) -> Iterator[Plan]:
    """One found under fewer facts is kept, so that a limit has one value."""
    return (plan for facts, plan in search.notes.limits.get(limit, []) if facts <= set(context.facts))


def by_plans(plans: Iterable[Plan], goal: Goal, search: Search) -> Proof | None:
    """Show that the goal's limit exists, by the first plan that works."""
    (context, formula), search = goal, replace(search, depth=SIDE_DEPTH)
    limit = formula.args[0]
    for rule, value in plans:
        script = Script(goal)
        works = attempt(rule, Goal(context, Tends(limit, value)), search)
        if works and script.add(Evaluate(limit, value), search, by(rule, search)):
            search.notes.limits.setdefault(limit, []).append((set(context.facts), (rule, value)))
            return script.closed_by(Proof(Arithmetic()))
    return None


def opened_limit(goal: Goal) -> tuple[Lim, Variable, Expr]:
    """The goal's limit, a variable for it, and its body in that variable."""
    limit = goal.formula.args[0]
    x = goal.context.fresh(limit.slot, limit)
    return limit, x, limit.opened(x)


def known_shifts(body: Expr, x: Variable, context: Context) -> list[Expr]:
    """Those that would give a function of the body the argument that it has in a known limit."""
    known = [fact.args[0].at(x) for fact in context.facts if isinstance(fact, HasLimit)]
    theirs = [applied for term in known for applied in closed(term, Applied)]
    pairs = ((a, b) for a in closed(body, Applied) for b in theirs if a.func == b.func)
    return [
        shift
        for shift in dict.fromkeys([S.Zero, *(b.args[0] - a.args[0] for a, b in pairs)])
        if x not in free(shift)
    ]


def far_margin(limit: Lim, context: Context) -> Expr:
    """Far enough out to be past every range's start."""
    if limit.ends[0] != S.Infinity:
        return S.One
    x = context.fresh(limit.slot, limit)
    body = limit.opened(x)
    offsets = [
        end - x * int(x in free(end))
        for part in closed(body, RANGES)
        for end in part.ends
        if end != S.Infinity
    ]
    offsets += [applied.args[0] - x for applied in closed(body, Applied)]
    ends = [
        end for end in dict.fromkeys([*offsets, *tail_starts(context) * bool(offsets)]) if x not in free(end)
    ]
    return Add(1, *(operate(Abs, end) for end in ends))
