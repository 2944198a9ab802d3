"""Exact values of explicit expressions: finite sums, derivatives, and integrals of x^n e^(kx)."""

from collections import defaultdict
from collections.abc import Set
from functools import lru_cache
from math import prod

from sympy import (
    Abs,
    Add,
    Basic,
    Derivative,
    Expr,
    Integral,
    Limit,
    Mul,
    Piecewise,
    Pow,
    Product,
    S,
    Subs,
    Sum,
    Symbol,
    count_ops,
    exp,
    expand,
    ff,
    log,
)
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.syntax import rebuild, substitute
from symbolic_pensions.prover.witness.clauses import bound_variable, is_algebraic

_MOST_TERMS = 40
_MOST_OPERATIONS = 400

# sympy finds the sign of an integral of numbers by its own quadrature, which is slow and can be wrong.
# With this factor, whose value is 1, the integral is not a number to sympy.
UNIT = Symbol("′unit", positive=True)

Terms = dict[tuple[int, Expr], Expr]  # (n, k): the coefficient of x^n e^(kx)


@lru_cache(maxsize=1024)
def guarded(expr: Basic) -> Basic:
    """`expr` with UNIT in every integral, sum and product."""
    if not expr.has(Integral, Sum, Product):
        return expr
    body, *rest = map(guarded, expr.args)
    is_bare = isinstance(expr, Integral | Sum | Product) and UNIT not in Mul.make_args(body)
    return rebuild(expr, [UNIT * body if is_bare else body, *rest])


@lru_cache(maxsize=1024)
def closed(expr: Basic, moving: frozenset[Symbol] = frozenset()) -> Basic:
    """`expr` with every sum, integral and derivative worked out that simply can be.

    The symbols in `moving` are on their way to a limit, so a force that depends on one is not zero.
    """
    if is_algebraic(expr):
        return expr
    if isinstance(expr, Integral | Sum | Product):
        return _closed_binder(expr, moving)
    if isinstance(expr, Derivative):
        body = closed(expr.expr)
        smooth = is_algebraic(body) and not body.has(Piecewise, Abs)
        return body.diff(*expr.variable_count) if smooth else Derivative(body, *expr.variable_count)
    if isinstance(expr, Subs):
        points = dict(zip(expr.variables, map(closed, expr.point), strict=True))
        return substitute(closed(expr.expr), points)
    if isinstance(expr, Limit):
        return Limit(closed(expr.args[0], frozenset(expr.args[1:2])), *expr.args[1:])
    return rebuild(expr, [closed(arg, moving) for arg in expr.args])


def is_zero(expr: Expr) -> bool:
    """Whether `expr` is shown to be exactly zero. False says nothing."""
    value = closed(expr)
    if value.is_Rational or value.has(AppliedUndef) or count_ops(value) > _MOST_OPERATIONS:
        return bool(value == 0)
    numerator = value.as_numer_denom()[0]
    return _expanded_length(numerator) <= _MOST_OPERATIONS and bool(expand(numerator) == 0)


def _expanded_length(expr: Expr) -> int:
    if isinstance(expr, Pow) and expr.exp.is_Rational:
        return int(_expanded_length(expr.base) ** min(abs(int(expr.exp)) or 1, 64))
    lengths = map(_expanded_length, expr.args)
    return sum(lengths) if isinstance(expr, Add) else prod(lengths) if isinstance(expr, Mul) else 1


def integral(body: Expr, x: Symbol, lower: Expr, upper: Expr, generic: Set[Symbol]) -> Expr | None:
    """The integral, if `body` is a sum of terms x^n e^(kx). A k in `generic` symbols counts as not 0."""
    terms = _terms(body, x)
    if terms is None:
        return None
    total = []
    for (n, k), coefficient in terms.items():
        if k != 0 and not (k.is_nonzero if k.is_number else k.free_symbols <= generic):
            return None
        for end, side in ((upper, 1), (lower, -1)):
            if end.is_infinite:
                if (k * end) is not S.NegativeInfinity:
                    return None
            elif k == 0:
                total.append(side * coefficient * end ** (n + 1) / (n + 1))
            else:
                powers = Add(*((-1) ** j * ff(n, j) * end ** (n - j) / k ** (j + 1) for j in range(n + 1)))
                total.append(side * coefficient * powers * exp(k * end))
    return Add(*total)


def _closed_binder(expr: Basic, moving: frozenset[Symbol]) -> Basic:
    written, limits = expr.args
    body = written / UNIT if UNIT in Mul.make_args(written) else written
    old, lower, upper = closed(limits)
    if isinstance(expr, Integral):
        plain = bound_variable(old, 0, whole=False)
        value = integral(closed(substitute(body, {old: plain}), moving), plain, lower, upper, moving)
        if value is not None:
            return value
    elif (upper - lower).is_Integer and lower.is_integer and -1 <= upper - lower < _MOST_TERMS:
        terms = [closed(substitute(body, {old: lower + n})) for n in range(upper - lower + 1)]
        return Add(*terms) if isinstance(expr, Sum) else Mul(*terms)
    return rebuild(expr, [UNIT * closed(body), limits.func(old, lower, upper)])


def _terms(expr: Expr, x: Symbol) -> Terms | None:
    if x not in expr.free_symbols:
        return {(0, S.Zero): expr}
    if expr == x:
        return {(1, S.Zero): S.One}
    if isinstance(expr, Pow) and expr.exp.is_Integer and 0 < expr.exp < 10:
        return _combined([expr.base] * int(expr.exp), x, multiply=True)
    if isinstance(expr, Add | Mul):
        return _combined(list(expr.args), x, multiply=isinstance(expr, Mul))
    base, exponent = expr.as_base_exp()
    if x in base.free_symbols or not base.is_positive:
        return None
    line = _terms(exponent, x)
    if line is None or not set(line) <= {(0, S.Zero), (1, S.Zero)}:
        return None
    return {(0, line.get((1, S.Zero), S.Zero) * log(base)): base ** line.get((0, S.Zero), S.Zero)}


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
    return result
