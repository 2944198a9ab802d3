"""Finding limits."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from sympy import Add, Expr, Mul, Pow, S, exp, log

from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.convergence import Exhaust, partial_limit
from symbolic_pensions.kernel.domain import conditions
from symbolic_pensions.kernel.limits import (
    Continuous,
    Decay,
    Evaluate,
    Eventually,
    Hopital,
    Improper,
    Known,
    Move,
    Unbounded,
    approaching,
    with_body,
)
from symbolic_pensions.kernel.rules import Goal, Rule
from symbolic_pensions.kernel.terms import (
    RANGES,
    Area,
    Binder,
    Convergent,
    Greater,
    HasLimit,
    Lim,
    Relation,
    Some,
    Tends,
    Total,
    free,
    mentions,
    put,
    subterms,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import REAL, Abs, Applied, Rejected, Variable, is_whole, operate
from symbolic_pensions.prover.convergence import bounds, starts
from symbolic_pensions.prover.shapes import equations, functions_in, order_of, pieces, root_in, tidy, writable
from symbolic_pensions.prover.tactics import Script, Search, attempt, by_arithmetic, closed, first

Plan = tuple[Rule, Expr]
DEEPEST = 9
SIDE_DEPTH = 2
HIGHEST_ORDER = 4


def limit_value(limit: Lim, context: Context, search: Search) -> Expr | None:
    plan = _plan(limit, context, search)
    return None if plan is None else plan[1]


def prove_limit(goal: Goal, search: Search) -> Proof | None:
    """For a goal HasLimit or Tends."""
    (context, formula), search = goal, replace(search, depth=SIDE_DEPTH)
    limit = formula.args[0]
    if isinstance(formula, Tends) and formula.args[1] == S.Infinity:
        return first(attempt(rule, goal, search) for rule in _divergences(limit, context, search))
    if (plan := _plan(limit, context, search)) is None:
        return None
    if formula == Tends(limit, plan[1]):
        return attempt(plan[0], goal, search)
    script = Script(goal)
    if not script.add(Evaluate(limit, plan[1]), search):
        return None
    return script.finish(
        lambda last: attempt(Known(), last, search) if isinstance(formula, Tends) else by_arithmetic(last)
    )


def by_exhaustion(goal: Goal, search: Search) -> Proof | None:
    """Convergence, where the integral or sum up to x has a closed form."""
    context, formula = goal
    if not isinstance(formula, Convergent) or not search.depth or not _may_close(formula.args[0], context):
        return None
    value = limit_value(partial_limit(formula.args[0]), context, search)
    if value is None or mentions(value, Lim):
        return None
    return first(attempt(Exhaust(value, negative), goal, search) for negative in (False, True))


def _may_close(whole: Binder, context: Context) -> bool:
    """It is elementary, or differentiates a function that has a known limit."""
    known = set().union(*(functions_in(fact) for fact in context.facts if isinstance(fact, HasLimit)))
    slopes = (applied for applied in subterms(whole, Applied) if order_of(applied))
    return not functions_in(whole) or any(functions_in(slope) <= known for slope in slopes)


def _divergences(limit: Lim, context: Context, search: Search) -> Iterator[Unbounded]:
    """The body itself tends to infinity, or a term of it does that outgrows the rest."""
    margins = (None, _margin(limit, context))
    yield from map(Unbounded, margins)
    x = context.fresh(limit.slot, limit)
    body = limit.opened(x)
    forms = (body, *islice(_rewritings(limit, x, context, search), 3))
    for scale in dict.fromkeys(piece for form in forms for piece in pieces(form, x) if x in free(piece)):
        if (ratio := limit_value(with_body(limit, body / scale, x), context, search)) is not None:
            yield from (Unbounded(margin, (with_body(limit, scale, x), ratio)) for margin in margins)


def _plan(limit: Lim, context: Context, search: Search) -> Plan | None:
    """The first rule that works. One found under fewer facts is kept, so that a limit has one value."""
    search = replace(search, depth=SIDE_DEPTH)
    found = search.outcomes.setdefault(("plans", limit), [])
    for facts, plan in found:
        if facts <= set(context.facts):
            return plan  # type: ignore[no-any-return]
    nested = search.outcomes.setdefault("limits in hand", [])
    if limit in nested or len(nested) > DEEPEST:
        return None

    def works(plan: Plan) -> bool:
        return attempt(plan[0], Goal(context, Tends(limit, plan[1])), search) is not None

    nested.append(limit)
    try:
        plan = search.remembered(
            (limit, context), lambda: next(filter(works, _plans(limit, context, search)), None)
        )
    finally:
        nested.pop()
    if plan is not None:
        found.append((set(context.facts), plan))
    return plan  # type: ignore[no-any-return]


def _plans(limit: Lim, context: Context, search: Search) -> Iterator[Plan]:
    x = context.fresh(limit.slot, limit)
    body, point = limit.opened(x), limit.ends[0]
    if HasLimit(limit) in context.facts:
        sides = (fact.args for fact in equations(context) if limit in fact.args)
        yield from ((Known(), side) for pair in sides for side in pair if side != limit)
    if x not in free(body):
        yield Continuous(), body
    if point != S.Infinity:
        with suppress(Rejected):
            yield Continuous(), limit.at(point)
        with suppress(Rejected):
            yield from _hopital(limit, x, context)
    else:
        yield Decay(_margin(limit, context)), S.Zero
        if isinstance(body, Area | Total) and x not in free(body.ends[0]):
            yield Improper(), body.func(body.body, body.slot, body.ends[0], S.Infinity)
        for shift in _shifts(body, x, context):
            if HasLimit(moved := with_body(limit, limit.at(x + shift), x)) in context.facts:
                yield Move(shift), limit_value(moved, context, search)
        yield from _shifted_powers(limit, x, context, search)
    if isinstance(body, Add | Mul | Pow | exp | log | Abs | Applied):
        parts = [with_body(limit, arg, x) for arg in body.args if x in free(arg)]
        values = list(iter((limit_value(part, context, search) for part in parts).__next__, None))
        if len(values) == len(parts):
            with suppress(Rejected):
                reached = put(
                    body, {part.opened(x): value for part, value in zip(parts, values, strict=True)}
                )
                yield Continuous(tuple(zip(parts, values, strict=True))), reached
    for other in dict.fromkeys(_rewritings(limit, x, context, search)):
        if other != body and (value := limit_value(with_body(limit, other, x), context, search)) is not None:
            positive = tuple(_positive_parts(limit, x, (body, other), context, search))
            for margin in (None, _margin(limit, context)) if point == S.Infinity else (None,):
                yield Eventually(with_body(limit, other, x), margin, positive), value
    if point == S.Infinity and not mentions(body, (Applied, *RANGES)):
        u = context.fresh(REAL, limit)
        if (value := limit_value(Lim.of(limit.at(1 / u), u, S.Zero, S.One), context, search)) is not None:
            yield Move(), value
    if point == S.Infinity:
        steep = (
            [-1 / body.args[0]] if isinstance(body, exp) else []
        )  # exp(-u) < 1/u, for Gompertz and Weibull
        for bound in (*steep, *bounds(body, x, context)):
            yield Eventually(with_body(limit, bound, x), _margin(limit, context), squeeze=True), S.Zero
    yield Known(), limit


def _shifted_powers(limit: Lim, x: Variable, context: Context, search: Search) -> Iterator[Plan]:
    """A power of x + c decays as one of x does."""
    bases = (power.base for power in subterms(limit.opened(x), Pow) if not power.exp.is_Integer)
    logged = (part.args[0] for part in subterms(limit.opened(x), log))
    roots = (root_in(side, x) for base in (*bases, *logged) for side in base.as_numer_denom())
    for root in dict.fromkeys(root for root in roots if root and (is_whole(root) or not x.whole)):
        if (value := limit_value(with_body(limit, limit.at(x + root), x), context, search)) is not None:
            yield Move(root), value


def _hopital(limit: Lim, x: Variable, context: Context) -> Iterator[Plan]:
    body, point = limit.opened(x), {x: limit.ends[0]}
    bottom = Mul(
        *(1 / f for f in Mul.make_args(body) if isinstance(f, Pow) and f.exp.is_negative and x in free(f))
    )
    top, denominator = body * bottom, with_body(limit, bottom, x)
    for order in range(HIGHEST_ORDER + 1):
        if not context.normal(put(bottom, point)).is_zero:
            yield from [(Hopital(denominator, order), put(top, point) / put(bottom, point))] if order else []
            return
        top, bottom = derivative(top, x), derivative(bottom, x)


def _rewritings(limit: Lim, x: Variable, context: Context, search: Search) -> Iterator[Expr]:
    """Equal forms of the body whose limit may be easier."""
    # A limit may need an integral in closed form, and an integral to infinity needs a limit.
    from symbolic_pensions.prover.dynamics import solution
    from symbolic_pensions.prover.preparation import simplified

    body = limit.opened(x)
    if isinstance(body, Pow) and x in free(body.exp) and x in free(body.base):
        yield exp(body.exp * log(body.base))
    infinite = limit.ends[0] == S.Infinity
    near = approaching(context, limit, x, _margin(limit, context) if infinite else None)
    yield simplified(body, near, search, nested=True)
    yield put(
        body,
        {
            applied: value
            for applied in closed(body, Applied)
            if (value := solution(applied, near)) is not None
        },
    )
    top, bottom = body.as_numer_denom()
    if not infinite:
        yield top / bottom
        return
    for known in (fact.args[0] for fact in context.facts if isinstance(fact, HasLimit)):
        for shift in _shifts(body, x, context) if functions_in(known) == functions_in(body) else ():
            ratio = near.normal(body / known.at(x - shift))
            if x not in free(tidy(ratio)) and writable(ratio):
                yield tidy(ratio) * known.at(x - shift)
    yield Add(*(constant * piece for piece, constant in pieces(body, x).items()))
    if mentions(body, exp) and mentions(body, Pow) and not mentions(body, RANGES):
        yield near.normal(body).term
    if isinstance(body, Area | Total) and body.ends[1] == S.Infinity and x not in free(body.body):
        for start in starts(context) or [S.Zero]:
            last = body.ends[0] - int(isinstance(body, Total))
            yield body.func(*body.args[:2], start, S.Infinity) - body.func(*body.args[:2], start, last)
    if isinstance(body, RANGES) and x in free(body.body):
        y = context.fresh(body.slot, body, x)
        yield Add(*(c * body.of(piece, y, *body.ends) for piece, c in pieces(body.opened(y), y).items()))
    if len(below := pieces(bottom, x)) > 1 and mentions(body, (exp, Pow)):
        for leading in (piece for piece in below if piece != 1):
            over, under = (
                Add(*(c * (p / leading) for p, c in pieces(side, x).items())) for side in (top, bottom)
            )
            yield over / under


def _shifts(body: Expr, x: Variable, context: Context) -> list[Expr]:
    """Those that would give a function of the body the argument that it has in a known limit."""
    known = [fact.args[0].at(x) for fact in context.facts if isinstance(fact, HasLimit)]
    theirs = [applied for term in known for applied in closed(term, Applied)]
    pairs = ((a, b) for a in closed(body, Applied) for b in theirs if a.func == b.func)
    return [
        shift
        for shift in dict.fromkeys([S.Zero, *(b.args[0] - a.args[0] for a, b in pairs)])
        if x not in free(shift)
    ]


def _margin(limit: Lim, context: Context) -> Expr:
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
    ends = [end for end in dict.fromkeys([*offsets, *starts(context) * bool(offsets)]) if x not in free(end)]
    return Add(1, *(operate(Abs, end) for end in ends))


def _positive_parts(
    limit: Lim, x: Variable, bodies: tuple[Expr, ...], context: Context, search: Search
) -> Iterator[tuple[Lim, Expr]]:
    """Factors of the bodies' denominators and bases whose sign near the point follows from their limit."""
    near = approaching(context, limit, x, None)
    tests = (f.args[0] if isinstance(f, Some) else f for body in bodies for f, _ in conditions(body))
    for test in dict.fromkeys(t for t in tests if isinstance(t, Relation) and not near.evident(t)):
        for part in dict.fromkeys((test.gap, *Mul.make_args(test.gap.as_numer_denom()[0]))):
            if (
                x in free(part)
                and (value := limit_value(with_body(limit, part, x), context, search)) is not None
            ):
                for sign in (sign for sign in (1, -1) if context.evident(Greater(sign * value))):
                    yield with_body(limit, sign * part, x), sign * value
