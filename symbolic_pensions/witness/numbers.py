"""Values for the free symbols that meet the algebraic facts: plausible by name and role, or awkward."""

from collections.abc import Mapping, Sequence
from enum import Enum, auto
from random import Random

import numpy as np
from sympy import Add, Basic, Derivative, Eq, Expr, Integral, Pow, Product, Rational, S, Sum, Symbol, exp
from sympy.core.function import AppliedUndef

from symbolic_pensions.witness.clauses import Clause
from symbolic_pensions.witness.evaluate import Evaluator
from symbolic_pensions.witness.margins import holds_at

_POPULATION = 96  # points drawn at once
_ENOUGH_POINTS = 8
_REPAIRS = 25  # rounds of drawing again the values that break a fact
_PLAUSIBLE_REPAIRS = 2  # the rounds after these draw from values of any size
_LARGEST_CONSTANT = 1e4  # of the statement's own numbers, for values near it to be tried
_NEAR_CONSTANTS = 10  # about so many of those values are among the awkward ones
_LAST_RANK = 6  # in a list of plausible values, all from this place on count as equally simple


def _numbers(text: str) -> list[Expr]:
    return [Rational(word) for word in text.split()]


def _by_name(pools: dict[str, str]) -> dict[str, list[Expr]]:
    return {name: _numbers(text) for names, text in pools.items() for name in names.split()}


_RATES = _numbers("0.05 0.03 0.02 0.04 0.06 0.01")
_TIMES = _numbers("5 2 3 1 8")
_AMOUNTS = _numbers("10 2 1 3 12 0.5")
_SHARES = _numbers("0.2 0.1 0.25 0.3")
_GROWTHS = _numbers("1.05 1.1 1.02")
_COUNTS = _numbers("4 3 5 2 6")
_WHOLE_AGES = _numbers("60 61 62 63 64")
_RATE_NAMES = {"delta", "tau", "theta", "gamma", "alpha", "rho", "mu", "nu", "lambda", "sigma", *"ijdgq"}
_NAMED = _by_name(
    {
        "a e": "30 25",
        "r": "65 60",
        "w omega psi": "100 90",
        "x y z": "40 45 50 55 35",
        "t u s": "5 2 3 1 8",
        "n m": "10 15 20",
        "v p": "0.95 0.9 0.96",
    }
)
_NAMED_WHOLE = _by_name(
    {
        "y a e": "58 57 59",
        "z": "61 60 62",
        "x": "60 61 62",
        "r": "65 66",
        "w omega": "70 69",
        "t k j s u": "2 1 3",
    }
) | dict.fromkeys("nmh", _COUNTS)
_AWKWARD = _numbers("0 0 1 -1 2 -2 0.5 -0.5 0.05 -0.05 3")
_WIDE = _numbers("0 1 -1 2 3 4 5 7 10 20 30 40 50 55 57 59 61 63 65 67 70 72 80 100 1000 -10 -0.05 -0.02")
_WIDE += _numbers("0.001 0.01 0.02 0.05 0.08 0.1 0.2 0.25 0.5 0.75 0.9 1.5")


class Sampling(Enum):
    """What sort of values and shapes to draw."""

    GENERIC = auto()  # plausible, with no coincidence that could hide a fault
    SIMPLE = auto()  # plausible, and easy to check by hand
    FRACTIONAL = auto()  # plausible, with ages halfway between whole ones
    VARIED = auto()  # of any size, for hypotheses that plausible values do not meet
    AWKWARD = auto()  # zeros, negatives, ties, the ends of ranges


class Numbers:
    """Draws values for `symbols` that meet the algebraic `facts`. `parts` show what role each plays."""

    def __init__(
        self,
        symbols: Sequence[Symbol],
        facts: Sequence[Clause],
        parts: Sequence[Basic],
        choices: Mapping[Symbol, Sequence[Expr]],
        evaluator: Evaluator,
    ) -> None:
        self._symbols, self._facts, self._evaluator = symbols, facts, evaluator
        self._choices = choices
        self._plausible = _plausible(symbols, parts)
        constants = sorted(
            {number for part in parts for number in part.atoms(Rational) if abs(number) < _LARGEST_CONSTANT}
        )
        self._near_constants = [c + step for c in constants for step in _numbers("0 1 -1 0.5 -0.5")]

    def draw(self, sampling: Sampling, random: Random) -> list[dict[Symbol, Expr]]:
        """Distinct points, the best first. A population is repaired by redrawing what breaks a fact."""
        generator = np.random.default_rng(random.getrandbits(32))
        pools, preferred = {}, {}
        for symbol in self._symbols:
            first = self._allowed(symbol, self._first_choices(symbol, sampling))
            wide = (
                first if symbol in self._choices else self._allowed(symbol, [*_WIDE, *self._near_constants])
            )
            pools[symbol], preferred[symbol] = first + wide, len(first or wide)
        floats = {symbol: np.array([float(value) for value in pool]) for symbol, pool in pools.items()}
        picks = {symbol: generator.integers(preferred[symbol], size=_POPULATION) for symbol in pools}
        for attempt in range(_REPAIRS):
            values = {symbol: floats[symbol][pick] for symbol, pick in picks.items()}
            broken = [~holds_at(fact, self._evaluator, values, _POPULATION) for fact in self._facts]
            good = ~np.any(broken, axis=0) if broken else np.ones(_POPULATION, bool)
            if good.sum() >= _ENOUGH_POINTS or attempt == _REPAIRS - 1:
                break
            for fact, rows in zip(self._facts, broken, strict=True):
                for symbol in sorted(fact.symbols, key=str):
                    redraw = rows & (generator.random(_POPULATION) < 1 / len(fact.symbols))
                    size = preferred[symbol] if attempt < _PLAUSIBLE_REPAIRS else len(pools[symbol])
                    picks[symbol][redraw] = generator.integers(size, size=redraw.sum())

        def cost(row: int) -> float:
            if sampling in (Sampling.AWKWARD, Sampling.VARIED):
                return 0
            ties = len(values) - len({column[row] for column in values.values()})
            unusual = sum(pick[row] >= preferred[symbol] for symbol, pick in picks.items())
            zeros = sum(column[row] == 0 for column in values.values())
            order = (
                sum(min(pick[row], _LAST_RANK) for pick in picks.values())
                if sampling is Sampling.SIMPLE
                else 0
            )
            return float(ties + zeros + unusual + order / 10)

        best = sorted(np.flatnonzero(good).tolist(), key=cost)
        distinct = dict.fromkeys(tuple(pools[s][pick[row]] for s, pick in picks.items()) for row in best)
        return [dict(zip(pools, point, strict=True)) for point in distinct]

    def with_one_awkward_value(self, point: Mapping[Symbol, Expr]) -> list[dict[Symbol, Expr]]:
        """The point with one symbol made negative, zero or one, or an age fractional. Rates come first."""
        changes = [
            (symbol, value)
            for symbol in sorted(point, key=lambda s: (self._plausible[s] is not _RATES, not s.is_integer))
            for value in self._allowed(
                symbol, [-point[symbol], S.Zero, S.One, *self._fractional(symbol, point)]
            )
            if value != point[symbol]
        ]
        points = [{**point, symbol: value} for symbol, value in changes]
        values = {symbol: np.array([float(other[symbol]) for other in points]) for symbol in point}
        holding = [holds_at(fact, self._evaluator, values, len(points)) for fact in self._facts if points]
        return [other for row, other in enumerate(points) if all(holds[row] for holds in holding)]

    def _fractional(self, symbol: Symbol, point: Mapping[Symbol, Expr]) -> list[Expr]:
        return [point[symbol] + S.Half] if self._plausible[symbol] == _NAMED["x"] else []

    def _first_choices(self, symbol: Symbol, sampling: Sampling) -> list[Expr]:
        if symbol in self._choices:
            return list(self._choices[symbol])
        usual = self._plausible[symbol]
        if sampling is Sampling.VARIED and not symbol.is_integer and usual in (_AMOUNTS, _RATES):
            return [value * size for value in usual[:2] for size in _numbers("0.01 0.1 1 10")]
        if sampling is Sampling.FRACTIONAL and usual == _NAMED["x"]:
            return [age + S.Half for age in usual]
        if sampling is not Sampling.AWKWARD:
            return usual
        return [
            *_AWKWARD,
            *usual,
            -usual[0],
            *self._near_constants[:: 1 + len(self._near_constants) // _NEAR_CONSTANTS],
        ]

    @staticmethod
    def _allowed(symbol: Symbol, values: Sequence[Expr]) -> list[Expr]:
        wanted = [(f"is_{name}", truth) for name, truth in sorted(symbol.assumptions0.items())]
        return [value for value in values if all(getattr(value, name) == truth for name, truth in wanted)]


def _plausible(symbols: Sequence[Symbol], parts: Sequence[Basic]) -> dict[Symbol, list[Expr]]:
    times: set[Symbol] = set()
    bases: set[Symbol] = set()
    rates = {symbol for symbol in symbols if _stem(symbol) in _RATE_NAMES}
    for node in {n for part in parts for n in part.atoms(AppliedUndef, Integral, Sum, Product, Derivative)}:
        for arg in node.args[0 if isinstance(node, AppliedUndef) else 1 :]:
            times |= arg.free_symbols if not isinstance(node, Derivative) else set()
    equations = [part for part in parts if isinstance(part, Eq) and 1 in part.args]
    shares = {term for equation in equations for side in equation.args for term in Add.make_args(side)}
    named_rates = rates = rates - times
    for power in {node for part in parts for node in part.atoms(exp, Pow)}:
        base, exponent = power.as_base_exp()
        if isinstance(base, Symbol) and not exponent.is_number:
            bases.add(base)
        elif not exponent.is_number and not base.is_number:
            rates = rates | base.free_symbols - times
        for term in Add.make_args(exponent):
            # In a product such as k*t, something has to be small.
            is_product = len(term.free_symbols) > 1 and not term.as_coeff_Mul()[1].is_Pow
            if is_product and not term.free_symbols & named_rates and base.is_number:
                rates = rates | {s for s in term.free_symbols - times if _stem(s) not in "tunxy"}

    def pool(symbol: Symbol) -> list[Expr]:
        stem = _stem(symbol)
        if symbol.is_integer:
            return _NAMED_WHOLE.get(stem, _COUNTS if symbol.is_nonnegative else _WHOLE_AGES)
        if symbol in shares:
            return _SHARES
        if symbol in bases and stem not in "vp":
            return _GROWTHS
        if symbol in rates and stem not in "vp":
            return _RATES
        return _NAMED.get(stem, _TIMES if symbol in times else _AMOUNTS)

    return {symbol: pool(symbol) for symbol in symbols}


def _stem(symbol: Symbol) -> str:
    """The name without case or subscript: x for X, x1 and x_0."""
    name: str = symbol.name.lower().split("_")[0].rstrip("0123456789")
    return name or "?"
