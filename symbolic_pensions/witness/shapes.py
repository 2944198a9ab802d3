"""Shapes: formulas to try for an arbitrary function. Each is of its kind, and has its declared sign."""

from collections.abc import Sequence
from functools import cache
from itertools import chain
from random import Random
from typing import Any, NamedTuple

from sympy import Abs, Expr, Lambda, Max, Min, Piecewise, Rational, S, Symbol, exp, floor, sin

from symbolic_pensions.kernel.syntax import Kind, kind_of
from symbolic_pensions.witness.numbers import Sampling

x = Symbol("x", real=True)
ARGUMENT = Symbol("x′", real=True)  # of a formula that has the user's symbols in it too
_SMOOTH_SHARE = 0.6  # of the unusual shapes for a function that may have breaks
_HALF = S.Half
_FALLING = [exp(-x / 50), exp(-x / 100), exp(-x / 20), exp(-x / 30)]
_RISING_SIMPLY = [exp(x / 50), exp(x / 100)]
_RISING_SLOWLY = [*_RISING_SIMPLY, 1 + x**2 / 1000]
_RISING = [*_RISING_SLOWLY, exp(x / 25)]
_LEVEL = [S.One, _HALF, S(2), Rational(1, 20), Rational(9, 10)]
_RISING_FRACTION = 1 / (1 + exp((50 - x) / 10))
_FALLING_FRACTION = 1 / (1 + exp((x - 90) / 10))
_FRACTIONS = [_RISING_FRACTION, _FALLING_FRACTION, _RISING_FRACTION / 20, (2 + sin(x)) / 4]
_RARE = [exp(-x / 5), exp(x / 10), 2 + sin(x / 5), 1 + exp(-x / 10), 1 / (1 + x**2), 100 * exp(x / 50)]
_OF_ANY_SIGN = [x / 100, x, 1 - x / 200, -S.One, -exp(x / 50), -exp(-x / 50), x**2, sin(x), S.Zero, 50 - x]


class Edge(NamedTuple):
    """An end of the range on which a hypothesis constrains a function: `side` is 1 if upper, -1 if lower."""

    point: Expr
    side: int
    is_whole: bool


def shape(function: Any, arity: int, sampling: Sampling, random: Random, is_retry: bool = False) -> Lambda:
    """One that suits the function's name, such as a falling one for l, unless awkward or a retry."""
    variables = (x, *(Symbol(name, real=True) for name in "tuvw"[: arity - 1]))
    value = function(*variables)
    unusual = sampling is Sampling.AWKWARD or is_retry
    if value.is_integer:
        body = _sequence(value, function.__name__, unusual, random)
    elif kind_of(function) is Kind.LIFE_TABLE:
        tables = [table for table in _tables() if not (value.is_positive and _reaches_zero(table))]
        body = tables[0] if sampling is Sampling.SIMPLE and not is_retry else random.choice(tables)
    elif (
        kind_of(function) is not Kind.SMOOTH
        and arity == 1
        and not (unusual and random.random() < _SMOOTH_SHARE)
    ):
        broken = _with_breaks(kind_of(function))
        body = broken[0] if sampling is Sampling.SIMPLE and not is_retry else random.choice(broken)
        body = -body if value.is_nonpositive else body
    else:
        body = random.choice(random.choice(_families(value, function.__name__, sampling, unusual)))
        body = -body if value.is_nonpositive else body
    if arity > 1:
        body = body.xreplace({x: sum(n * variable for n, variable in enumerate(variables, 1))})
    return Lambda(variables, body)


@cache
def _tables() -> list[Expr]:
    """Some are linear between whole ages, some have a constant force there, and some neither.

    Their sums and integrals have closed forms, which are exact and far quicker than bounds.
    """
    return [
        Max(0, 100 - x),
        Max(0, 100 - x, 162 - 2 * x),
        Max(0, Min(100 - x, 162 - 2 * x)),
        _closed_at(x, S(100)),
        exp(-x / 50 - Max(0, x - 62) / 20),
        exp(-x / 50),
        Max(0, 100 - x) ** 2,
        exp(-x / 50) + exp(-x / 20),
    ]


def _closed_at(age: Expr, end: Expr) -> Expr:
    """A constant force until the last year."""
    return Piecewise((exp((end - 1 - age) / 50), age < end - 1), (end - age, age < end), (0, True))


def _reaches_zero(formula: Expr) -> bool:
    return not formula.is_positive


@cache
def _with_breaks(kind: Kind) -> list[Expr]:
    """Positive functions with a jump or a kink among usual ages, or among usual durations."""
    if kind is Kind.PIECEWISE:
        return [_step(x < 50), _step(x < 50) * exp(x / 50), _step(x < 3) + _step(x <= 62), _step(x <= 1) / 20]
    return [1 + Abs(x - 50) / 50, Max(1, x / 50), 1 + Max(0, Min(x, 3), x - 59)]


def flat_step(gap: Expr) -> Expr:
    """0 until the gap is positive, and then rising towards 1. It is smooth, even where it leaves 0."""
    return Piecewise((exp(-1 / gap), gap > 0), (0, True))


def _step(before: Any) -> Expr:
    return Piecewise((1, before), (2, True))


def _may_have_either_sign(value: Expr) -> bool:
    return not (value.is_nonnegative or value.is_nonpositive or value.is_nonzero)


def _families(value: Expr, name: str, sampling: Sampling, unusual: bool) -> list[list[Expr]]:
    if unusual:
        families = [
            _FALLING,
            _RISING,
            _FRACTIONS,
            _RARE,
            _LEVEL,
            *_families(value, name, Sampling.SIMPLE, False),
        ]
        if _may_have_either_sign(value):
            families += [_OF_ANY_SIGN, _OF_ANY_SIGN]
        elif value.is_zero is None and sampling is Sampling.AWKWARD:
            families.append([S.Zero, x**2])
        return families
    if name.startswith("l") or name == "S":
        return [_FALLING]
    if name.startswith(("mu", "q", "delta")) or name in ("i", "w"):
        return (
            [[Rational(1, 20), Rational(1, 50)]]
            if sampling is Sampling.SIMPLE
            else [[e / 50 for e in _RISING_SLOWLY]]
        )
    if name.startswith("p"):
        return [[Rational(9, 10)] if sampling is Sampling.SIMPLE else [_FALLING_FRACTION]]
    if sampling is Sampling.SIMPLE:
        return [[S.One]] if name.startswith("m") else [_RISING_SIMPLY]
    return [_RISING, _RISING, _FALLING]


def sign_changing_shapes(function: Any, arity: int) -> list[Expr]:
    """Formulas in ARGUMENT that change sign among small arguments, as cash flows do."""
    value = function(*[x] * arity)
    is_free = (
        _may_have_either_sign(value) and not value.is_integer and kind_of(function) is not Kind.LIFE_TABLE
    )
    return [sin(ARGUMENT), 4 - ARGUMENT] if arity == 1 and is_free else []


def steep_shape(function: Any, start: Expr) -> Expr:
    """A formula in ARGUMENT that falls steeply from `start`, as mortality and survivors do after birth."""
    body = exp((start - ARGUMENT) / 50) + 9 * exp(2 * (start - ARGUMENT))
    return -body if function(x).is_nonpositive else body


def edge_shapes(function: Any, edges: Sequence[Edge]) -> list[Expr]:
    """Formulas in ARGUMENT for `function` that turn, bend, jump or end at one of the edges."""
    kind, value = kind_of(function), function(x)
    smooth = [] if kind is Kind.LIFE_TABLE else [f for edge in edges for f in _turning_at(function, edge)]
    if kind is Kind.SMOOTH or value.is_integer:
        return smooth
    by_edge = [_breaking_at(kind, point) for point in dict.fromkeys(edge.point for edge in edges)]
    broken = list(chain.from_iterable(zip(*by_edge, strict=True)))
    broken = [body for body in broken if value.is_zero is None or not _reaches_zero(body)]
    if kind is Kind.LIFE_TABLE:
        return broken
    return [-body if value.is_nonpositive else body for body in broken] + smooth


@cache
def _breaking_at(kind: Kind, point: Expr) -> list[Expr]:
    """Formulas that end, bend or jump at the point or beside it."""
    age, to_go = ARGUMENT, point - ARGUMENT
    if kind is Kind.LIFE_TABLE:
        return [
            Max(0, to_go),
            Max(0, to_go + 40, 2 * to_go + 40),
            _closed_at(age, point),
            Max(0, to_go + 1),
            Max(0, Min(40, to_go + 40)),  # no deaths before the point
            Max(0, to_go + 1, Min(1, to_go + 40)),  # none for a while after it
            exp(-age / 50 - Max(0, -to_go) / 20),
            Max(0, to_go + _HALF),
            Max(0, to_go) ** 2,
            _closed_at(age, point) ** 2,
            Max(0, to_go + 1000),
        ]
    kinks = [1 + Abs(to_go + shift) for shift in (0, _HALF, -_HALF)]
    tests = [age < point, age <= point, age < point + _HALF, age < point - _HALF, age > point - _HALF]
    steps = [*map(_step, tests), *(Piecewise((0, test), (1, True)) for test in (age < point, age > point))]
    return [*steps, *kinks] if kind is Kind.PIECEWISE else kinks


def _turning_at(function: Any, edge: Edge) -> list[Expr]:
    """Smooth formulas that change sign, cross 1 or turn about just past the edge."""
    value, beyond = function(x), edge.side * (ARGUMENT - edge.point)
    if value.is_integer:
        return []
    if edge.is_whole:
        # Smooth, 0 up to a point and then nearly 1. They are slow to integrate, so only sums get them.
        steps = [flat_step(10 * past) for past in (beyond, beyond - 1)]
    else:
        steps = [1 / (1 + exp(4 - 2 * beyond))]
    bodies = [exp(beyond / 10), *(1 + size * step for step in steps for size in (-1, 9))]
    if edge.side > 0 and value.is_zero is None:  # a smooth table that ends at the edge
        bodies.append(flat_step(-beyond) * exp(-beyond / 50))
    if _may_have_either_sign(value):
        return [_HALF - beyond, beyond - _HALF, -beyond, *(1 - 9 * step for step in steps), *bodies]
    return [-body for body in bodies] if value.is_nonpositive else bodies


def _sequence(value: Expr, name: str, unusual: bool, random: Random) -> Expr:
    """Whole numbers at whole arguments: members' ages, counts, and indicators that are 0 or 1."""
    period = random.choice([2, 3])
    cycle = x - period * floor(x / period)
    indicator = x + random.randrange(2)
    indicator -= 2 * floor(indicator / 2)
    ages = {"y": 55, "e": 55, "z": 58, "r": 65, "n": 1, "k": 1, "t": 1}
    if not unusual:
        choices = [ages.get(name[0].lower(), 61) + cycle]
    else:
        base = random.choice([1, 2, 52, 55, 58, 61, 64, 67])
        choices = [base + cycle, base + cycle, S(base)]
        choices += [-1 - cycle] if _may_have_either_sign(value) else []
        choices += [] if value.is_zero is False else [indicator, indicator, cycle, S.Zero]
    body = random.choice(choices)
    return -body if value.is_nonpositive else body
