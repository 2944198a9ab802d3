"""The numbers behind `eval`."""

import math
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from itertools import product
from typing import Any

import mpmath
import numpy as np
from sympy import Basic, Eq, Expr, Lambda, Symbol
from sympy.core.function import AppliedUndef

from symbolic_pensions.commands.named_tables import FUNCTIONS, implied_by
from symbolic_pensions.numeric.lambdify import lambdify
from symbolic_pensions.parser.lookalikes import LOOKS_STANDARD
from symbolic_pensions.parser.model import unknowns
from symbolic_pensions.parser.settings import Valuation
from symbolic_pensions.render.text import text

_FLOAT_DIGITS = 10  # what quadrature in floats aims for
_PROPERTIES: dict[str, Callable[[Any], bool]] = {
    "integer": lambda value: abs(value - round(value)) < 1e-9,
    "positive": lambda value: value > 0,
    "nonnegative": lambda value: value >= 0,
    "negative": lambda value: value < 0,
}


class Values:
    """Values at each of `points`, the combinations of the ranges. A setting is worked out when needed."""

    def __init__(self, valuation: Valuation, tables: Mapping[str, Any], digits: int) -> None:
        self.points = list(product(*valuation.ranges.values()))
        self._digits = digits if digits > _FLOAT_DIGITS else None
        self._formulas = {str(name): formula for name, formula in valuation.formulas.items()}
        functions = {name: f for name, f in self._formulas.items() if isinstance(f, Lambda)}
        implied = implied_by(valuation.scope.used["l"]) if "l" in functions else {}
        self._functions = {**tables, **implied, **functions}
        self._has_a_model = bool(valuation.scope.vocabulary)
        self._needed: set[str] = set()
        self._numbers = {
            str(symbol): np.array(numbers, dtype=object if self._digits else float)
            for symbol, numbers in zip(valuation.ranges, zip(*self.points, strict=True), strict=True)
        }
        self._ranged = list(self._numbers)

    def of(self, formula: Expr) -> list[Any]:
        return list(np.broadcast_to(self._compute(formula), len(self.points)))

    def unused(self) -> list[str]:
        names = [name for name in (*self._ranged, *self._formulas) if name not in self._needed]
        return [f"{name} is set, but not used." for name in names]

    def broken(self, assumptions: Iterable[Basic]) -> list[str]:
        """A sentence for each plain relation among `assumptions` that has values and fails."""
        return [
            f"the model assumes {text(fact)}, which fails here." for fact in assumptions if self._fails(fact)
        ]

    def _fails(self, fact: Basic) -> bool:
        if not fact.is_Relational:
            return False
        try:
            if isinstance(fact, Eq):
                sides = zip(self.of(fact.lhs), self.of(fact.rhs), strict=True)
                return not all(math.isclose(lhs, rhs, rel_tol=1e-6, abs_tol=1e-12) for lhs, rhs in sides)
            return not all(self.of(fact))
        except ValueError:  # It is about something that the expression does not need.
            return False

    def _compute(self, formula: Basic) -> Any:
        needs: dict[str, Any] = {}
        self._collect(formula, needs, ())
        self._refuse_missing(needs)
        self._needed.update(needs)
        symbols = [unknown for unknown in needs.values() if isinstance(unknown, Symbol)]
        functions = {name: self._functions[name] for name in needs if not isinstance(needs[name], Symbol)}
        for applied in sorted(formula.atoms(AppliedUndef), key=str):
            if len(applied.args) > 1 and not _takes(functions[str(applied.func)], len(applied.args)):
                raise ValueError(f"{text(applied)}: a table's function takes one age")
        numbers = {symbol: self._number(symbol) for symbol in symbols}
        # With s=x-y given as its formula, lambdify knows how far rounding may have moved it off a threshold.
        for symbol in symbols:
            if isinstance(setting := self._value(symbol), Basic) and setting.free_symbols:
                functions[symbol.name] = Lambda((), setting)
                del numbers[symbol]
        return lambdify(list(numbers), formula, functions, self._digits)(*numbers.values())

    def _number(self, symbol: Symbol) -> Any:
        if symbol.name not in self._numbers:
            self._numbers[symbol.name] = self._compute(self._formulas[symbol.name])
        for value in np.ravel(self._numbers[symbol.name]):
            if not abs(value) < math.inf:
                raise ValueError(f"{symbol} has no finite real value")
            for known, holds in _PROPERTIES.items():
                if symbol.assumptions0.get(known) and not holds(value):
                    kind = known.replace("integer", "whole")
                    raise ValueError(f"{symbol} must be {kind}, and it is {decimal_text(value)}")
        return self._numbers[symbol.name]

    def _collect(self, formula: Basic, needs: dict[str, Any], path: tuple[str, ...]) -> None:
        """Add to `needs` the symbols and functions of `formula`, and those of the settings that it uses."""
        for unknown in unknowns([formula]):
            name = str(unknown)
            if name in path:
                raise ValueError(f"{name} is set in terms of itself: {' needs '.join((*path, name))}")
            if name not in needs:
                needs[name] = unknown
                if isinstance(value := self._value(unknown), Basic):
                    self._collect(value, needs, (*path, name))

    def _value(self, unknown: Any) -> Any:
        """The numbers, formula or table that `unknown` is given, or None."""
        if isinstance(unknown, Symbol):
            return self._formulas.get(unknown.name, self._numbers.get(unknown.name))
        return self._functions.get(str(unknown))

    def _refuse_missing(self, needs: Mapping[str, Any]) -> None:
        options = {}
        for name, unknown in needs.items():
            if self._value(unknown) is not None:
                continue
            if isinstance(unknown, Symbol):
                options[name] = f"--set {name}=VALUE"
            elif name in FUNCTIONS:
                options[name] = "--table SOURCE"
            elif LOOKS_STANDARD.fullmatch(name) and not self._has_a_model:
                options[name] = "--model standard"
            else:
                options[name] = f"--table {name}=SOURCE" if name[0] == "l" else f'--set "{name}(x)=FORMULA"'
        if options:
            wanted = dict.fromkeys(options.values())
            own = ', or define a function with --set "NAME(x)=FORMULA"' * ("--model standard" in wanted)
            raise ValueError(f"no value for {', '.join(options)}: add {' '.join(wanted)}{own}")


def _takes(function: Any, count: int) -> bool:
    return isinstance(function, Lambda) and len(function.variables) == count


def decimal_text(number: Any, digits: int = 15) -> str:
    """`number` to `digits` significant digits, less trailing zeros. It is empty if it is not finite."""
    with mpmath.workdps(digits + 10):
        value = mpmath.mpmathify(number if isinstance(number, Fraction | mpmath.mpf) else float(number))
        if not mpmath.isfinite(value):
            return ""
        shown = str(mpmath.nstr(value, digits, min_fixed=-7, max_fixed=digits))
    return shown.replace(".0e", "e").removesuffix(".0")
