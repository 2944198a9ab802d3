"""Exact algebra on terms: identities, and the integrals and sums of x^n e^(kx)."""

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache
from math import comb, prod

from sympy import Add, Expr, Mul, Pow, S, Symbol, expand, factorint

from symbolic_pensions.witness.bounds.terms import (
    Exp,
    IntegralNode,
    Log,
    as_linear,
    bits,
    exponential,
    free,
    is_infinite,
    product,
    put,
)

_MOST_TERMS = 60  # of the form x^n e^(kx) in one body
_LONGEST_EXPANSION = 1500  # in terms
_LONGEST_FACTORED = 64  # bits in a fraction that is split into primes
_HIGHEST_DEGREE = 24

Terms = dict[tuple[int, Expr], Expr]  # (n, k): the coefficient of x^n e^(kx)
Signs = frozenset[int]


@lru_cache(maxsize=1 << 12)
def is_zero(term: Expr) -> bool:
    """Whether the term is zero wherever it has a value. False means only not shown."""
    if term.is_Rational or _expanded_length(term) > _LONGEST_EXPANSION:
        return bool(term == 0)
    numerator = _in_primes(term).as_numer_denom()[0]
    if _expanded_length(numerator) > _LONGEST_EXPANSION:
        return False
    return bool(Add(*map(product, Add.make_args(expand(numerator)))) == 0)


def _in_primes(term: Expr) -> Expr:
    """With the logarithm of a fraction written in those of primes, so that 4^(1/2) comes to 2."""
    if (
        isinstance(term, Log)
        and term.args[0].is_Rational
        and term.args[0] > 0
        and bits(term) < _LONGEST_FACTORED
    ):
        (number,) = term.args
        above, below = (Add(*(n * Log(S(p)) for p, n in factorint(k).items())) for k in (number.p, number.q))
        return above - below
    args = [_in_primes(arg) for arg in term.args]
    return exponential(*args) if isinstance(term, Exp) else term.func(*args) if args else term


@lru_cache(maxsize=1 << 12)
def _expanded_length(term: Expr) -> int:
    if isinstance(term, Pow):
        power = min(abs(int(term.exp)), _LONGEST_EXPANSION)
        return comb(min(_expanded_length(term.base), _LONGEST_EXPANSION + 1) + power - 1, power)
    lengths = list(map(_expanded_length, term.args))
    if isinstance(term, Add | Mul):
        return sum(lengths) if isinstance(term, Add) else prod(lengths)
    return 1 if max(lengths, default=1) <= _LONGEST_EXPANSION else max(lengths)


def with_surds_joined(term: Expr) -> Expr:
    """A product with its factors a + b√c multiplied out, so that an identity among them stays short."""
    value, others = S.One, []
    for factor in Mul.make_args(term):
        base, power = factor.args if isinstance(factor, Pow) else (factor, S.One)
        plain, surd = base.as_coeff_Add()
        is_root = plain != 0 and isinstance(surd.as_coeff_Mul()[1], Exp) and not free(surd)
        if not (is_root and (norm := plain**2 - product(surd, surd)).is_Rational and norm != 0):
            others.append(factor)
            continue
        for _ in range(abs(power)):
            parts = (plain, surd) if power > 0 else (plain / norm, -surd / norm)
            value = Add(*(product(one, other) for one in Add.make_args(value) for other in parts))
    return term if len(others) == len(Mul.make_args(term)) else product(value, *others)


def closed_form(total: Expr, signs: Callable[[Expr], Signs]) -> Expr | None:
    """An integral or sum of terms x^n e^(kx). `signs` says what signs a force k may have."""
    body, x, lower, upper = total.args
    terms = _terms(body, x)
    if terms is None:
        return None
    is_integral, parts = isinstance(total, IntegralNode), []
    for (n, force), coefficient in terms.items():
        if coefficient == 0:
            continue
        possible = signs(force)
        if 0 in possible and len(possible) > 1:
            return None
        k = S.Zero if 0 in possible else force
        antiderivative = _antiderivative(n, k, x, is_integral) * Exp(k * x)
        for end, side in ((upper if is_integral else upper + 1, 1), (lower, -1)):
            if not is_infinite(end):
                parts.append(side * product(coefficient, put(antiderivative, x, end)))
            elif possible != {-1 if end > 0 else 1}:
                return None
    return Add(*parts)


def integral_of_power(body: Expr, x: Symbol, lower: Expr, upper: Expr) -> Expr | None:
    """The integral of (a + bx)^p, for a range on which a + bx keeps away from zero."""
    base, power = body.args if isinstance(body, Pow) else (S.Zero, S.Zero)
    if isinstance(body, Exp):
        power, logarithm = body.args[0].as_coeff_Mul()
        base = logarithm.args[0] if isinstance(logarithm, Log) else base
    slope = (as_linear(base, x) or (S.Zero,))[0]
    if not slope.is_Rational or slope == 0 or is_infinite(lower) or is_infinite(upper):
        return None
    if power == -1:
        return Log(put(base, x, upper) / put(base, x, lower)) / slope
    return (put(body * base, x, upper) - put(body * base, x, lower)) / (slope * (power + 1))


@lru_cache(maxsize=256)
def _antiderivative(n: int, k: Expr, x: Symbol, is_integral: bool) -> Expr:
    """The polynomial P for which P(x) e^(kx) has the derivative, or the difference, x^n e^(kx)."""
    if is_integral:
        return (
            x ** (n + 1) / (n + 1) if k == 0 else (x**n - (n and n * _antiderivative(n - 1, k, x, True))) / k
        )
    if k == 0:
        lower = (comb(n + 1, j) * _antiderivative(j, k, x, False) for j in range(n))
        return expand((x ** (n + 1) - Add(*lower)) / (n + 1))
    ratio = exponential(k)
    return (x**n - ratio * Add(*(comb(n, j) * _antiderivative(j, k, x, False) for j in range(n)))) / (
        ratio - 1
    )


def _terms(term: Expr, x: Symbol) -> Terms | None:
    if x not in free(term):
        return {(0, S.Zero): term}
    if term == x:
        return {(1, S.Zero): S.One}
    if isinstance(term, Pow) and 0 < term.exp <= _HIGHEST_DEGREE:
        return _combined([term.base] * int(term.exp), x, multiply=True)
    if isinstance(term, Add | Mul):
        return _combined(list(term.args), x, multiply=isinstance(term, Mul))
    if isinstance(term, Exp) and (exponent := as_linear(term.args[0], x)):
        return {(0, exponent[0]): exponential(exponent[1])}
    return None


def _combined(parts: list[Expr], x: Symbol, multiply: bool) -> Terms | None:
    result = _terms(parts[0], x)
    for part in parts[1:]:
        terms = _terms(part, x)
        if result is None or terms is None or len(result) * len(terms) > _MOST_TERMS:
            return None
        pairs = [*result.items(), *terms.items()]
        if multiply:
            pairs = [((n + m, k + j), c * d) for (n, k), c in result.items() for (m, j), d in terms.items()]
        result = defaultdict(lambda: S.Zero)
        for key, coefficient in pairs:
            result[key] += coefficient
    return result if result is None or max(n for n, _ in result) <= _HIGHEST_DEGREE else None
