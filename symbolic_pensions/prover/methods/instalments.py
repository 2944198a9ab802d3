"""Sums of m payments a year, written as the samples of a curve."""

from contextlib import suppress

from sympy import Add, Basic, Expr, Mul, S

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.terms import Area, Binder, Lim, Total, free, mentions, put, rebuilt
from symbolic_pensions.kernel.values import REAL, WHOLE, Rejected, Variable, require
from symbolic_pensions.prover.shapes import closed, pieces


def curve_of(whole: Total, m: Variable, context: Context) -> Lim:
    """The integral of F(s, h), for a sum of F(k/m, 1/m)/m from k = 0. Rejected if F divides by h."""
    s = context.fresh(REAL, whole, m)
    h = context.fresh(REAL, whole, m, s)
    k = context.fresh(WHOLE, whole, m, s, h)
    curve = _cancelled(put(m * whole.opened(k), {k: s / h, m: 1 / h}), h)
    last = whole.ends[1]
    end = last if last == S.Infinity else context.normal((last + 1) / m).term
    outline = Lim.of(Area.of(curve, s, S.Zero, end), h, S.Zero, S.One)
    require(m not in free(outline.at(S.Zero)), "the term of years depends on m")
    return outline


def in_instalments(body: Expr, m: Variable, context: Context) -> Expr:
    """With each sum in steps of 1/m made to start at 0 and to pay in proportion to 1/m."""
    forms: dict[Expr, Expr] = {}
    for whole in (whole for whole in closed(body, Total) if m in free(whole.body)):
        k, (lower, upper) = context.fresh(WHOLE, body, m), whole.ends
        for scale in (S.One, m, m**2):
            with suppress(Rejected):
                standard = Total.of(
                    whole.at(k + lower) / scale, k, S.Zero, upper if upper == S.Infinity else upper - lower
                )
                curve_of(standard, m, context)
                forms.setdefault(whole, scale * standard)
    return _grouped(put(body, forms), m)


def _grouped(term: Basic, m: Variable) -> Basic:
    """With m (v^(1/m) - 1) multiplied out, so that it is one part of a product, and has a limit."""
    if isinstance(term, Binder) or not mentions(term, Total):
        return term
    term = rebuilt(term, lambda part: _grouped(part, m))
    factors = Mul.make_args(term)
    small = (
        f for f in factors if m in factors and isinstance(f, Add) and m in free(f) and not mentions(f, Total)
    )
    return next((term / (m * f) * Add(*(m * part for part in f.args)) for f in small), term)


def _cancelled(term: Basic, h: Variable) -> Basic:
    """With h multiplied into each sum that divides by it."""
    if h not in free(term) or not term.args:
        return term
    term = rebuilt(term, lambda part: _cancelled(part, h), h)
    sums = (factor for factor in Mul.make_args(term) if isinstance(factor, Add) and isinstance(term, Mul))
    divides = any(1 / h in pieces(factor, h) for factor in sums)
    return Add(*(constant * piece for piece, constant in pieces(term, h).items())) if divides else term
