"""From a sympy expression to nodes. Lambdas are put in, and bound variables are numbered by depth."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any

import mpmath
import sympy
from sympy import Basic, Lambda, Symbol
from sympy.core.function import AppliedUndef, UndefinedFunction

from symbolic_pensions.kernel.syntax import unfold
from symbolic_pensions.numeric.elementary import SLOPES
from symbolic_pensions.numeric.nodes import (
    MINUS_ONE,
    ONE,
    TRUE,
    ZERO,
    Binder,
    Node,
    add,
    constant,
    exp,
    is_exp,
    multiply,
    node,
    power,
    subtract,
)
from symbolic_pensions.numeric.supplied import SuppliedFunction

TOTALS = {sympy.Integral: "integral", sympy.Sum: "sum", sympy.Product: "product"}
SIDES = {"+": (1,), "-": (-1,), "+-": (1, -1)}
RECIPROCALS = {"cot": "tan", "sec": "cos", "csc": "sin", "coth": "tanh", "sech": "cosh", "csch": "sinh"}
# Special functions that mpmath defines as sympy does, under the same name.
_SAME = ("erf", "erfc", "gamma", "loggamma", "factorial", "beta", "harmonic", "zeta", "expint")
SPECIAL = {name: getattr(mpmath, name) for name in _SAME}
SPECIAL["binomial"] = lambda n, k: mpmath.mpf(0) if k < 0 and mpmath.isint(k) else mpmath.binomial(n, k)


def key(symbol: Symbol) -> Any:
    """Symbols are told apart by name, except Dummies."""
    return symbol if symbol.is_Dummy else symbol.name


class Translator:
    """Translates expressions in the given arguments and functions."""

    def __init__(self, arguments: Sequence[Symbol], functions: Mapping[str, Any], in_floats: bool) -> None:
        self.arguments = {key(symbol): node("variable", data=n) for n, symbol in enumerate(arguments)}
        self.functions = {
            name: value if isinstance(value, Lambda | UndefinedFunction) else SuppliedFunction(name, value)
            for name, value in functions.items()
        }
        self.in_floats = in_floats
        self.opened: list[str] = []

    def __call__(self, expr: Basic) -> Node:
        return self.scope().translate(unfold(expr))

    def scope(self) -> "Scope":
        return Scope(self, {}, len(self.arguments))


class Scope:
    """What the bound symbols stand for at one place in an expression."""

    def __init__(self, translator: Translator, bound: dict[Symbol, Node], depth: int) -> None:
        self.translator, self.bound, self.depth = translator, bound, depth
        self.done: dict[Basic, Node] = {}

    def translate(self, expr: Basic) -> Node:
        if expr not in self.done:
            self.done[expr] = self._translate(expr)
        return self.done[expr]

    def _translate(self, expr: Basic) -> Node:
        if isinstance(expr, Symbol):
            found = self.bound.get(expr) or self.translator.arguments.get(key(expr))
            if found is None and getattr(self.translator.functions.get(expr.name), "variables", None) == ():
                return self._call(expr.name, [])  # a name for a formula in the arguments
            if found is None:
                raise ValueError(f"the symbol {expr} has no value: add it to the arguments")
            return found
        if expr.is_Atom:
            return self._number(expr)
        if type(expr) in TOTALS:
            return self._total(TOTALS[type(expr)], expr.function, expr.limits)
        if isinstance(expr, sympy.Derivative):
            return self._derivative(expr.expr, _differentiation_variables(expr))
        if isinstance(expr, sympy.Subs):
            points = dict(zip(expr.variables, map(self.translate, expr.point), strict=True))
            return Scope(self.translator, self.bound | points, self.depth).translate(expr.expr)
        if isinstance(expr, sympy.Limit):
            body, variable, point, side = expr.args
            binder, inner = self.bind(variable)
            binder = binder._replace(whole=bool(variable.is_integer), sides=SIDES[str(side)])
            return node("limit", inner.translate(body), self.translate(point), data=binder)
        if isinstance(expr, sympy.Piecewise):
            return node("piecewise", *(self.translate(part) for pair in expr.args for part in pair.args))
        if isinstance(expr, AppliedUndef):
            args = [self.translate(arg) for arg in expr.args]
            return self._call(expr.func.__name__, args, getattr(expr.func, "all_exits", False))
        if not (expr.is_Add or expr.is_Mul or expr.is_Pow or expr.is_Relational or _is_function(expr)):
            raise TypeError(f"lambdify cannot evaluate {type(expr).__name__}, in {expr}")
        return _operation(expr, [self.translate(arg) for arg in expr.args])

    def _number(self, expr: Basic) -> Node:
        if expr.is_Rational:
            return constant(Fraction(expr.p, expr.q))
        if expr.is_Float:
            return constant(_decimal(expr, self.translator.in_floats))
        if expr is sympy.true or expr is sympy.false:
            return TRUE if expr else node("logic", TRUE, data="Not")
        if expr is sympy.E:
            return exp(ONE)
        if expr is sympy.pi:
            return node("elementary", MINUS_ONE, data="acos")
        if expr.is_NumberSymbol:
            return constant(Fraction(str(expr.evalf(1000))))
        if expr in (sympy.oo, -sympy.oo):
            return constant(float(expr))
        if expr in (sympy.nan, sympy.zoo, sympy.I):
            return constant(math.nan)
        raise TypeError(f"lambdify cannot evaluate {expr}")

    def bind(self, variable: Symbol) -> tuple[Binder, "Scope"]:
        bound = self.bound | {variable: node("variable", data=self.depth)}
        return Binder(self.depth, variable.name), Scope(self.translator, bound, self.depth + 1)

    def _total(self, op: str, body: Basic, limits: Sequence[Any]) -> Node:
        if not limits:
            return self.translate(body)
        variable, *ends = limits[-1]
        if len(ends) != 2:
            raise ValueError(f"the {op} over {variable} needs a lower and an upper limit")
        binder, inner = self.bind(variable)
        return node(op, inner._total(op, body, limits[:-1]), *map(self.translate, ends), data=binder)

    def _derivative(self, body: Basic, variables: Sequence[Symbol]) -> Node:
        if not variables:
            return self.translate(body)
        binder, inner = self.bind(variables[-1])
        point = self.translate(variables[-1])
        formula = inner._derivative(body, variables[:-1])
        if len(variables) == 1 and is_exp(formula):
            # The exponential stays in sight, so that l'(x)/l(x) cancels it and does not underflow to 0/0.
            return multiply(self.translate(body), node("derivative", formula.args[0], point, data=binder))
        return node("derivative", formula, point, data=binder)

    def _call(self, name: str, args: list[Node], all_exits: bool = False) -> Node:
        translator = self.translator
        function = translator.functions.get(name)
        if function is None:
            raise ValueError(f"the function {name} has no value: add it to `functions`")
        if isinstance(function, SuppliedFunction):
            return node("call", *args, data=function.all_exits if all_exits else function)
        if name in translator.opened:
            raise ValueError(f"the function {name} is defined in terms of itself")
        if isinstance(function, Lambda) and len(function.variables) != len(args):
            raise TypeError(f"{name} is used with {len(args)} arguments, but is given as {function}")
        translator.opened.append(name)
        try:
            if isinstance(function, Lambda):
                bound = dict(zip(function.variables, args, strict=True))
                return Scope(translator, bound, self.depth).translate(unfold(function.expr))
            return self._call(function.__name__, args)
        finally:
            translator.opened.pop()


def _is_function(expr: Basic) -> bool:
    return isinstance(expr, sympy.core.function.Application | sympy.UnevaluatedExpr)


def _differentiation_variables(expr: sympy.Derivative) -> list[Symbol]:
    if not all(isinstance(variable, Symbol) and order.is_Integer for variable, order in expr.variable_count):
        raise ValueError(f"{expr} is not a derivative of a fixed order with respect to a symbol")
    return [variable for variable, order in expr.variable_count for _ in range(order)]


def _decimal(number: sympy.Float, in_floats: bool) -> Fraction:
    """The decimal that a Float shows. In floats, 1/35 is taken as the fraction it was rounded from."""
    if not in_floats or not 1e-300 < abs(float(number)) < 1e300:
        return Fraction(str(number))
    shown = Fraction(repr(float(number)))
    simple = shown.limit_denominator(100_000)
    return simple if float(simple) == float(number) else shown


def _operation(expr: Basic, args: list[Node]) -> Node:
    name = type(expr).__name__
    if expr.is_Relational:
        return node("compare", *args, data=expr.rel_op)
    match name:
        case "Add":
            return add(*args)
        case "Mul":
            return multiply(*args)
        case "Pow":
            return power(*args)
        case "exp":
            return exp(*args)
        case "UnevaluatedExpr" | "re" | "conjugate":
            return args[0]
        case "log" if len(args) == 2:
            top, bottom = (node("elementary", arg, data="log") for arg in args)
            return multiply(top, power(bottom, MINUS_ONE))
        case "And" | "Or" | "Not" | "Xor":
            return node("logic", *args, data=name)
        case "Implies":
            return node("logic", node("logic", args[0], data="Not"), args[1], data="Or")
        case "ITE":
            return node("piecewise", args[1], args[0], args[2], TRUE)
        case "Min" | "Max":
            return reduce(lambda left, right: node("extreme", left, right, data=name), args)
        case "Abs":
            return node("extreme", args[0], multiply(MINUS_ONE, args[0]), data="Max")
        case "sign" | "floor":
            return node("step", *args, data=name)
        case "ceiling":
            return multiply(MINUS_ONE, node("step", multiply(MINUS_ONE, *args), data="floor"))
        case "frac" | "Mod":
            value, period = (*args, ONE)[:2]
            turns = node("step", multiply(value, power(period, MINUS_ONE)), data="floor")
            return node("whole", subtract(value, multiply(period, turns)))
        case "Heaviside":
            above, at, below = (node("compare", args[0], ZERO, data=op) for op in (">", "==", "<"))
            return node("piecewise", ONE, above, args[1], at, ZERO, below)
        case "KroneckerDelta" if len(args) == 2:
            return node("piecewise", ONE, node("compare", *args, data="=="), ZERO, TRUE)
    if name in SLOPES:
        return node("elementary", *args, data=name)
    if name in RECIPROCALS:
        return power(node("elementary", *args, data=RECIPROCALS[name]), MINUS_ONE)
    if name in SPECIAL:
        return node("call", *args, data=SuppliedFunction(name, SPECIAL[name], special=True))
    raise TypeError(f"lambdify cannot evaluate {name}, in {expr}")
