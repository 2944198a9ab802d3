"""Guesses at a G whose derivative, or difference, has a given product among its terms."""

from collections.abc import Iterator

from sympy import Expr, Mul, Pow, S, exp, log

from symbolic_pensions.kernel.calculus import Slope, derivative, evaluated
from symbolic_pensions.kernel.terms import Area, Binder, Formula, Total, free, fresh, put
from symbolic_pensions.kernel.values import Applied, Variable, derived, lineage
from symbolic_pensions.prover.shapes import closed, root_in, unit_slope


def written_guesses(claim: Formula) -> Iterator[Binder]:
    """Where the author integrates a derivative, perhaps times a factor: that integrand, with it undone."""
    for whole in closed(claim, Area):
        x = fresh(whole.slot, whole)
        body = whole.opened(x)
        for slope in (part for part in closed(body, Slope) if part.ends == (x,)):
            yield evaluated(whole.of(put(body, {slope: slope.at(x)}), x, *whole.ends))


def plain_guesses(piece: Expr, x: Variable, span: Binder) -> Iterator[Expr]:
    """One derivative lowered; the product itself; a power of the variable raised."""
    yield from lowered(piece, x)
    base, power = piece.as_base_exp()
    yield (
        base ** (power + 1)
        if x not in free(power) and power != -1 and root_in(base, x) is not None
        else piece
    )


def lowered(piece: Expr, x: Variable) -> Iterator[Expr]:
    for factor in Mul.make_args(piece):
        base = factor.as_base_exp()[0]
        if isinstance(base, Applied) and x in free(base):
            function, orders = lineage(base)
            for n in (n for n, order in enumerate(orders) if order):
                lower = derived(function, (*orders[:n], orders[n] - 1, *orders[n + 1 :]))(*base.args)
                rest = piece / base
                yield rest * lower * (log(lower) if 1 / lower in Mul.make_args(rest) else 1)
                if 1 / lower in Mul.make_args(rest) and x in free(rest * lower):
                    yield rest * lower


def further_guesses(piece: Expr, x: Variable, span: Binder) -> Iterator[Expr]:
    """Times the variable; the order of integration swapped; a factor dropped or raised; a new variable."""
    yield x * piece
    factors = Mul.make_args(piece)
    for factor in factors:
        if isinstance(factor, Area | Total):
            yield from _swapped(piece / factor, factor, x, span.ends[0])
    for factor in factors:
        base, power = factor.as_base_exp()
        if len(factors) > 1:
            yield piece / factor
        if isinstance(factor, Pow) and x not in free(power):
            yield piece / factor * base ** (power + (-1 if root_in(1 / base, x) is not None else 1))
            if isinstance(span, Area):
                yield from (log(base), log(-base)) if power == -1 and not base.is_Symbol else ()
                yield log(base) if power == -1 else base ** (power + 1)
        if isinstance(factor, log):
            yield piece * factor.args[0]
            yield factor**2
        if isinstance(factor, exp) and len(factors) > 2:
            yield factor
    if isinstance(span, Area):
        yield from _new_variable(piece, x, span.ends[0])


def _swapped(weight: Expr, inner: Binder, x: Variable, start: Expr) -> Iterator[Expr]:
    """The double integral or sum up to x, or from x on, taken in the other order."""
    outer = fresh(x, x, weight, inner, start)
    y = fresh(inner.slot, x, outer, weight, inner, start)
    body, (low, high) = put(weight * inner.opened(y), {x: outer}), inner.ends
    kind, last = inner.func, x - 1 if x.whole else x
    if x not in free(low) | free(high):
        yield kind.of((Total if x.whole else Area).of(body, outer, start, last), y, low, high)
    elif x.whole != y.whole:
        return
    elif x not in free(low) and high != S.Infinity and unit_slope(high, x) == 1:
        yield kind.of(kind.of(body, outer, y - (high - x), last), y, low, put(high, {x: last}))
    elif x not in free(high) and unit_slope(low, x) == 1:
        yield kind.of(kind.of(body, outer, x, y - (low - x)), y, low, high)
    elif x not in free(low) and high != S.Infinity and unit_slope(high, x) == -1:
        yield kind.of(kind.of(body, outer, x, high + x - y), y, low, high)


def _new_variable(piece: Expr, x: Variable, start: Expr) -> Iterator[Expr]:
    y = fresh(x, x, piece, start)
    for factor in Mul.make_args(piece):
        if isinstance(factor, Applied) and len(factor.args) == 1 and not unit_slope(factor.args[0], x):
            (argument,) = factor.args
            inverse = root_in(argument - y, x)
            body = put(piece / derivative(argument, x), {argument: y})
            body = (
                factor.func(y)
                if inverse is None and x in free(body)
                else put(piece, {x: inverse})
                if x in free(body)
                else body
            )
            yield Area.of(body, y, put(argument, {x: start}), argument)
