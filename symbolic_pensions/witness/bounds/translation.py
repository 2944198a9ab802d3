"""From sympy's formulas to terms, with values and functions put in, and back again."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache, reduce
from typing import Any

import sympy
from sympy import Add, Basic, Expr, Lambda, Mul, Pow, Rational, S, Symbol, Tuple, cos, pi, sin
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.syntax import rebuild
from symbolic_pensions.witness.bounds.cover import ALLOWED, NO_VARIABLES
from symbolic_pensions.witness.bounds.intervals import enclose
from symbolic_pensions.witness.bounds.terms import (
    MOST_BITS,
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
    Unknown,
    bits,
    contains,
    flat_curve,
    free,
    is_infinite,
    larger,
    put,
    smaller,
    switches,
)

# sympy finds the sign of an integral of numbers by its own quadrature, which is slow and can be wrong.
# With this factor, whose value is 1, the integral is not a number to sympy.
UNIT = Symbol("′unit", positive=True)

_HIGHEST_POWER = 64  # a higher one is an exponential, so that no value put in can make it huge
_LONGEST_EXPONENT = 1000  # a power of numbers with a longer fraction than this is shown as a decimal
_TOTALS = {sympy.Integral: IntegralNode, sympy.Sum: SumNode, sympy.Product: ProductNode}
_SIDES = {"+": S.One, "-": S.NegativeOne, "+-": S.Zero}


def has_breaks(formula: Basic) -> bool:
    """Whether a jump or a kink is written in it."""
    steps = sympy.floor, sympy.ceiling, sympy.sign, sympy.Heaviside, sympy.Mod, sympy.KroneckerDelta
    return bool(formula.has(sympy.Piecewise, sympy.Abs, sympy.Min, sympy.Max, *steps))


def _binomial(n: Expr, k: Expr) -> Expr:
    ways = Factorial(n) / (Factorial(k) * Factorial(n - k))
    return BySign(k, S.Zero, S.One, BySign(n - k, S.Zero, S.One, ways))


_FUNCTIONS: dict[Any, Callable[..., Expr]] = {
    Add: Add,
    Mul: Mul,
    sin: sin,
    cos: cos,
    sympy.exp: Exp,
    sympy.log: Log,
    sympy.tan: lambda x: sin(x) / cos(x),
    sympy.sinh: lambda x: (Exp(x) - Exp(-x)) / 2,
    sympy.cosh: lambda x: (Exp(x) + Exp(-x)) / 2,
    sympy.tanh: lambda x: 1 - 2 / (Exp(2 * x) + 1),
    sympy.floor: Floor,
    sympy.ceiling: lambda x: -Floor(-x),
    sympy.Mod: lambda x, period: x - period * Floor(x / period),
    sympy.Abs: lambda x: BySign(x, -x, x, x),
    sympy.sign: lambda x: BySign(x, S.NegativeOne, S.Zero, S.One),
    sympy.Heaviside: lambda x, at_zero: BySign(x, S.Zero, at_zero, S.One),
    sympy.KroneckerDelta: lambda j, k: BySign(j - k, S.Zero, S.One, S.Zero),
    sympy.Min: lambda *args: reduce(smaller, args),
    sympy.Max: lambda *args: reduce(larger, args),
    sympy.factorial: Factorial,
    sympy.gamma: lambda x: Factorial(x - 1),
    sympy.binomial: _binomial,
}


@dataclass(frozen=True)
class Scope:
    """What names stand for. Each function comes with the scope of its own formula."""

    values: Mapping[Symbol, Expr] = field(default_factory=dict)
    functions: Mapping[Any, tuple[Lambda, "Scope"]] = field(default_factory=dict)
    depth: int = 0
    # At a break, a derivative is read from the right if its point depends on one of these variables, which
    # run over real ranges. None means at every point.
    from_right_in: frozenset[Symbol] | None = frozenset()

    def given(self, values: Mapping[Symbol, Expr]) -> "Scope":
        return replace(self, values={**self.values, **values})

    def binding(self, symbol: Symbol, from_right: bool = False) -> tuple[Symbol, "Scope"]:
        x = Symbol(f"′{self.depth}")
        from_right_in = (
            self.from_right_in | {x} if from_right and self.from_right_in is not None else self.from_right_in
        )
        return x, Scope({**self.values, symbol: x}, self.functions, self.depth + 1, from_right_in)

    def __call__(self, expr: Basic) -> Expr:
        """The term for a formula. A name that has no meaning here stays as it is."""
        if isinstance(expr, Symbol):
            return self.values.get(expr, expr)
        if expr.is_Rational or expr is pi or is_infinite(expr):
            return expr
        if expr is S.ComplexInfinity:  # sympy turns 1/f into this in a piece where f is 0
            return UNDEFINED
        if expr.is_Float or expr is S.Exp1:
            return Exp(S.One) if expr is S.Exp1 else Rational(str(expr))
        if isinstance(expr, Pow):
            return _power(*map(self, expr.args))
        if isinstance(expr, AppliedUndef):
            return self._applied(expr.func, [self(arg) for arg in expr.args])
        if isinstance(expr, sympy.Piecewise):
            if (gap := _flat_gap(expr)) is not None:
                return Flat(self(gap), S.Zero)
            return reduce(
                lambda rest, case: self._choice(case[1], self(case[0]), rest), expr.args[::-1], UNDEFINED
            )
        if isinstance(expr, sympy.erf):
            x, _ = self.binding(UNIT)
            return 2 * Exp(-Log(pi) / 2) * IntegralNode(Exp(-(x**2)), x, S.Zero, self(expr.args[0]))
        if expr.func in _FUNCTIONS and not (isinstance(expr, sympy.log) and len(expr.args) > 1):
            return _FUNCTIONS[expr.func](*map(self, expr.args))
        return self._binder(expr)

    def _applied(self, function: Any, arguments: list[Expr]) -> Expr:
        if function not in self.functions:
            return function(*arguments)
        formula, own = self.functions[function]
        values = dict(zip(formula.variables, arguments, strict=True))
        return replace(own, depth=self.depth, from_right_in=None).given(values)(formula.expr)

    def _choice(self, condition: Basic, yes: Expr, no: Expr) -> Expr:
        if condition in (S.true, S.false):
            return yes if condition else no
        if condition.is_Relational:
            gap = self(condition.lhs) - self(condition.rhs)
            branches = [yes if sign in ALLOWED[condition.rel_op] else no for sign in (-1, 0, 1)]
            return branches[2 if gap > 0 else 0] if is_infinite(gap) else BySign(gap, *branches)
        if isinstance(condition, sympy.And):
            return reduce(lambda inner, part: self._choice(part, inner, no), condition.args, yes)
        if isinstance(condition, sympy.Or):
            return reduce(lambda inner, part: self._choice(part, yes, inner), condition.args, no)
        if isinstance(condition, sympy.Not):
            return self._choice(condition.args[0], no, yes)
        if isinstance(condition, sympy.Implies):
            return self._choice(condition.args[0], self._choice(condition.args[1], yes, no), yes)
        if isinstance(condition, sympy.ITE):
            test, *outcomes = condition.args
            return self._choice(test, *(self._choice(outcome, yes, no) for outcome in outcomes))
        raise Unknown(f"cannot bound {condition}")

    def _binder(self, expr: Basic) -> Expr:
        if expr.func in _TOTALS and len(expr.args[-1]) == 3:
            inner, (variable, lower, upper) = expr.args[:-1], expr.args[-1]
            # An integral overlooks the odd break, so any reading of a derivative there will do.
            x, inside = self.binding(variable, from_right=isinstance(expr, sympy.Integral))
            body = inside(inner[0] if len(inner) == 1 else rebuild(expr, inner))
            return _TOTALS[expr.func](body, x, self(lower), self(upper))
        if isinstance(expr, sympy.Derivative):
            return self._derivative(expr.expr, list(expr.variables))
        if isinstance(expr, sympy.Subs):
            inside = self
            for variable, point in reversed(list(zip(expr.variables, expr.point, strict=True))):
                inside = inside.given({variable: inside(point)})
            return inside(expr.expr)
        if isinstance(expr, sympy.Limit):
            body, variable, point, side = expr.args
            x, inside = self.binding(variable)
            return LimitNode(inside(body), x, self(point), _SIDES[str(side)])
        raise Unknown(f"cannot bound {expr.func.__name__}")

    def _derivative(self, body: Expr, variables: list[Symbol]) -> Expr:
        if not variables:
            return self(body)
        if not isinstance(variable := variables.pop(), Symbol):
            raise Unknown("a derivative is taken by a symbol")
        point = self(variable)
        # The point must cross the break. In l'(min(t, 65)) it stays on one at 65, and there is no value.
        is_plain = not contains(point, (BySign, Floor))
        from_right = self.from_right_in is None or (is_plain and bool(free(point) & self.from_right_in))
        x, inside = self.binding(variable, from_right)
        term = inside._derivative(body, variables)
        if (
            not from_right and self.from_right_in and is_plain and not has_breaks(body)
        ):  # as in diff(l(x + t), x)
            from_right = all(
                free(put(switch.args[0], x, point)) & self.from_right_in for switch in switches(term, x)
            )
        return DerivativeNode(term, x, point, S(int(from_right)))


@lru_cache(maxsize=256)
def _flat_gap(cases: Expr) -> Expr | None:
    """The b for which the cases are exp(-1/b) where b > 0, and 0 elsewhere."""
    (curve, test), *others = cases.args
    if others != [(S.Zero, S.true)] or not isinstance(curve, sympy.exp):
        return None
    if not isinstance(test, sympy.Gt | sympy.Lt):
        return None
    gap = test.gts - test.lts
    ratio = sympy.cancel(curve.args[0] * gap)
    return gap / -ratio if ratio.is_Rational and ratio < 0 else None


def _power(base: Expr, exponent: Expr) -> Expr:
    if exponent.is_Integer and abs(exponent) <= _HIGHEST_POWER and abs(exponent) * bits(base) < MOST_BITS:
        return base**exponent
    # A negative base needs a whole exponent, which `domain` requires.
    negative = cos(pi * exponent) * Exp(exponent * Log(-base))
    return BySign(base, negative, BySign(exponent, UNDEFINED, S.One, S.Zero), Exp(exponent * Log(base)))


def formula_of(term: Expr) -> Expr:
    """The term as a sympy formula, with UNIT in each integral, sum and product."""
    if isinstance(term, Binder):
        return _binder_of(term)
    if isinstance(term, Exp):
        return Mul(*map(_power_of, Add.make_args(term.args[0])))
    if isinstance(term, BySign):
        return _cases_of(term)
    if isinstance(term, Flat):
        return _cases_of(BySign(term.args[0], S.Zero, S.Zero, flat_curve(term)))
    if term == UNDEFINED:
        return S.NaN
    kind = {Log: sympy.log, Floor: sympy.floor, Factorial: sympy.factorial}.get(term.func, term.func)
    if kind is sympy.factorial and term.args[0].is_Integer:
        return _decimal(term)
    return kind(*map(formula_of, term.args)) if term.args else term


def _decimal(number: Expr) -> Expr:
    return sympy.Float(enclose(number, NO_VARIABLES).mid._mpi_[0], 15)


def _power_of(exponent: Expr) -> Expr:
    logs = [factor for factor in Mul.make_args(exponent) if isinstance(factor, Log)]
    if len(logs) != 1:
        return sympy.exp(formula_of(exponent))
    power = exponent / logs[0]
    if not free(exponent) and power.is_Rational and max(abs(power.p), power.q) > _LONGEST_EXPONENT:
        return _decimal(Exp(exponent))
    return formula_of(logs[0].args[0]) ** formula_of(power)


def _cases_of(when: Expr) -> Expr:
    gap, below, at_zero, above = map(formula_of, when.args)
    if at_zero in (below, above) and gap in (below - above, above - below):
        return (sympy.Min if gap == below - above else sympy.Max)(below, above, evaluate=False)
    constant, varying = gap.as_independent(*gap.free_symbols - {UNIT}, as_Add=True)
    tests = [(below, "<=" if below == at_zero else "<"), (above, ">=" if above == at_zero else ">")]
    tests += [(at_zero, "==")] if at_zero not in (below, above) else []
    cases = [
        (value, sympy.Rel(varying, -constant, test).canonical) for value, test in tests if value is not S.NaN
    ]
    if cases and S.NaN not in (below, at_zero, above):
        cases[-1] = (cases[-1][0], S.true)
    return sympy.Piecewise(*cases) if cases else S.NaN


def _binder_of(term: Expr) -> Expr:
    old = term.args[1]
    x = Symbol(f"u{old.name}", **{"integer" if isinstance(term, SumNode | ProductNode) else "real": True})
    body, (first, second) = formula_of(put(term.args[0], old, x)), map(formula_of, term.args[2:])
    if isinstance(term, DerivativeNode):
        return sympy.Subs(sympy.Derivative(body, x), x, first)
    if isinstance(term, LimitNode):
        return sympy.Limit(body, x, first, next(name for name, side in _SIDES.items() if side == second))
    kind = next(kind for kind, node in _TOTALS.items() if node is term.func)
    return rebuild(kind(x, (x, 0, 1)), [UNIT * body, Tuple(x, first, second)])
