"""Explicit functions to put for an arbitrary one. Each is of its kind, with the declared sign everywhere."""

from collections.abc import Sequence
from functools import cache
from itertools import chain
from random import Random
from typing import Any, NamedTuple

from sympy import Abs, Expr, Lambda, Max, Min, Piecewise, Rational, S, Symbol, exp, floor, sin

from symbolic_pensions.kernel.syntax import Kind, kind_of
from symbolic_pensions.witness.numbers import Mood

x = Symbol("x", real=True)
ARGUMENT = Symbol("x′", real=True)  # of a formula that has the user's symbols in it too
_HALF = S.Half
_FALLING = [exp(-x / 50), exp(-x / 100), exp(-x / 20), exp(-x / 30)]
_RISING = [exp(x / 50), exp(x / 100), 1 + x**2 / 1000, exp(x / 25)]
_LEVEL = [S.One, _HALF, S(2), Rational(1, 20), Rational(9, 10)]
_RISING_FRACTION = 1 / (1 + exp((50 - x) / 10))
_FRACTIONS = [_RISING_FRACTION, 1 / (1 + exp((x - 90) / 10)), _RISING_FRACTION / 20, (2 + sin(x)) / 4]
_RARE = [exp(-x / 5), exp(x / 10), 2 + sin(x / 5), 1 + exp(-x / 10), 1 / (1 + x**2), 100 * exp(x / 50)]
_SIGNED = [x / 100, x, 1 - x / 200, -S.One, -exp(x / 50), -exp(-x / 50), x**2, sin(x), S.Zero, 50 - x]


class Edge(NamedTuple):
    """A point at which the hypotheses stop speaking of a function, in the direction `side` (1 or -1)."""

    point: Expr
    side: int
    is_whole: bool


def shape(function: Any, arity: int, mood: Mood, random: Random, is_retry: bool = False) -> Lambda:
    """A function for `function`. It is the usual kind for its name, unless awkward or a retry."""
    variables = (x, *(Symbol(name, real=True) for name in "tuvw"[: arity - 1]))
    value = function(*variables)
    unusual = mood is Mood.AWKWARD or is_retry
    if value.is_integer:
        body = _sequence(value, function.__name__, unusual, random)
    elif kind_of(function) is Kind.LIFE_TABLE:
        tables = [table for table in _tables() if not (value.is_positive and _reaches_zero(table))]
        body = tables[0] if mood is Mood.SIMPLE and not is_retry else random.choice(tables)
    elif kind_of(function) is not Kind.SMOOTH and arity == 1 and not (unusual and random.random() < 0.6):
        broken = _broken(kind_of(function))
        body = broken[0] if mood is Mood.SIMPLE and not is_retry else random.choice(broken)
        body = -body if value.is_nonpositive else body
    else:
        body = random.choice(random.choice(_kinds(value, function.__name__, mood, unusual)))
        body = -body if value.is_nonpositive else body
    if arity > 1:
        body = body.xreplace({x: sum(n * variable for n, variable in enumerate(variables, 1))})
    return Lambda(variables, body)


@cache
def _tables() -> list[Expr]:
    """Some are linear between whole ages, some have a constant force there, and some neither."""
    return [
        Max(0, 100 - x),
        Max(0, 100 - x, 162 - 2 * x),
        Max(0, Min(100 - x, 162 - 2 * x)),
        _closed_at(x, S(100)),
        exp(-x / 50 - Max(0, x - 62) / 20),
        exp(-x / 50),
        Max(0, 100 - x) ** 2,
        _FRACTIONS[1],
    ]


def _closed_at(age: Expr, end: Expr) -> Expr:
    """A constant force until the last year."""
    return Piecewise((exp((end - 1 - age) / 50), age < end - 1), (end - age, age < end), (0, True))


def _reaches_zero(formula: Expr) -> bool:
    return not formula.is_positive


@cache
def _broken(kind: Kind) -> list[Expr]:
    """Positive functions with a jump or a kink among usual ages, or among usual durations."""
    if kind is Kind.PIECEWISE:
        return [_step(x < 50), _step(x < 50) * exp(x / 50), _step(x < 3) + _step(x <= 62), _step(x <= 1) / 20]
    return [1 + Abs(x - 50) / 50, Max(1, x / 50), 1 + Max(0, Min(x, 3), x - 59)]


def _step(before: Any) -> Expr:
    return Piecewise((1, before), (2, True))


def _is_signed(value: Expr) -> bool:
    return not (value.is_nonnegative or value.is_nonpositive or value.is_nonzero)


def _kinds(value: Expr, name: str, mood: Mood, unusual: bool) -> list[list[Expr]]:
    if unusual:
        kinds = [_FALLING, _RISING, _FRACTIONS, _RARE, _LEVEL, *_kinds(value, name, Mood.SIMPLE, False)]
        if _is_signed(value):
            kinds += [_SIGNED, _SIGNED]
        elif value.is_zero is None and mood is Mood.AWKWARD:
            kinds.append([S.Zero, x**2])
        return kinds
    if name.startswith("l") or name == "S":
        return [_FALLING]
    if name.startswith(("mu", "q", "delta")) or name in ("i", "w"):
        return (
            [[Rational(1, 20), Rational(1, 50)]] if mood is Mood.SIMPLE else [[e / 50 for e in _RISING[:3]]]
        )
    if name.startswith("p"):
        return [[Rational(9, 10)] if mood is Mood.SIMPLE else _FRACTIONS[1:2]]
    if mood is Mood.SIMPLE:
        return [_LEVEL[:1]] if name.startswith("m") else [_RISING[:2]]
    return [_RISING, _RISING, _FALLING]


def swings(function: Any, arity: int) -> list[Expr]:
    """Formulas in ARGUMENT that change sign among small arguments, as cash flows do."""
    value = function(*[x] * arity)
    is_free = _is_signed(value) and not value.is_integer and kind_of(function) is not Kind.LIFE_TABLE
    return [sin(ARGUMENT), 4 - ARGUMENT] if arity == 1 and is_free else []


def turnings(function: Any, edges: Sequence[Edge]) -> list[Expr]:
    """Formulas in ARGUMENT for `function` that change their ways at one of the edges."""
    kind, value = kind_of(function), function(x)
    smooth = [] if kind is Kind.LIFE_TABLE else [f for edge in edges for f in _turning(function, edge)]
    if kind is Kind.SMOOTH or value.is_integer:
        return smooth
    by_edge = [_breaking(kind, point) for point in dict.fromkeys(edge.point for edge in edges)]
    broken = list(chain.from_iterable(zip(*by_edge, strict=True)))
    broken = [body for body in broken if value.is_zero is None or not _reaches_zero(body)]
    if kind is Kind.LIFE_TABLE:
        return broken
    return [-body if value.is_nonpositive else body for body in broken] + smooth


def _breaking(kind: Kind, point: Expr) -> list[Expr]:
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


def _turning(function: Any, edge: Edge) -> list[Expr]:
    """Smooth formulas that change sign, cross 1 or turn about just past the edge."""
    value, beyond = function(x), edge.side * (ARGUMENT - edge.point)
    if value.is_integer:
        return []
    if edge.is_whole:
        # Smooth, 0 up to a point and then nearly 1. Quadrature is slow on these, and sums are not.
        steps = [Piecewise((exp(-1 / (10 * past)), past > 0), (0, True)) for past in (beyond, beyond - 1)]
    else:
        steps = [1 / (1 + exp(4 - 2 * beyond))]
    bodies = [exp(beyond / 10), *(1 + size * step for step in steps for size in (-1, 9))]
    if _is_signed(value):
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
        choices += [-1 - cycle] if _is_signed(value) else []
        choices += [] if value.is_zero is False else [indicator, indicator, cycle, S.Zero]
    body = random.choice(choices)
    return -body if value.is_nonpositive else body
