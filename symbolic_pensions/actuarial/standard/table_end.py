"""Past the end of a table nobody is left, so a product such as tpx * mu(x + t) is 0 there, and not 0/0."""

from sympy import Add, Basic, Expr, Integral, Mul, Sum, Symbol

from symbolic_pensions.actuarial.quantity import quantity
from symbolic_pensions.actuarial.standard.family import Standard
from symbolic_pensions.actuarial.standard.mortality import failure, force, survival
from symbolic_pensions.kernel.syntax import Named, rebuild, unfold
from symbolic_pensions.render.printer import latex
from symbolic_pensions.render.text import text

__all__ = ["to_the_end"]


def to_the_end(formula: Basic, bound: frozenset[Symbol] = frozenset()) -> Basic:
    """`formula`, with each such product in a sum or integral made one quantity. It prints as before."""
    if isinstance(formula, Named) or not formula.has(Standard):
        return formula
    if isinstance(formula, Integral | Sum):
        bound |= set(formula.variables)
    parts = [to_the_end(part, bound) for part in formula.args]
    if isinstance(formula, Mul):
        parts = _paired(parts, bound)
    return formula if tuple(parts) == formula.args else rebuild(formula, parts)


def _paired(factors: list[Expr], bound: frozenset[Symbol]) -> list[Expr]:
    for rate in factors:
        if not _is_per_life(rate) or not any(age.free_symbols & bound for age in rate.keywords["life"].ages):
            continue
        others = list(factors)
        others.remove(rate)
        below = [fact.gts for fact in map(rate.actual, rate.general["life"].present())]
        weights = [other for other in others if not _is_per_life(other) or other.keywords != rate.keywords]
        weights = [other for other in weights if any(_has_factor(other, lives) for lives in below)]
        if all(any(_has_factor(weight, lives) for weight in weights) for lives in below):
            return [*_paired([f for f in others if f not in weights], bound), _product(weights, rate)]
    return factors


def _is_per_life(factor: Expr) -> bool:
    return isinstance(factor, Standard) and factor.family in (survival, failure, force)


def _has_factor(weight: Expr, lives: Expr) -> bool:
    return _plain(lives) in Mul.make_args(_plain(weight))


def _plain(value: Expr) -> Expr:
    """Unfolded, with each age in one form, and with no case apart for the end of the table."""
    if isinstance(value, Standard) and value.family in (survival, failure):
        # Only in the definition: a case within an argument is the user's own.
        value = value.actual(unfold(value.body).replace(lambda e: e.is_Piecewise, lambda e: e.args[0].expr))
    return unfold(value).replace(lambda e: e.is_Add, lambda e: Add(*e.args))


def _product(weights: list[Expr], rate: Standard) -> Expr:
    weight = Mul(*map(_plain, weights))
    body = Add(*(weight * term for term in Add.make_args(_plain(rate))))
    factors = [*weights, rate]
    return quantity("*".join(map(text, factors)), (), body, r"\,".join(map(latex, factors)))
