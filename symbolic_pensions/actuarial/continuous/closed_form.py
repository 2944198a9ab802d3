"""Closed forms of the model's integrals. A form is first guessed, and counts only once it is proved."""

from collections.abc import Sequence

from sympy import (
    Add,
    Basic,
    Eq,
    Expr,
    Float,
    Integral,
    Mul,
    Piecewise,
    Rational,
    Symbol,
    expand,
    factor,
    factor_terms,
    integrate,
    log,
    oo,
    powsimp,
    sift,
    signsimp,
)

from symbolic_pensions.kernel.syntax import unfold
from symbolic_pensions.prover.prove import prove

__all__ = ["closed_form"]


def closed_form(expr: Expr, given: Sequence[Basic] = (), timeout: float = 10) -> Expr | None:
    """`expr` without integrals, proved equal to it under `given`; or None if no such form is found.

    It integrates polynomials times exponentials. `timeout` is the time allowed for each proof.
    Raises ValueError if the form makes sense only under conditions that `given` does not show.
    """
    if not isinstance(expr, Expr):
        raise TypeError(f"closed_form takes a sympy expression, not {expr!r}")

    def possible(*pieces: Basic) -> Expr:
        return Piecewise(
            *(p for p in pieces if not (isinstance(p.cond, Eq) and prove(~p.cond, given, timeout)))
        )

    whole = unfold(expr)
    whole = whole.xreplace({number: Rational(str(number)) for number in whole.atoms(Float)})
    form = whole.replace(Piecewise, possible).replace(lambda part: isinstance(part, Integral), _integrated)
    if (form := factor_terms(form)).has(Integral):
        return None
    form = signsimp(powsimp(factor(form, deep=True), deep=True, combine="exp"))
    # A life annuity inside another integral is too much for one step, so it is proved first.
    annuities = (part for part in sorted(whole.atoms(Integral), key=str) if part.has(oo) and part != whole)
    lemmas = (
        prove(Eq(part, value), given, timeout)
        for part in annuities
        if not (value := _integrated(part)).has(Integral)
    )
    result = prove(Eq(expr, form, evaluate=False), given, timeout, using=list(filter(None, lemmas)))
    if result.conditions:
        raise ValueError(f"the closed form {form} needs more in `given`: {list(result.conditions)}")
    return form if result else None


def _integrated(whole: Integral) -> Expr:
    """An integral of any other kind is left as it is, for it may yet cancel."""
    if len(whole.limits) != 1 or len(whole.limits[0]) != 3:
        return whole
    x, lower, upper = whole.limits[0]
    constant, body = _apart(whole.function, x)
    pieces = [
        _antiderivative(term, x)
        for term in Add.make_args(expand(body, power_exp=False, power_base=False, log=False))
    ]
    if any(piece is None for piece in pieces):
        return constant * Integral(body, *whole.limits)
    total = Add(*pieces)
    # That it vanishes at infinity is left for the prover to ask.
    return constant * ((0 if upper == oo else total.subs(x, upper)) - total.subs(x, lower))


def _apart(body: Expr, x: Symbol) -> tuple[Expr, Expr]:
    """The constant factor and the rest. sympy's `as_independent` takes a bound x for a free one."""
    moving, constant = sift(Mul.make_args(body), lambda part: x in part.free_symbols, binary=True)
    return Mul(*constant), Mul(*moving)


def _antiderivative(term: Expr, x: Symbol) -> Expr | None:
    constant, moving = _apart(term, x)
    powers, others = sift(Mul.make_args(moving), lambda part: part.as_base_exp()[1].has(x), binary=True)
    growth, polynomial = Mul(*powers), Mul(*others)
    force = Add(*(log(base) * power for base, power in (part.as_base_exp() for part in powers))).diff(x)
    if force.has(x) or not polynomial.is_polynomial(x):
        return None
    if force.expand() == 0:
        return constant * growth.subs(x, 0) * integrate(polynomial, x)
    orders = range(polynomial.as_poly(x).degree() + 1)
    return constant * growth * Add(*(polynomial.diff(x, k) / force / (-force) ** k for k in orders))
