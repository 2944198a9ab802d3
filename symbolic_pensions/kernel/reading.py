"""From a user's sympy expression to the kernel's terms. Whatever is not understood is rejected."""

from collections.abc import Iterable
from functools import cache, reduce
from typing import Any

import sympy
from sympy import Abs, Add, Basic, Expr, Function, Mul, Rational, S, Symbol, exp
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import BooleanFunction

from symbolic_pensions.kernel.calculus import OPERATIONS, Slope, evaluated, held
from symbolic_pensions.kernel.deadline import seconds_left
from symbolic_pensions.kernel.kinks import parted
from symbolic_pensions.kernel.syntax import Converges, Defined, Forall, remembered
from symbolic_pensions.kernel.terms import (
    FALSE,
    TRUE,
    All,
    Area,
    AtLeast,
    Branch,
    Convergent,
    Equal,
    Every,
    Floor,
    Formula,
    Greater,
    Lim,
    Local,
    Near,
    Prod,
    Rejected,
    Slot,
    Some,
    Tends,
    Total,
    Unequal,
    fresh,
    put,
)

Scope = dict[Symbol, Expr]
RELATIONS = {"==": Equal, "!=": Unequal, ">": Greater, ">=": AtLeast, "<": Greater, "<=": AtLeast}
BINDERS = {sympy.Integral: Area, sympy.Sum: Total, sympy.Product: Prod}
MISDECLARED = (
    "{0} is declared with a sign that its range does not keep, and sympy may have simplified the formula "
    "by it: declare {0} without a sign"
)
WHOLE, REAL = Symbol("k", integer=True), Symbol("x", real=True)


class NameClash(ValueError):
    """Two different symbols or functions have one name."""


@remembered
def read(source: Basic) -> Formula:
    return read_formula(source, {})


def read_formula(source: Basic, scope: Scope) -> Formula:
    if source in (S.true, S.false):
        return TRUE if source == S.true else FALSE
    if source.is_Relational:
        lhs, rhs = source.args[::-1] if source.rel_op in ("<", "<=") else source.args
        if source.rel_op == "==" and isinstance(rhs, sympy.Limit):
            lhs, rhs = (
                (lhs, rhs) if isinstance(lhs, sympy.Limit) or lhs.is_finite is not False else (rhs, lhs)
            )
        if source.rel_op == "==" and isinstance(lhs, sympy.Limit) and rhs in (S.Infinity, -S.Infinity):
            signed = lhs if rhs == S.Infinity else sympy.Limit(-lhs.args[0], *lhs.args[1:])
            return Tends(read_term(signed, scope), S.Infinity)
        return RELATIONS[source.rel_op](read_term(lhs, scope), read_term(rhs, scope))
    if isinstance(source, sympy.And | sympy.Or):
        return (All if isinstance(source, sympy.And) else Some)(
            *(read_formula(a, scope) for a in source.args)
        )
    if isinstance(source, Forall):
        relation, (old, lower, upper) = source.args
        new, inner = _bind(old, old, relation, scope, lower, upper)
        ends = _end(lower, -S.Infinity, scope), _end(upper, S.Infinity, scope)
        return Every.of(read_formula(relation, inner), new, *ends)
    if isinstance(source, Converges) and len(source.args) == 2:
        old, point = source.args[1]
        new, inner = _bind(old, REAL, source.args[0], scope)
        return Near.of(read_formula(Converges(source.args[0]), inner), new, read_term(point, scope))
    if isinstance(source, Converges):
        total = read_term(source.args[0], scope)
        if not isinstance(total, Area | Total) or total.ends[1] != S.Infinity:
            raise Rejected(f"{source} is not about an integral or sum that runs to infinity")
        return Convergent(total)
    if isinstance(source, BooleanFunction) and not source.has(Forall, Converges):
        plain = source.to_nnf(simplify=False)
        if plain != source:
            return read_formula(plain, scope)
    raise Rejected(f"{source} is not a relation that the prover supports")


def read_term(source: Basic, scope: Scope) -> Expr:
    seconds_left()
    if isinstance(source, Symbol):
        return scope[source] if source in scope else real_symbol(source)
    if source.is_Rational or source.is_Float:
        return Rational(str(source)) if source.is_Float else source
    if source is S.Exp1:
        return exp(1)
    if isinstance(source, Defined):
        return _read_defined(source, scope)
    if type(source) in BINDERS:
        return _read_range(BINDERS[type(source)], source.function, source.limits, scope)
    if isinstance(source, sympy.Derivative):
        return _read_derivative(source, scope)
    if isinstance(source, sympy.Subs):
        inner, values = scope, {}
        if any(point.has(*source.variables[n + 1 :]) for n, point in enumerate(source.point[:-1])):
            raise Rejected(f"the substitutions of {source} depend on each other")
        if len(set(source.point)) < len(source.point) and source.has(sympy.Derivative):
            raise Rejected(f"sympy confuses the variables of {source}, as they get the same value")
        for old, point in zip(source.variables, source.point, strict=True):
            new, inner = _bind(old, old, source.expr, inner)
            values[new] = read_term(point, scope)
        return put(read_term(source.expr, inner), values)
    if isinstance(source, sympy.Limit):
        return _read_limit(source, scope)
    if isinstance(source, sympy.Piecewise):
        if source.args[-1].cond != S.true:
            raise Rejected(f"{source} needs a last piece whose condition is True")
        value = read_term(source.args[-1].expr, scope)
        for piece, condition in source.args[-2::-1]:
            value = Branch(read_formula(condition, scope), read_term(piece, scope), value)
        return value
    return _read_operation(source, scope)


def _read_defined(source: Defined, scope: Scope) -> Expr:
    """The arguments are read apart from the body, so that sympy cancels nothing between them."""
    args, inner = list(source.args), dict(scope)
    for n, arg in enumerate(args):
        if isinstance(arg, Expr) and not isinstance(arg, sympy.Lambda):
            args[n] = Symbol(f"argument {len(inner)}", real=True)
            inner[args[n]] = read_term(arg, scope)
    return read_term(source.func(*args).definition, inner)


def _read_operation(source: Basic, scope: Scope) -> Expr:
    simple = (sympy.Max, sympy.Min, sympy.sign, sympy.Heaviside, sympy.KroneckerDelta, sympy.UnevaluatedExpr)
    if isinstance(source, sympy.floor | sympy.ceiling):
        sign = S.One if isinstance(source, sympy.floor) else S.NegativeOne
        return held(Mul, sign, Floor(held(Mul, sign, read_term(source.args[0], scope))))
    if not issubclass(source.func, (*OPERATIONS.values(), AppliedUndef, sympy.re, *simple)):
        raise Rejected(f"the prover does not support {type(source).__name__ if source.args else source}")
    args = [read_term(arg, scope) for arg in source.args]
    if isinstance(source, AppliedUndef):
        return real_function(source.func)(*args)
    if isinstance(source, sympy.Max | sympy.Min):
        side = S.One if isinstance(source, sympy.Max) else S.NegativeOne
        return reduce(lambda a, b: _extreme(a, b, side), args)
    if isinstance(source, sympy.sign | sympy.Heaviside):
        at_zero, below = (S.Zero, S.NegativeOne) if isinstance(source, sympy.sign) else (args[1], S.Zero)
        return Branch(Greater(args[0]), S.One, Branch(Greater(S.Zero, args[0]), below, at_zero))
    if isinstance(source, sympy.KroneckerDelta):
        return Branch(Equal(*args), S.One, S.Zero)
    if isinstance(source, sympy.log) and len(args) == 2:
        return held(Mul, held(sympy.log, args[0]), held(sympy.Pow, held(sympy.log, args[1]), S.NegativeOne))
    return args[0] if isinstance(source, sympy.re | sympy.UnevaluatedExpr) else held(source.func, *args)


def _extreme(a: Expr, b: Expr, side: Expr) -> Expr:
    if evaluated(a).is_integer and evaluated(b).is_integer:
        return Branch(AtLeast(a, b), a, b) if side > 0 else Branch(AtLeast(a, b), b, a)
    distance = held(Abs, held(Add, a, held(Mul, S.NegativeOne, b)))
    return held(Mul, S.Half, held(Add, a, b, held(Mul, side, distance)))


def _read_range(kind: Any, body: Expr, limits: tuple[Any, ...], scope: Scope) -> Expr:
    if not limits:
        return read_term(body, scope)
    if len(limits[-1]) != 3:
        raise Rejected("an integral needs a lower and an upper limit")
    old, lower, upper = limits[-1]
    if old.is_integer and kind is Area:
        raise Rejected(f"{old} is declared to be whole, so it cannot be a variable of integration")
    if kind is not Area and old.is_nonzero and (lower.is_zero or upper.is_zero):
        raise Rejected(MISDECLARED.format(old))
    new, inner = _bind(old, REAL if kind is Area else WHOLE, body, scope, lower, upper)
    ends = read_term(lower, scope), _end(upper, S.Infinity if kind is not Prod else None, scope)
    return kind.of(_read_range(kind, body, limits[:-1], inner), new, *ends)


def _read_derivative(source: sympy.Derivative, scope: Scope) -> Expr:
    *earlier, (old, order) = source.variable_count
    if not isinstance(old, Symbol) or not order.is_Integer or order > 20:
        raise Rejected(f"{source} is not a derivative of fixed order with respect to a symbol")
    if old.is_integer:
        raise Rejected(f"{old} is a whole number, so there is no derivative with respect to it")
    earlier += [(old, order - 1)] if order > 1 else []
    body = sympy.Derivative(source.expr, *earlier) if earlier else source.expr
    new, inner = _bind(old, REAL, body, scope)
    return Slope.of(parted(read_term(body, inner), new), new, read_term(old, scope))


def _read_limit(source: sympy.Limit, scope: Scope) -> Expr:
    body, old, point, direction = source.args
    infinite = point in (S.Infinity, -S.Infinity)
    side = S.NegativeOne if infinite else S({"+": 1, "-": -1, "+-": 0}[str(direction)])
    if old.is_integer and not infinite:
        raise Rejected(f"{old} is a whole number, so it cannot tend to {point}")
    new, inner = _bind(old, old, body, scope, S.NegativeOne if point == 0 and side <= 0 else point)
    term = read_term(body, inner)
    if point == -S.Infinity:
        term = put(term, {new: -new})
    return Lim.of(term, new, S.Infinity if infinite else read_term(point, scope), side)


def _end(end: Expr, infinity: Expr | None, scope: Scope) -> Expr:
    return end if end == infinity else read_term(end, scope)


def _bind(old: Symbol, like: Symbol, body: Basic, scope: Scope, *ends: Expr) -> tuple[Symbol, Scope]:
    """A bound variable takes its properties from its range alone, whatever it was declared to be."""
    check_names([old, *body.free_symbols])
    _check_range(old, *ends)
    new = fresh(like, *scope.values())
    return new, {**scope, new: new, old: new}  # `new: new` keeps the name taken if `old` is bound again


def _check_range(variable: Symbol, *ends: Expr) -> None:
    for end in ends:
        if (variable.is_nonnegative and end.is_extended_negative) or (
            variable.is_nonpositive and end.is_extended_positive
        ):
            raise Rejected(MISDECLARED.format(variable))


def check_names(things: Iterable[Any]) -> None:
    seen: dict[str, Any] = {}
    for thing in things:
        if seen.setdefault(thing.name, thing) != thing:
            raise NameClash(
                f"two different symbols or functions are named {thing.name}: their assumptions or notations "
                "differ. Define it once, or import it, and use that one everywhere"
            )


def real_symbol(symbol: Symbol) -> Symbol:
    if symbol.is_real is False or isinstance(symbol, Local | Slot):
        raise Rejected(f"{symbol} is declared not to be real")
    return symbol if symbol.is_real else Symbol(symbol.name, real=True)


@cache
def real_function(function: Any) -> Any:
    if function(REAL).is_real is False:
        raise Rejected(f"{function} is declared not to be real")
    return function if function(REAL).is_real else Function(function.__name__, real=True)
