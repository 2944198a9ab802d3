"""Sums and integrals in the working form.

What has no closed form becomes a difference of Tails, in a standard form. So the sums in A(x) and in a_due(x)
come out as the same Tail, and one can be put in terms of the other.
"""

import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from sympy import (
    Abs,
    Add,
    Dummy,
    Expr,
    Function,
    Integral,
    Limit,
    Piecewise,
    S,
    Sum,
    Symbol,
    bernoulli,
    binomial,
    combsimp,
    default_sort_key,
    exp,
    expand,
    factor,
    factorial,
    integrate,
    limit,
    log,
    oo,
    summation,
)

from symbolic_pensions.deriver.atoms import cancelled
from symbolic_pensions.deriver.terms import (
    Arbitrary,
    Log,
    Opaque,
    Tail,
    at,
    exponent_and_rest,
    for_sympy,
    from_sympy,
    tail,
    terms_in,
)
from symbolic_pensions.deriver.typical import Typical
from symbolic_pensions.kernel.deadline import OutOfTime
from symbolic_pensions.prover.clock import until

SYMPY_SECONDS = 5  # for one call of sympy's sums, integrals, limits or solvers, which can hang
_HIGHEST_ZERO = 5  # the order of a zero that l'Hôpital's rule is taken to
_READABLE = (exp, log, Log, Opaque, factorial, binomial)  # the functions that the kernel has rules for


def suggested(routine: Callable[[], Any]) -> Any:
    """What one of sympy's routines returns, or None if it fails or takes too long."""
    with suppress(OutOfTime, Exception):  # sympy has many ways to fail
        return until(time.monotonic() + SYMPY_SECONDS, routine)
    return None


class Totals:
    """`decaying` collects the rates r for which exp(r*t) was taken to vanish at infinity."""

    def __init__(self, typical: Typical) -> None:
        self.typical = typical
        self.decaying: list[Expr] = []

    def between(self, body: Expr, y: Symbol, lower: Expr, upper: Expr, whole: bool) -> Expr:
        """The integral from lower to upper, or the sum from lower to upper - 1."""
        found, rest = _antiderivative(body, y, whole)
        elementary = Add(
            *(
                term
                for term in Add.make_args(rest)
                if not _opaque_parts(term, y, (Opaque, Log) if whole else (Opaque,))
            )
        )
        if elementary != 0 and (value := _by_sympy(elementary, y, lower, upper, whole)) is not None:
            rest -= elementary
        else:
            value = S.Zero
        found += Add(
            *(constant * _as_tail(moving, y, whole) for moving, constant in terms_in(rest, y).items())
        )
        return (
            value
            + (self._at_infinity(found, y) if upper == oo else at(found, y, upper))
            - at(found, y, lower)
        )

    def _at_infinity(self, expr: Expr, y: Symbol) -> Expr:
        lasting = S.Zero
        for moving, constant in terms_in(expr, y).items():
            exponent = exponent_and_rest(moving)[0]
            if exponent == 0 and not _opaque_parts(moving, y):
                lasting += constant * moving
            elif not _opaque_parts(moving, y) and not (rate := exponent.diff(y)).has(y):
                self.decaying.append(rate)
        return self.limit(lasting, y, oo, "-")

    def limit(self, body: Expr, y: Symbol, point: Expr, side: str) -> Expr:
        """sympy needs signs, so each rate and constant is a dummy with the sign that it typically has."""
        constants: dict[Expr, Expr] = {}

        def signed(constant: Expr) -> Expr:
            sign = -1 if self.typical.value(constant) < 0 else 1
            return sign * constants.setdefault(expand(sign * constant), Dummy(positive=True))

        def masked(part: Expr) -> Expr:
            if y not in part.free_symbols:
                is_plain = (
                    part.is_Rational or part.is_Add or part.is_Mul or (part.is_Pow and not part.is_number)
                )
                if not is_plain:
                    return signed(part)
            elif isinstance(part, exp) and point == oo and not (rate := expand(part.exp.diff(y))).has(y):
                self.decaying.append(rate if self.typical.value(rate) < 0 else -rate)
                return exp(signed(rate) * y) * masked(exp(at(part.exp, y, S.Zero)))
            args = [masked(arg) for arg in part.args]
            return log(*args) if isinstance(part, Log) else part.func(*args) if args else part

        if y not in body.free_symbols:
            return body
        if point.is_finite is not False and (value := _by_hopital(body, y, point)) is not None:
            return value
        near, end = masked(_with_powers_merged(body, y)), point if point.is_infinite else masked(point)
        if _opaque_parts(near, y):
            return body.xreplace(dict.fromkeys(_opaque_parts(body, y), S.Zero))  # as a life table vanishes
        value = suggested(lambda: limit(near, y, end, "+" if side == "+-" else side))
        if value is None or value.has(Limit) or not is_readable(value):
            raise NotImplementedError
        return from_sympy(value).xreplace({dummy: constant for constant, dummy in constants.items()})


def _with_powers_merged(body: Expr, y: Symbol) -> Expr:
    above, below = (
        Add(*(constant * moving for moving, constant in terms_in(side, y).items()))
        for side in body.as_numer_denom()
    )
    return above / below if below.has(y) and below.is_Add else Add(*map(_term, terms_in(body, y).items()))


def _term(pair: tuple[Expr, Expr]) -> Expr:
    return pair[0] * pair[1]


def _by_hopital(body: Expr, y: Symbol, point: Expr) -> Expr | None:
    above, below = cancelled(body).as_numer_denom()
    for _ in range(_HIGHEST_ZERO):
        top, bottom = (side.xreplace({y: point}) for side in (above, below))
        if (top + bottom).has(Log(0), S.NaN, S.ComplexInfinity):
            break
        if cancelled(bottom) != 0:
            return top / bottom
        if cancelled(top) != 0:
            break
        above, below = above.diff(y), below.diff(y)
    return None


def _opaque_parts(expr: Expr, y: Symbol, kinds: tuple[type, ...] = (Opaque,)) -> list[Expr]:
    return sorted((part for part in expr.atoms(*kinds) if part.has(y)), key=default_sort_key)


def _antiderivative(body: Expr, y: Symbol, whole: bool) -> tuple[Expr, Expr]:
    """(F, rest), where the body is `rest` plus the derivative of F, or for a sum F(y + 1) - F(y)."""
    found, rest = S.Zero, S.Zero
    by_curve: dict[Expr, list[Expr]] = defaultdict(list)  # terms whose exponents differ by a straight line
    for moving, constant in terms_in(body, y).items():
        exponent, others = exponent_and_rest(moving)
        if not exponent.diff(y).has(y) and others.is_polynomial(y) and not _opaque_parts(others, y):
            found += constant * _of_polynomial(others, exponent.diff(y), y, whole)
        elif parts := _by_parts(moving, y, whole):
            more, left = _antiderivative(parts[1], y, whole)
            found, rest = found + constant * (parts[0] + more), rest + constant * left
        else:
            curve = Add(*(term for term in Add.make_args(expand(exponent)) if term.diff(y).has(y)))
            by_curve[curve].append(constant * moving)
    for curve, terms in by_curve.items():
        exponents = dict.fromkeys(
            [curve, *(exponent_and_rest(term.as_independent(y)[1])[0] for term in terms)]
        )
        tried = (_by_substitution(Add(*terms), exponent, y) for exponent in exponents if curve and not whole)
        if (known := next(filter(None, tried), None)) is None:
            rest += Add(*terms)
        else:
            found += known
    return found, Add(*map(_term, terms_in(rest, y).items()))


def _of_polynomial(polynomial: Expr, rate: Expr, y: Symbol, whole: bool) -> Expr:
    """For y^degree*exp(rate*y)."""
    degree = polynomial.as_poly(y).degree()
    if cancelled(rate) == 0:
        return factor(bernoulli(degree + 1, y)) / (degree + 1) if whole else y * polynomial / (degree + 1)
    divisor, shift = (exp(rate) - 1, exp(rate)) if whole else (rate, S.One)
    terms = []
    for order in range(degree + 1):
        terms.append((-shift) ** order * polynomial / divisor ** (order + 1))
        polynomial = expand(at(polynomial, y, y + 1) - polynomial) if whole else polynomial.diff(y)
    return exp(rate * y) * Add(*terms)


def _by_substitution(body: Expr, exponent: Expr, y: Symbol) -> Expr | None:
    """An antiderivative g*exp(exponent) with a simple g, as mu(x + t)*tpx and (w - t)^a have."""
    with suppress(NotImplementedError):
        outside = cancelled(Add(*map(_term, terms_in(body * exp(-exponent), y).items())))
        ratio = cancelled(outside / exponent.diff(y))
        scale = cancelled(1 + ratio.diff(y) / outside)
        return None if scale.has(y) or scale == 0 else ratio / scale * exp(exponent)
    return None


def _by_parts(term: Expr, y: Symbol, whole: bool) -> tuple[Expr, Expr] | None:
    """(F, rest) for a term with a derivative, which is lowered, or with an inner total, which is opened."""
    parts = _opaque_parts(term, y)
    if not parts:
        return None
    first = min(parts, key=lambda part: (part.func.__name__.rstrip("'"), -len(part.func.__name__)))
    cofactor, slope = term / first, first.args[0].diff(y)
    if cofactor.has(first) or slope.has(y) or any(arg.has(y) for arg in first.args[1:]):
        return None
    if isinstance(first, Tail) and first.whole == whole and len(parts) == 1 and abs(slope) == 1:
        outer, left = _antiderivative(cofactor, y, whole)
        if left != 0:
            return None
        if not whole:
            return outer * first, -outer * first.diff(y)
        return outer * first, slope * at(outer, y, y + 1) * first.term_at(first.args[0] + min(slope, 0))
    if isinstance(first, Arbitrary) and not whole and first.orders[0] > 0:
        lower = first.lowered()
        constant, count = cofactor.as_coeff_exponent(lower)
        if constant.has(lower):
            return None
        found = constant * (Log(lower) if count == -1 else lower ** (count + 1) / (count + 1)) / slope
        with suppress(NotImplementedError):
            return found, -constant.diff(y) * found / constant
    return None


def _as_tail(term: Expr, y: Symbol, whole: bool) -> Expr:
    """An antiderivative made of Tails, with the variable shifted so that the first function has it bare."""
    anchors = _opaque_parts(term, y) or sorted(term.atoms(Log), key=default_sort_key)
    offsets = [arg - y for part in anchors for arg in part.args if arg.has(y) and not (arg - y).has(y)]
    offset = offsets[0] if offsets else S.Zero
    shifted = terms_in(at(term, y, y - offset), y)
    return at(
        -Add(*(constant * tail(moving, y, whole) for moving, constant in shifted.items())), y, y + offset
    )


def _by_sympy(body: Expr, y: Symbol, lower: Expr, upper: Expr, whole: bool) -> Expr | None:
    if any(part.exp.has(exp) and part.exp.diff(y).has(exp) for part in body.atoms(exp)):
        return None  # a Gompertz annuity needs the incomplete gamma function
    hidden = {part: Dummy(positive=True) for part in body.atoms(Opaque)}
    plain, ends = for_sympy(body.xreplace(hidden)), (for_sympy(lower), for_sympy(upper))
    if whole:
        value = suggested(partial(summation, plain, (y, ends[0], ends[1] - 1)))
    else:
        value = suggested(partial(integrate, plain, (y, *ends), conds="none", meijerg=False))
    if value is None:
        return None
    value = value.replace(Piecewise, lambda *pieces: pieces[0][0]).replace(Abs, lambda inside: inside)
    if value.has(factorial, binomial):
        value = suggested(partial(combsimp, value)) or value
    if value.has(Sum, Integral, S.ImaginaryUnit, S.Pi, S.NaN, oo, -oo) or not is_readable(value):
        return None
    return from_sympy(value).xreplace({dummy: part for part, dummy in hidden.items()})


def is_readable(value: Expr) -> bool:
    return all(isinstance(part, _READABLE) for part in value.atoms(Function))
