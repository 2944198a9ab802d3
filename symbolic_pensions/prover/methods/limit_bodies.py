"""Equal forms of a limit's body, whose limit may be easier to find."""

from collections.abc import Iterator
from dataclasses import replace

from sympy import Add, Expr, Pow, S, exp, log

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.limits import approaching
from symbolic_pensions.kernel.terms import RANGES, Area, HasLimit, Lim, Total, free, mentions, put
from symbolic_pensions.kernel.values import Applied, Variable
from symbolic_pensions.prover.methods.limits import SIDE_DEPTH, far_margin, known_shifts
from symbolic_pensions.prover.methods.linear import solution
from symbolic_pensions.prover.methods.simplifying import simplified
from symbolic_pensions.prover.methods.tails import tail_starts
from symbolic_pensions.prover.search import Search
from symbolic_pensions.prover.shapes import closed, functions_in, pieces, tidy, writable


def equal_bodies(limit: Lim, x: Variable, context: Context, search: Search) -> Iterator[Expr]:
    body, search = limit.opened(x), replace(search, depth=SIDE_DEPTH)
    if isinstance(body, Pow) and x in free(body.exp) and x in free(body.base):
        yield exp(body.exp * log(body.base))
    infinite = limit.ends[0] == S.Infinity
    near = approaching(context, limit, x, far_margin(limit, context) if infinite else None)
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
        for shift in known_shifts(body, x, context) if functions_in(known) == functions_in(body) else ():
            ratio = near.normal(body / known.at(x - shift))
            if x not in free(tidy(ratio)) and writable(ratio):
                yield tidy(ratio) * known.at(x - shift)
    yield Add(*(constant * piece for piece, constant in pieces(body, x).items()))
    if mentions(body, exp) and mentions(body, Pow) and not mentions(body, RANGES):
        yield near.normal(body).term
    if isinstance(body, Area | Total) and body.ends[1] == S.Infinity and x not in free(body.body):
        for start in tail_starts(context) or [S.Zero]:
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
