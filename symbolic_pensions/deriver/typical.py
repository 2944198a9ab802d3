"""A typical case, which settles what algebra cannot: that one writes 1 - v, and that x < omega."""

import math
import random
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from sympy import Add, Basic, Expr, Ge, Gt, Integral, Le, Lt, Pow, Sum, Symbol, Tuple, exp, log
from sympy.core.function import AppliedUndef

from symbolic_pensions.deriver.terms import Arbitrary, Log

_USUAL = {
    **{"i": 0.06, "delta": 0.058, "d": 0.057, "j": 0.05, "mu": 0.03, "g": 0.02, "tau": 0.021, "v": 0.94},
    **{
        "a": 25,
        "y": 30,
        "x": 40,
        "r": 65,
        "omega": 100,
        "w": 100,
        "n": 10,
        "m": 12,
        "N": 20,
        "t": 4,
        "s": 0.4,
    },
}
_BASES = {"v": 0.94, "c": 1.1}
_RATE, _RATIO, _COUNT, _TOTAL = 0.04, 0.9, 6, 10.0
_DECAY = -0.02  # an arbitrary function is taken to be like a life table
_TRIES = 200  # at meeting the given inequalities


class Typical:
    """Values that the field's symbols usually have, moved if need be to meet the given inequalities."""

    def __init__(self, formulas: Sequence[Basic], facts: Iterable[Basic]) -> None:
        bases = {part.base for formula in formulas for part in formula.atoms(Pow) if not part.exp.is_number}
        symbols = sorted({symbol for formula in formulas for symbol in formula.atoms(Symbol)}, key=str)
        # The small differences keep two symbols from being equal.
        usual = {symbol: _usual(symbol, bases) * (1 - n / 1000) for n, symbol in enumerate(symbols)}
        self._values = usual
        self.names = set(map(str, symbols)) | {use.name for use in Tuple(*formulas).atoms(AppliedUndef)}
        relations = [fact for fact in facts if isinstance(fact, Lt | Le | Gt | Ge) and _is_algebraic(fact)]
        chance = random.Random(0)
        for _ in range(_TRIES):
            if (broken := next((fact for fact in relations if not self.holds(fact)), None)) is None:
                break
            for symbol in sorted(broken.free_symbols & usual.keys(), key=str):
                size = chance.choice([usual[symbol], 1, 50]) * chance.lognormvariate(0, 1)
                self._values = self._values | {symbol: size * chance.choice([1, 1, 1, -1])}
        totals = {total for formula in formulas for total in formula.atoms(Integral, Sum)}
        free = Tuple(*formulas).free_symbols
        for variable, lower, upper in sorted(
            (limits for total in totals for limits in total.limits), key=str
        ):
            if variable not in free:
                first, last = self.value(lower), self.value(upper)
                self._values[variable] = first + min((last - first) / 2, _COUNT)

    def learn(self, symbol: Symbol, value: Expr) -> None:
        self._values.setdefault(symbol, self.value(value))

    def holds(self, relation: Basic) -> bool:
        return bool(self.value(relation.gts - relation.lts) > 0)

    def value(self, expr: Expr) -> float:
        """Roughly what `expr` comes to, or nan."""
        with suppress(ArithmeticError, TypeError, ValueError):
            return float(self._value(expr))
        return math.nan

    def _value(self, expr: Any) -> Any:
        if expr.is_Symbol:
            return self._values.get(expr, _COUNT if expr.is_integer else _RATE)
        if not expr.args:
            return float(expr)
        if not (expr.is_Add or expr.is_Mul or expr.is_Pow or isinstance(expr, exp | log | Log | Arbitrary)):
            return _TOTAL
        args = [self._value(arg) for arg in expr.args]
        if isinstance(expr, Arbitrary):
            return _DECAY ** sum(expr.orders) * math.exp(_DECAY * sum(args))
        if isinstance(expr, exp | log | Log):
            return math.exp(args[0]) if isinstance(expr, exp) else math.log(abs(args[0]))
        return sum(args) if expr.is_Add else math.prod(args) if expr.is_Mul else args[0] ** args[1]


def _usual(symbol: Symbol, bases: set[Expr]) -> float:
    usual = _USUAL.get(symbol.name, _COUNT if symbol.is_integer else _RATE)
    if symbol in bases:
        return _BASES.get(symbol.name, _RATIO)
    is_a_rate = any(base.is_Add and set(Add.make_args(base)) == {1, symbol} for base in bases)
    return _RATE if is_a_rate and usual > 0.5 else usual


def _is_algebraic(expr: Basic) -> bool:
    is_known = expr.is_Relational or expr.is_Add or expr.is_Mul or expr.is_Pow or isinstance(expr, exp | log)
    return not expr.args or bool(is_known and all(map(_is_algebraic, expr.args)))
