"""Solve one equation exactly: for a symbol, or for a function by its definition, ODE or recurrence."""

from contextlib import suppress
from typing import Any, NamedTuple

from sympy import (
    Add,
    Basic,
    Derivative,
    Expr,
    Integral,
    Lambda,
    Mul,
    Piecewise,
    Pow,
    Product,
    S,
    Subs,
    Sum,
    Symbol,
    Tuple,
    exp,
    log,
    oo,
)
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.syntax import rebuild, substitute
from symbolic_pensions.witness.bounds.algebra import closed_form
from symbolic_pensions.witness.bounds.cover import NO_VARIABLES
from symbolic_pensions.witness.bounds.intervals import Span
from symbolic_pensions.witness.bounds.reduction import reduced
from symbolic_pensions.witness.bounds.signs import POSITIVE, signs
from symbolic_pensions.witness.bounds.terms import IntegralNode, Unknown, free
from symbolic_pensions.witness.bounds.translation import Scope, formula_of
from symbolic_pensions.witness.clauses import Range, bound_variable, is_algebraic
from symbolic_pensions.witness.sizes import put, require_moderate

_NOW, _NEXT = Symbol("′now", real=True), Symbol("′next", real=True)


class Solution(NamedTuple):
    """A function that meets an equation, and the range of arguments that the equation speaks of."""

    function: Lambda
    lower: Expr
    upper: Expr

    def at(self, argument: Expr) -> Expr:
        """The function's value. Its variable is looked up, as sympy renames that of the identity."""
        return put(self.function.expr, {self.function.variables[0]: argument})


def isolate(gap: Expr, unknown: Symbol) -> Expr | None:
    """A value of `unknown` that makes `gap` zero, if it enters linearly or only once."""
    if unknown not in gap.free_symbols:
        return None
    value = _invert(gap, S.Zero, unknown)
    return _invert(gap.as_numer_denom()[0], S.Zero, unknown) if value is None else value


def _invert(expr: Expr, target: Expr, unknown: Symbol) -> Expr | None:
    if line := _linear(expr, unknown):
        slope, rest = line
        value = ((target - rest) / slope).replace(Piecewise, _without_a_last_pole)
        return None if value.has(S.ComplexInfinity, S.NaN, S.ImaginaryUnit) else value
    containing = [arg for arg in expr.args if unknown in arg.free_symbols]
    if len(containing) != 1:
        return None
    (inner,) = containing
    others = [arg for arg in expr.args if arg is not inner]
    if isinstance(expr, Add):
        target -= Add(*others)
    elif isinstance(expr, Mul):
        target /= Mul(*others)
    elif isinstance(expr, exp | log):
        target = log(target) if isinstance(expr, exp) else exp(target)
    elif isinstance(expr, Pow):
        target = _root(target, expr.exp) if inner is expr.base else log(target) / log(expr.base)
    else:
        return None
    return _invert(inner, target, unknown)


def _without_a_last_pole(*cases: Tuple) -> Expr:
    """sympy writes 1/f piece by piece. Where f is 0 there should be no piece."""
    return Piecewise(*cases[: -1 if cases[-1][0] is S.ComplexInfinity else None])


def _root(power: Expr, exponent: Expr) -> Expr:
    """The base for which base^exponent is `power`. It has no value if `power` is negative."""
    require_moderate(Pow(power, 1 / exponent, evaluate=False), {})
    root = power ** (1 / exponent)
    return root if exponent == -1 or power.is_nonnegative else Piecewise((root, power >= 0))


def _linear(expr: Expr, unknown: Symbol) -> tuple[Expr, Expr] | None:
    """(slope, rest) such that `expr` is slope * unknown + rest."""
    if unknown not in expr.free_symbols:
        return S.Zero, expr
    if expr == unknown:
        return S.One, S.Zero
    if isinstance(expr, Add):
        lines = [line for arg in expr.args if (line := _linear(arg, unknown))]
        if len(lines) < len(expr.args):
            return None
        return Add(*(slope for slope, _ in lines)), Add(*(rest for _, rest in lines))
    containing = [arg for arg in expr.args if unknown in arg.free_symbols]
    if len(containing) != 1 or not isinstance(expr, Mul | Integral | Sum | Derivative | Subs):
        return None
    if not isinstance(expr, Mul) and containing[0] is not expr.args[0]:
        return None
    line = _linear(containing[0], unknown)
    if line is None:
        return None
    slope, rest = (
        part if part == 0 else rebuild(expr, [part if arg is containing[0] else arg for arg in expr.args])
        for part in line
    )
    return slope, rest


def definition(gap: Expr, function: Any, ranges: tuple[Range, ...]) -> Solution | None:
    """`function`, where the equation applies it to one set of arguments and can be solved for that value."""
    applications = _applications(gap, function)
    if len(applications) != 1 or len(applications[0].args) != len(ranges):
        return None
    (applied,) = applications
    masked = _masked(gap, {applied: _NOW})
    value = None if masked.has(function) else isolate(masked, _NOW)
    if value is None:
        return None
    variables = [span.variable for span in ranges]
    arguments = tuple(Symbol(name, real=True) for name in ("x′", "y′", "z′")[: len(ranges)])
    inverse = {}
    for given, argument in zip(applied.args, arguments, strict=True):
        present = [variable for variable in variables if variable in given.free_symbols]
        if len(present) != 1 or present[0] in inverse or not _linear(given, present[0]):
            return None
        inverse[present[0]] = isolate(given - argument, present[0])
    first = ranges[0]
    ends = [substitute(applied.args[0], {first.variable: end}) for end in (first.lower, first.upper)]
    slope = applied.args[0].diff(first.variable)
    ends = ends if slope.is_positive else ends[::-1] if slope.is_negative else [-oo, oo]
    return Solution(Lambda(arguments, substitute(value, inverse)), *ends)


def fixed_values(gap: Expr, function: Any, ranges: tuple[Range, ...]) -> list[Expr]:
    """The values of `function` that do not vary over the ranges, as l(x) in l(x + s) = (1 - s*q)*l(x)."""
    outside = gap.free_symbols - {span.variable for span in ranges}
    return [applied for applied in _applications(gap, function) if applied.free_symbols <= outside]


def first_order_solution(gap: Expr, function: Any, span: Range, start: Expr) -> Solution | None:
    """`function`, where the equation is a linear first-order ODE or recurrence. It starts at `start`."""
    gap = gap.replace(lambda e: isinstance(e, Derivative) and e.has(function), lambda e: e.doit(deep=False))
    t = span.variable
    if function(t) in gap.atoms(AppliedUndef) and not gap.has(function(t - 1)):
        gap = _masked(gap, {function(origin_of(span)): start})  # the equation may use its own first value
    applications = _applications(gap, function)
    if any(len(applied.args) != 1 or (applied.args[0] - t).has(t) for applied in applications):
        return None
    if applications == [function(t)]:
        now, following = function(t), Derivative(function(t), t)
    elif len(applications) == 2 and t.is_integer:
        now, following = applications
        if now.args[0] - following.args[0] == 1:
            now, following = following, now
        if following.args[0] - now.args[0] != 1:
            return None
    else:
        return None
    masked = _masked(gap, {following: _NEXT, now: _NOW})
    rate = None if masked.has(function) else isolate(masked, _NEXT)
    line = None if rate is None else _linear(rate, _NOW)
    if line is None:
        return None
    if isinstance(following, Derivative):
        return _solve_ode(*line, span, start)
    shift = now.args[0] - t
    growth, inflow = (substitute(part, {t: t - shift}) for part in line)
    return _solve_recurrence(growth, inflow, Range(t, span.lower + shift, span.upper + shift), start)


def _solve_ode(force: Expr, inflow: Expr, span: Range, start: Expr) -> Solution:
    """F' = force F + inflow."""
    t, origin = span.variable, origin_of(span)
    x, s, u = Symbol("x′", real=True), *(bound_variable(t, depth, whole=False) for depth in (1, 2))

    def growth(since: Expr) -> Expr:
        return exp(_integral(substitute(force, {t: u}), u, since, x))

    accumulated = _integral(substitute(inflow, {t: s}) * growth(s), s, origin, x) if inflow != 0 else 0
    return Solution(Lambda(x, start * growth(origin) + accumulated), span.lower, span.upper)


def _integral(body: Expr, variable: Symbol, lower: Expr, upper: Expr) -> Expr:
    if not body.has(variable):
        return body * (upper - lower)
    box, term = NO_VARIABLES, Scope()
    for symbol in sorted(body.free_symbols, key=str):
        box = box.where(symbol, Span(S.Zero, oo, is_open=True)) if symbol.is_positive else box
    with suppress(Unknown):
        if is_algebraic(body):
            # A force with a symbol in it is taken not to be 0. If it is, the formula has no value.
            total = IntegralNode(reduced(term(body), box), variable, term(lower), term(upper))
            value = closed_form(total, lambda force: POSITIVE if free(force) else signs(force, box))
            if value is not None:
                return formula_of(value)
    return _binder(Integral, body, variable, lower, upper)


def _solve_recurrence(factor: Expr, inflow: Expr, span: Range, start: Expr) -> Solution:
    """F(k + 1) = factor F(k) + inflow."""
    k, origin = span.variable, origin_of(span)
    x, j, i = Symbol("x′", real=True), *(bound_variable(k, depth, whole=True) for depth in (1, 2))

    def growth(since: Expr) -> Expr:
        if not factor.has(k):
            return factor ** (x - since)
        return _binder(Product, substitute(factor, {k: i}), i, since, x - 1)

    accumulated = _binder(Sum, substitute(inflow, {k: j}) * growth(j + 1), j, origin, x - 1)
    value = start * growth(origin) + (accumulated if inflow != 0 else 0)
    return Solution(Lambda(x, value), span.lower, span.upper + 1)


def origin_of(span: Range) -> Expr:
    """Where a solution on this range takes its first value."""
    return S.Zero if span.lower.is_infinite else span.lower


def _binder(kind: type, body: Expr, *limits: Expr) -> Expr:
    return rebuild(kind(1, limits), [body, Tuple(*limits)])  # as written: no folding of Piecewise


def _applications(expr: Expr, function: Any) -> list[Expr]:
    return sorted((applied for applied in expr.atoms(AppliedUndef) if applied.func == function), key=str)


def _masked(expr: Basic, masks: dict[Basic, Symbol]) -> Basic:
    """Put symbols for values of a function, but not under a binder, where they are not single values."""
    if expr in masks:
        return masks[expr]
    if isinstance(expr, Add | Mul | Pow | exp | log):
        return expr.func(*(_masked(arg, masks) for arg in expr.args))
    return expr
