"""Explicit smooth functions to put for an arbitrary one. Each has the declared sign everywhere."""

from collections.abc import Sequence
from functools import cache
from random import Random
from typing import Any

from sympy import Expr, Lambda, Rational, S, Symbol, exp, floor, sin

from symbolic_pensions.prover.witness.numbers import Mood

x = Symbol("x", real=True)
_HALF = S.Half
_FALLING = [exp(-x / 50), exp(-x / 100), exp(-x / 20), exp(-x / 30)]
_RISING = [exp(x / 50), exp(x / 100), 1 + x**2 / 1000, exp(x / 25)]
_LEVEL = [S.One, _HALF, S(2), Rational(1, 20), Rational(9, 10)]
_RISING_FRACTION = 1 / (1 + exp((50 - x) / 10))
_FRACTIONS = [_RISING_FRACTION, 1 / (1 + exp((x - 90) / 10)), _RISING_FRACTION / 20, (2 + sin(x)) / 4]
_RARE = [exp(-x / 5), exp(x / 10), 2 + sin(x / 5), 1 + exp(-x / 10), 1 / (1 + x**2), 100 * exp(x / 50)]
_SIGNED = [x / 100, x, 1 - x / 200, -S.One, -exp(x / 50), -exp(-x / 50), x**2, sin(x), S.Zero, 50 - x]


def shape(
    function: Any, arity: int, mood: Mood, anchors: Sequence[Expr], random: Random, tries: int
) -> Lambda:
    """A function for `function`, the less usual the more `tries` have failed.

    It may change its sign or cross 1 near one of `anchors`, the ends of the ranges of the hypotheses.
    """
    variables = (x, *(Symbol(name, real=True) for name in "tuvw"[: arity - 1]))
    value = function(*variables)
    unusual = mood is Mood.AWKWARD or tries > 0
    if value.is_integer:
        body = _sequence(value, function.__name__, unusual, random)
    else:
        kinds = _kinds(value, function.__name__, mood, unusual)
        if anchors and unusual and (mood is Mood.AWKWARD or tries > 2):
            kinds += [_anchored(random.choice(anchors), _is_signed(value))] * 3
        body = random.choice(random.choice(kinds))
        body = -body if value.is_nonpositive else body
    if arity > 1:
        body = body.xreplace({x: sum(n * variable for n, variable in enumerate(variables, 1))})
    return Lambda(variables, body)


def _is_signed(value: Expr) -> bool:
    return not (value.is_nonnegative or value.is_nonpositive or value.is_nonzero)


def _kinds(value: Expr, name: str, mood: Mood, unusual: bool) -> list[list[Expr]]:
    if unusual:
        kinds = [_FALLING, _RISING, _FRACTIONS, _RARE, _LEVEL]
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


@cache
def _anchored(anchor: Expr, signed: bool) -> list[Expr]:
    beyond = [x - anchor + _HALF, anchor + _HALF - x]
    positive = [exp(gap / 10) for gap in (x - anchor, anchor - x)] + [exp(-((x - anchor) ** 2) / 100)]
    return [*beyond, *beyond, x - anchor, anchor - x, *positive[:2]] if signed else positive


def _sequence(value: Expr, name: str, unusual: bool, random: Random) -> Expr:
    """Whole numbers at whole arguments: members' ages, counts, and indicators that are 0 or 1."""
    period = random.choice([2, 3])
    cycle = x - period * floor(x / period)
    indicator = x + random.randrange(2)
    indicator -= 2 * floor(indicator / 2)
    ages = {"y": 55, "e": 55, "z": 58, "x": 61, "r": 65}
    if not unusual:
        choices = [ages.get(name[0].lower(), 1) + cycle]
    else:
        base = random.choice([1, 2, 52, 55, 58, 61, 64, 67])
        choices = [base + cycle, base + cycle, S(base)]
        choices += [] if value.is_zero is False else [indicator, indicator, cycle, S.Zero]
    body = random.choice(choices)
    return -body if value.is_nonpositive else body
