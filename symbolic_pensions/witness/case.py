"""A case: an exact value for every symbol, and an explicit function for every arbitrary one."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from sympy import Basic, Expr, Integral, Lambda, Limit, Symbol, default_sort_key

from symbolic_pensions.kernel.syntax import rebuild, substitute
from symbolic_pensions.witness.bounds.cover import NO_VARIABLES
from symbolic_pensions.witness.bounds.reduction import reduced
from symbolic_pensions.witness.bounds.translation import UNIT, Scope, formula_of
from symbolic_pensions.witness.clauses import Clause, is_algebraic
from symbolic_pensions.witness.evaluate import Evaluator
from symbolic_pensions.witness.margins import Floats, Scan
from symbolic_pensions.witness.plan import Plan
from symbolic_pensions.witness.sizes import put

_ROUNDING = 1e-9  # a solved whole number that is this near in floats is rounded


class Case:
    """Values for the symbols that `plan` leaves free, and `shapes` (Lambdas or tables) for the functions.

    `symbols` and `arbitrary` are the symbols and functions that the user wrote. Apply the plan to a clause
    before scanning it here.
    """

    def __init__(
        self,
        plan: Plan,
        free: Mapping[Symbol, Expr],
        shapes: Mapping[Any, Any],
        symbols: Sequence[Symbol],
        arbitrary: Sequence[Any],
    ) -> None:
        self.plan, self.free, self.shapes = plan, free, shapes
        self._symbols, self._arbitrary = symbols, arbitrary
        self.evaluator = Evaluator(shapes)
        self._lambdas = {f: shape for f, shape in shapes.items() if isinstance(shape, Lambda)}
        self.tables = shapes.keys() - self._lambdas.keys()

    @cached_property
    def floats(self) -> dict[Symbol, Any]:
        return self.numbers(None)

    def numbers(self, digits: int | None) -> dict[Symbol, Any]:
        """The value of every symbol, for evaluation in floats or to `digits` digits."""
        values = {symbol: value if digits else float(value) for symbol, value in self.free.items()}
        for symbol, formula in reversed(self.plan.solved.items()):
            (value,) = self.evaluator((formula,), values, digits)
            is_whole = symbol.is_integer and abs(value - round(value)) < _ROUNDING
            values[symbol] = round(value) if is_whole else value
        return values

    def scan(self, clause: Clause, density: int, positions: Floats | None = None) -> Scan:
        if not any(option.has(Limit) for option in clause.options):
            return Scan(clause, self.evaluator, self.floats, density, positions)
        # A limit magnifies rounding and evaluates its body many times, so the exact values go in first.
        options = [
            rebuild(option, [self._worked_out(side) for side in option.args]) for option in clause.options
        ]
        constants = _constants(options)
        values = {**self.floats, UNIT: 1.0}
        values |= zip(constants.values(), self.evaluator(tuple(constants), values), strict=True)
        short = replace(clause, options=tuple(_replaced(option, constants) for option in options))
        scan = Scan(short, self.evaluator, values, density, positions)
        scan.clause = clause
        return scan

    @cached_property
    def planned_scope(self) -> Scope:
        """What the names stand for in a clause to which the plan has been applied."""
        plain = Scope()
        scope = Scope({}, {function: (shape, plain) for function, shape in self._lambdas.items()})
        scope = scope.given(
            {symbol: reduced(plain(value), NO_VARIABLES) for symbol, value in self.free.items()}
        )
        for symbol, formula in reversed(self.plan.solved.items()):
            scope = scope.given({symbol: reduced(scope(formula), NO_VARIABLES)})
        return scope

    @cached_property
    def scope(self) -> Scope:
        """What the names stand for in a clause as the user wrote it."""
        return self._as_written(self.planned_scope)

    @cached_property
    def general_scope(self) -> Scope:
        """As `scope`, for any first values of the solutions. Those of this case may be long formulas."""
        values = {s: value for s, value in self.planned_scope.values.items() if s not in self.plan.constants}
        return self._as_written(replace(self.planned_scope, values=values))

    def _as_written(self, planned: Scope) -> Scope:
        solved = {function: (formula, planned) for function, formula in self.plan.functions.items()}
        return replace(planned, functions={**planned.functions, **solved})

    def _worked_out(self, expr: Expr) -> Expr:
        """With exact values and explicit functions put in. A table keeps its name; integrals gain UNIT."""
        return formula_of(reduced(self.planned_scope(expr), NO_VARIABLES))

    def exactly(self, expr: Expr) -> Expr:
        """`expr` in this case, for a person to read."""
        if isinstance(expr, Lambda):
            with suppress(OverflowError):
                if is_algebraic(shaped := put(expr, self._lambdas)):
                    values = {symbol: self.exactly(symbol) for symbol in shaped.free_symbols}
                    return put(shaped, values)
            return Lambda(expr.variables, self.exactly(expr.expr))
        return substitute(self._worked_out(expr), {UNIT: 1})

    @property
    def values(self) -> dict[Symbol, Expr]:
        return {symbol: _plain_names(self.exactly(symbol)) for symbol in self._symbols}

    @property
    def functions(self) -> dict[Any, Lambda]:
        """A formula for each function, except those for which a table from a file stands."""
        functions = self._lambdas | {f: self.exactly(value) for f, value in self.plan.functions.items()}
        return {f: _plain_names(functions[f]) for f in self._arbitrary if f in functions}


def _constants(options: Sequence[Basic]) -> dict[Basic, Symbol]:
    """A symbol for each constant integral under a limit at infinity, so that it is evaluated only once."""
    limits = [limit for option in options for limit in option.atoms(Limit)]
    if not all(limit.args[2].is_infinite for limit in limits):
        return {}
    found = {total for limit in limits for total in limit.atoms(Integral) if total.free_symbols == {UNIT}}
    return {total: Symbol(f"′{n}", real=True) for n, total in enumerate(sorted(found, key=default_sort_key))}


def _replaced(expr: Basic, names: Mapping[Basic, Symbol]) -> Basic:
    if expr in names or not expr.has(Integral):
        return names.get(expr, expr)
    return rebuild(expr, [_replaced(arg, names) for arg in expr.args])


def _plain_names(formula: Expr) -> Expr:
    """The formula with x, y, ... for the private names of its bound variables."""
    taken = {symbol.name for symbol in formula.atoms(Symbol)}
    names: dict[Basic, Symbol] = {}

    def renamed(expr: Basic) -> Basic:
        if isinstance(expr, Symbol) and "′" in expr.name and expr not in names:
            letters = "jkihmn" if expr.is_integer else "xyuzsvw"
            name = next((letter for letter in letters if letter not in taken), f"u{len(taken)}")
            taken.add(name)
            names[expr] = Symbol(name, **expr.assumptions0)
        return rebuild(expr, [renamed(arg) for arg in expr.args]) if expr.args else names.get(expr, expr)

    return renamed(formula)
