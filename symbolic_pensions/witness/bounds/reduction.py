"""A simpler term with the same values in a box: branches chosen; totals, derivatives, limits worked out."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from math import floor

from sympy import Add, Expr, Mul, Pow, Rational, S, Symbol, factorial, oo

from symbolic_pensions.witness.bounds.algebra import (
    closed_form,
    integral_of_power,
    is_zero,
    with_surds_joined,
)
from symbolic_pensions.witness.bounds.breaks import breaks, from_right, number_break, without_breaks
from symbolic_pensions.witness.bounds.expansions import limit_of
from symbolic_pensions.witness.bounds.intervals import Box, Span, enclose, is_bounded, sign_of
from symbolic_pensions.witness.bounds.riemann import riemann_sum
from symbolic_pensions.witness.bounds.signs import (
    NEGATIVE,
    POSITIVE,
    extent,
    is_regular,
    is_smooth,
    signs,
    span_of,
)
from symbolic_pensions.witness.bounds.terms import (
    UNDEFINED,
    Binder,
    BySign,
    DerivativeNode,
    Exp,
    Factorial,
    Flat,
    Floor,
    IntegralNode,
    LimitNode,
    Log,
    ProductNode,
    SumNode,
    Total,
    Unknown,
    bits,
    contains,
    derivative,
    exponential,
    flat_curve,
    free,
    is_infinite,
    is_whole,
    larger,
    logarithm,
    product,
    put,
    smaller,
)

_MOST_TERMS = 150  # of a sum or product that is written out
_MOST_MOVING_BREAKS = 4
_LARGEST_FACTORIAL = 2000
_LONGEST_FRACTION = 200_000  # in bits
_NEARBY = Rational(1, 2**60)
# Where an expansion towards a limit starts, and its order.
_EXPANSIONS = [(S(2) ** digits, order) for digits in (40, 1000) for order in (3, 7)]


def reduced(term: Expr, box: Box) -> Expr:
    """Raises Unknown if the term has no value in the box."""
    if term == UNDEFINED or term is S.NaN or term is S.ComplexInfinity:
        raise Unknown("the formula has no value")
    return _reduced(term, box.about(term)) if term.args else term


@lru_cache(maxsize=1 << 14)
def _reduced(term: Expr, box: Box) -> Expr:
    if isinstance(term, BySign):
        return _branch(term, box)
    if isinstance(term, Binder):
        body, x, *outside = term.args
        term = term.func(body, x, *(reduced(arg, box) for arg in outside))
        if isinstance(term, Total):
            return _total(term, box)
        return _derivative(term, box) if isinstance(term, DerivativeNode) else _limit(term, box)
    args = [_finite(reduced(arg, box)) for arg in term.args]
    if isinstance(term, Pow) and args[0] == 0 and args[1] < 0:
        raise Unknown("a denominator is zero")
    if isinstance(term, Mul | Pow):
        factors = _unless_huge(args, abs(args[1]) if isinstance(term, Pow) else 1)
        return with_surds_joined(product(term.func(*factors)))
    if isinstance(term, Exp | Log):
        return (exponential if isinstance(term, Exp) else logarithm)(*args)
    if isinstance(term, Flat):
        return _flat(Flat(*args), box)
    if isinstance(term, Floor):
        return _floor(args[0], box)
    if isinstance(term, Factorial) and args[0].is_Integer and 0 <= args[0] <= _LARGEST_FACTORIAL:
        return factorial(*args)
    return term.func(*args)


def _finite(term: Expr) -> Expr:
    if is_infinite(term):
        raise Unknown("infinity is not a number")
    return term


def _unless_huge(factors: list[Expr], power: int = 1) -> list[Expr]:
    """Nothing can interrupt the working out of a huge fraction."""
    if power * sum(bits(factor.as_coeff_Mul()[0]) for factor in factors) > _LONGEST_FRACTION:
        raise Unknown("a number is too long to work out exactly")
    return factors


def _branch(term: Expr, box: Box) -> Expr:
    gap = _finite(reduced(term.args[0], box))
    values = dict.fromkeys(sorted(signs(gap, box)), UNDEFINED)
    for sign in values:
        with suppress(Unknown):
            values[sign] = _finite(reduced(term.args[sign + 2], box))
    if len(set(values.values())) < 2:
        return reduced(UNDEFINED, box) if set(values.values()) <= {UNDEFINED} else values[min(values)]
    return BySign(gap, *(values.get(sign, values.get(0, UNDEFINED)) for sign in (-1, 0, 1)))


def _flat(flat: Expr, box: Box) -> Expr:
    if 1 not in signs(flat.args[0], box):
        return S.Zero
    return flat_curve(flat) if signs(flat.args[0], box.closed()) == POSITIVE else flat


def _floor(inner: Expr, box: Box) -> Expr:
    if inner.is_Rational:
        return S(inner.p // inner.q)
    if is_whole(inner, lambda leaf: isinstance(leaf, Symbol) and box[leaf].is_whole):
        return inner
    least, most = extent(inner, box)
    if most - least < 2:
        for whole in range(floor(least), floor(most) + 1):
            if -1 not in signs(inner - whole, box) and signs(inner - whole - 1, box) == NEGATIVE:
                return S(whole)
    return Floor(inner)


def _total(total: Expr, box: Box) -> Expr:
    kind, (body, x, lower, upper) = total.func, total.args
    if lower is oo or upper is -oo:
        if kind is not IntegralNode or lower == upper:
            raise Unknown("a range runs backwards")
        return -_total(IntegralNode(body, x, upper, lower), box)
    count = upper - lower + int(kind is not IntegralNode)
    if count == 0 or (kind is IntegralNode and signs(count, box) == {0}):
        return S(int(kind is ProductNode))
    if kind is not IntegralNode and any(
        end.is_Rational and not end.is_Integer for end in (lower, upper, count)
    ):
        raise Unknown("a sum has a fractional bound")
    if kind is not IntegralNode and signs(count, box) == NEGATIVE:
        raise Unknown("a sum runs backwards")
    span = span_of(total, box)
    inside = box.where(x, span)
    body = _finite(reduced(body, inside))
    total = kind(body, x, lower, upper)
    if kind is not ProductNode and (value := closed_form(total, lambda force: signs(force, box))) is not None:
        return reduced(value, box)
    if kind is not ProductNode and (parts := _split_at_a_break(total, span, box)):
        return Add(*(reduced(part, box) for part in parts))
    if kind is not IntegralNode and count.is_Integer and count <= _MOST_TERMS:
        terms = [reduced(put(body, x, lower + n), box) for n in range(count)]
        return reduced(Add(*terms) if kind is SumNode else Mul(*_unless_huge(terms)), box)
    if kind is ProductNode:
        is_positive = signs(body, inside) == POSITIVE
        return reduced(Exp(SumNode(Log(body), x, lower, upper)), box) if is_positive else total
    constant, varying = _factored(body, x)
    value = integral_of_power(varying, x, lower, upper) if kind is IntegralNode else None
    if value is not None and is_regular(varying, inside.closed()):
        return product(constant, reduced(value, box))
    return product(constant, kind(varying, x, lower, upper))


def _factored(body: Expr, x: Symbol) -> tuple[Expr, Expr]:
    """The factors without x, and those with it."""
    factors = [
        part
        for factor in Mul.make_args(body)
        for part in (map(Exp, Add.make_args(factor.args[0])) if isinstance(factor, Exp) else [factor])
    ]
    return product(*(f for f in factors if x not in free(f))), product(*(f for f in factors if x in free(f)))


def _split_at_a_break(total: Expr, span: Span, box: Box) -> list[Expr]:
    """Totals that add up to this one, with a break fewer."""
    kind, (body, x, lower, upper) = total.func, total.args
    if not free(lower) | free(upper) and (point := number_break([body], x, span, box)) is not None:
        if kind is IntegralNode:
            return [IntegralNode(body, x, lower, point), IntegralNode(body, x, point, upper)]
        return [SumNode(body, x, lower, point - 1), put(body, x, point), SumNode(body, x, point + 1, upper)]
    moving = {
        switch.args[0]: (slope, at)
        for switch, slope, at in breaks([body], x, box)
        if isinstance(switch, BySign)
    }
    if kind is not IntegralNode or not 0 < len(moving) <= _MOST_MOVING_BREAKS:
        return []
    gap, (slope, point) = next(iter(moving.items()))
    sign = sign_of(slope, box)
    return [
        IntegralNode(_with_branch(body, gap, side * sign), x, nearer(lower, point), nearer(upper, point))
        for side, nearer in ((-1, smaller), (1, larger))
    ]


def _with_branch(term: Expr, gap: Expr, sign: int) -> Expr:
    if not free(gap) <= free(term):
        return term
    if isinstance(term, BySign) and term.args[0] == gap:
        return _with_branch(term.args[sign + 2], gap, sign)
    return term.func(*(_with_branch(arg, gap, sign) for arg in term.args)) if term.args else term


def _derivative(term: Expr, box: Box) -> Expr:
    body, x, point, is_from_right = term.args
    if any(
        not isinstance(t, IntegralNode) and x in free(t.args[2]) | free(t.args[3]) for t in _totals(body, x)
    ):
        raise Unknown("a sum has no derivative by its bounds")
    least, most = extent(point, box)
    near = box.where(x, Span(least - _NEARBY, most + _NEARBY))
    body = _finite(reduced(body, near))
    try:
        if not all(_may_be_differentiated(total, x, near) for total in _totals(body, x)):
            raise Unknown("a derivative may not pass under a total")
        slope = derivative(from_right(body, x), x) if is_from_right else without_breaks(body, x)
    except Unknown:
        return DerivativeNode(body, x, point, is_from_right)
    return reduced(put(slope, x, point), box)


def _totals(term: Expr, x: Symbol) -> Iterator[Expr]:
    if x in free(term) and contains(term, Total):
        if isinstance(term, Total):
            yield term
        for arg in term.args[2:] if isinstance(term, Total) else term.args:
            yield from _totals(arg, x)


def _may_be_differentiated(total: Expr, x: Symbol, box: Box) -> bool:
    """Whether the body and its derivative are continuous, with one convergent bound all over the box."""
    body, variable, lower, upper = total.args
    inside = box.where(variable, span_of(total, box)._replace(is_open=False))
    if x not in free(body):
        return True
    if not is_regular(body, inside):
        return False
    if not all(_may_be_differentiated(inner, x, inside) for inner in _totals(body, x)):
        return False
    if not is_infinite(lower) and not is_infinite(upper):
        return True
    ends = inside[variable][:2]
    return all(
        is_bounded(enclose(total.func(part, variable, *ends), box)) for part in (body, derivative(body, x))
    )


def _limit(term: Expr, box: Box) -> Expr:
    body, x, point, side = term.args
    try:
        if is_infinite(point):
            return _at_infinity(body if point > 0 else put(body, x, -x), x, box)
        one, *other = (
            _at_infinity(put(body, x, point + s / x), x, box) for s in ([side] if side else [S(1), S(-1)])
        )
    except Unknown:
        return LimitNode(_finite(reduced(body, box.where(x, Span()))), x, point, side)
    if other and one != other[0] and not is_zero(_finite(one) - _finite(other[0])):
        raise Unknown("the limits from the two sides may differ")
    return one


def _at_infinity(body: Expr, x: Symbol, box: Box) -> Expr:
    for start, order in _EXPANSIONS:
        with suppress(Unknown):
            far = _finite(reduced(body, box.where(x, Span(start, oo))))
            with suppress(Unknown):
                return _by_integrals(far, x, start, box, order)
            with suppress(Unknown):
                return _leading_value(far, x, start, box, order)
            if any(_totals(far, x)):
                break  # with no closed form, a longer expansion is costly and seldom helps
    raise Unknown("the limit was not found")


def _by_integrals(term: Expr, x: Symbol, start: Expr, box: Box, order: int) -> Expr:
    """The limit of a term with sums in steps of 1/x, each a power of x times what tends to an integral.

    The limit must be uniform and continuous for all values near those integrals.
    """
    integrals: dict[Symbol, Expr] = {}
    near = box
    for total in dict.fromkeys(_totals(term, x)):
        power, integral = riemann_sum(total, x, box, reduced)
        name = Symbol(f"{x.name}′{len(integrals)}")
        least, most = extent(integral, box)
        near = near.where(name, Span(least - _NEARBY, most + _NEARBY))
        term, integrals[name] = term.xreplace({total: x**power * name}), integral
    if not integrals:
        raise Unknown("there is no sum in small steps")
    value = _leading_value(term, x, start, near, order)
    if not all(is_smooth(value, name, near) for name in integrals):
        raise Unknown("the limit may jump")
    return reduced(value.xreplace(integrals), box)


def _leading_value(term: Expr, x: Symbol, start: Expr, box: Box, order: int) -> Expr:
    with suppress(Unknown):
        return reduced(limit_of(term, x, start, box, order), box)
    # A term such as exp(x^2) has no expansion, but tends to infinity if its reciprocal tends to 0.
    possible = signs(term, box.where(x, Span(start, oo))) if isinstance(term, Exp | Mul) else None
    if possible in (POSITIVE, NEGATIVE) and limit_of(product(1 / term), x, start, box, order) == 0:
        return oo if possible == POSITIVE else -oo
    raise Unknown("the limit was not found")
