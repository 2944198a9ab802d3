"""z3 suggests the point that sampling misses. Its answer is checked like any other."""

import operator
from collections.abc import Sequence
from functools import reduce
from typing import Any

import z3
from sympy import (
    Abs,
    Add,
    And,
    Basic,
    Expr,
    Implies,
    Max,
    Min,
    Mul,
    Not,
    Or,
    Piecewise,
    Poly,
    Pow,
    Rational,
    S,
    Symbol,
    floor,
)

from symbolic_pensions.kernel.solver import with_z3
from symbolic_pensions.witness.clauses import Clause, declared
from symbolic_pensions.witness.precise import COMPARE

_STEPS = 200_000  # z3's own count of work, which unlike a time gives the same answer on every run
_MILLISECONDS = 500
_HIGHEST_POWER = 9  # z3 takes a higher one for an unknown


def suggest(symbols: Sequence[Symbol], wanted: Sequence[Clause]) -> list[dict[Symbol, Expr]]:
    """At most one point that may meet the clauses. What is not piecewise algebraic is left unknown."""
    return with_z3(lambda context: _suggest(symbols, wanted, _Reader(context)), afresh=True)


def _suggest(
    symbols: Sequence[Symbol], wanted: Sequence[Clause], reader: "_Reader"
) -> list[dict[Symbol, Expr]]:
    solver = z3.Solver(ctx=reader.context)
    solver.set(rlimit=_STEPS, timeout=_MILLISECONDS, ctrl_c=False)
    for symbol in symbols:
        plain = Symbol(symbol.name, integer=symbol.is_integer)
        solver.add(*(reader.read(need) for need in declared(symbol, plain)))
    solver.add(*(z3.Or(*map(reader.read, clause.options)) for clause in wanted))
    solver.add(*reader.facts)
    if solver.check() != z3.sat:
        return []
    model = solver.model()
    return [
        {
            symbol: _exact(z3.simplify(model.eval(reader.read(symbol), model_completion=True)))
            for symbol in symbols
        }
    ]


def _exact(value: Any) -> Expr:
    if not z3.is_algebraic_value(value):
        return Rational(value.as_string())
    near = Rational(value.approx(20).as_string())
    polynomial = Poly([Rational(c.as_string()) for c in reversed(value.poly())], Symbol("x"))
    return min(polynomial.real_roots(), key=lambda root: abs(root.evalf(30) - near))


class _Reader:
    def __init__(self, context: Any) -> None:
        self.context = context
        self.facts: list[Any] = []
        self._unknowns: dict[Basic, Any] = {}

    def read(self, expr: Basic) -> Any:
        if isinstance(expr, Symbol):
            if expr.is_integer:
                return z3.ToReal(z3.Int(expr.name, self.context))
            return z3.Real(expr.name, self.context)
        if expr.is_Rational:
            return z3.RealVal(str(expr), self.context)
        if expr in (S.true, S.false):
            return z3.BoolVal(bool(expr), self.context)
        if expr.is_Relational:
            return COMPARE[expr.rel_op](self.read(expr.lhs), self.read(expr.rhs))
        if isinstance(expr, Piecewise):
            value = self._unknown(expr)
            for piece, condition in reversed(expr.args):
                value = z3.If(self.read(condition), self.read(piece), value)
            return value
        if (
            isinstance(expr, Pow)
            and expr.exp.is_Rational
            and abs(expr.exp.p) <= _HIGHEST_POWER
            and expr.exp.q <= 2
        ):
            return self._power(expr)
        for kind, combine in _COMBINE.items():
            if isinstance(expr, kind):
                return reduce(combine, map(self.read, expr.args))
        for kind, apply in _APPLY.items():
            if isinstance(expr, kind):
                return apply(self.read(expr.args[0]))
        return self._unknown(expr)

    def _power(self, expr: Pow) -> Any:
        base = self.read(expr.base)
        if expr.exp.q == 2:
            root = self._unknown(Pow(expr.base, S.Half, evaluate=False))
            self.facts += [root >= 0, root * root == base]
            base = root
        power = reduce(operator.mul, [base] * abs(expr.exp.p))
        return power if expr.exp > 0 else 1 / power

    def _unknown(self, expr: Basic) -> Any:
        if expr not in self._unknowns:
            self._unknowns[expr] = z3.Real(f"′{len(self._unknowns)}", self.context)
            if expr.is_positive:
                self.facts.append(self._unknowns[expr] > 0)
        return self._unknowns[expr]


_COMBINE: dict[Any, Any] = {
    Add: operator.add,
    Mul: operator.mul,
    And: z3.And,
    Or: z3.Or,
    Implies: z3.Implies,
    Max: lambda one, other: z3.If(one > other, one, other),
    Min: lambda one, other: z3.If(one < other, one, other),
}
_APPLY: dict[Any, Any] = {Not: z3.Not, Abs: z3.Abs, floor: lambda value: z3.ToReal(z3.ToInt(value))}
