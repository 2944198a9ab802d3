"""What terms and formulas mean, in plain floats. It shares no calculation with the kernel.

It reads the kernel's terms, and the sympy expressions that they come from. Quadrature breaks at each multiple
of 1/2, where the samples have their kinks and poles. A point gives, by name, a number for each symbol and a
Hinged for each function that may break.
"""

import math
from contextvars import ContextVar
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

import sympy
from numpy.polynomial.legendre import leggauss
from sympy import Abs, Add, Mul, Pow, exp, log
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel import terms, values
from symbolic_pensions.kernel.breaks import SMOOTH, graded
from symbolic_pensions.kernel.integration import OMEGA

FAR = 70  # stands for an infinite end: the samples decay at least like exp(-x/2)
VERY_FAR = 1e8
LATE = 400  # stands for it beside a life table, whose decay must not be lost to underflow
NUDGE = ContextVar("how far a break may have moved from a multiple of 1/2", default=0)
NODES = [(float(node + 1) / 2, float(weight) / 2) for node, weight in zip(*leggauss(6), strict=True)]
WAVES = {"f": (2, 1, 0.3), "g": (0.2, 0.7, 1)}  # level + sin(frequency * x + phase)
RANGES = {sympy.Integral: terms.Area, sympy.Sum: terms.Total, sympy.Product: terms.Prod}


class Undefined(ArithmeticError):
    pass


class Hinge(NamedTuple):
    """size * (knot - x)^degree below the knot, and 0 above it. Degree 0 is a jump, and 1 a kink."""

    knot: float
    degree: int
    size: float
    at_knot: float = 0  # a function may have any value where it jumps

    def derivative(self, order, x):
        if abs(x - self.knot) < 1e-12:
            return self.at_knot if order == self.degree == 0 else 0
        if x > self.knot or order > self.degree:
            return 0
        factor = (-1) ** order * math.perm(self.degree, order)
        return self.size * factor * (self.knot - x) ** (self.degree - order)


class Hinged(NamedTuple):
    """A sum of hinges, and of tail * exp(-x/4). At a break, a derivative is the limit from the right."""

    hinges: tuple[Hinge, ...]
    tail: float = 0

    def derivative(self, order, x):
        smooth = self.tail and self.tail * (-1 / 4) ** order * math.exp(-x / 4)
        return smooth + sum(hinge.derivative(order, x) for hinge in self.hinges)

    def grade(self, x):
        here = (hinge.degree - 1 for hinge in self.hinges if hinge.size and abs(x - hinge.knot) < 1e-12)
        return min(here, default=int(SMOOTH))


def value(term, point):
    try:
        return _compiled(term)({key.name: number for key, number in {OMEGA: FAR, **point}.items()})
    except OverflowError as error:
        raise Undefined(term) from error


def defined(term, point):
    try:
        value(term, point)
    except Undefined:
        return False
    return True


def close(first, second, tolerance=1e-6):
    return math.isclose(first, second, rel_tol=tolerance, abs_tol=tolerance)


def holds(formula, point):
    """It makes sense and is true, within rounding."""
    return defined(formula, point) and value(formula, point)


def slopes(term, variable, point, step=1e-4):
    """The derivatives from the left and from the right. They are huge at a jump."""

    def at(shift):
        return _nudged(lambda z: value(term, {**point, variable: z}), point[variable], shift)

    return [(4 * at(h) - at(2 * h) - 3 * at(0)) / (2 * h) for h in (-step, step)]


def _nudged(body, at, shift):
    token = NUDGE.set(shift)
    try:
        return body(at + shift)
    finally:
        NUDGE.reset(token)


def _wave(name, order, argument):
    level, frequency, phase = WAVES[name]
    return level * (not order) + frequency**order * math.sin(
        frequency * argument + phase + order * math.pi / 2
    )


def _power(base, exponent, whole):
    base = 0 if abs(base) < 1e-13 and not (whole and exponent >= 0) else base
    if (base < 0 and not whole) or (base == 0 and (exponent < 0 if whole else exponent <= 0)):
        raise Undefined
    return base**exponent


def _log(argument):
    if argument < 1e-13:
        raise Undefined
    return math.log(argument)


def _grid(lower, upper, step):
    inner = range(math.floor(lower / step) + 1, math.ceil(upper / step))
    return [lower, *(n * step for n in inner), upper]


def _over(kind, body, lower, upper):
    upper = max(lower, 0) + FAR if upper == math.inf else upper
    if kind is not terms.Area:
        if upper < lower - 1:
            raise Undefined
        values = map(body, range(round(lower), round(upper) + 1))
        return math.fsum(values) if kind is terms.Total else math.prod(values)
    if upper < lower:
        return -_over(kind, body, upper, lower)
    breaks = _grid(lower, upper, 0.5)
    if nudge := NUDGE.get():
        moved = (round(2 * edge) / 2 + shift for edge in breaks for shift in (-nudge, nudge))
        breaks = sorted({*breaks, *(edge for edge in moved if lower < edge < upper)})
    for edge in breaks:  # to meet any pole
        body(edge)
    return math.fsum(
        (v - u) * weight * body(u + (v - u) * at) for u, v in pairwise(breaks) for at, weight in NODES
    )


def _primitive(body, at, whole):
    """A sum from 0 skips what is undefined. An integral starts beyond the poles, if it has any."""

    def value_or(default, z):
        try:
            return body(z)
        except Undefined:
            return default

    if whole:
        at = round(at)
        return math.copysign(1, at) * math.fsum(value_or(0, z) for z in range(min(at, 0), max(at, 0)))
    clear = all(value_or(None, z) is not None for z in range(-3, 4))
    return _over(terms.Area, body, 0 if clear else math.copysign(20, at), at)


def _far(body):
    """Where the body is as good as at infinity."""
    return LATE if any(applied.name.startswith("l") for applied in body.atoms(AppliedUndef)) else VERY_FAR


def _limit(body, at, side, far):
    if at == math.inf:
        near = [body(far), body(far + 1)]
    else:
        steps = [1e-4 * sign for sign in ([side] if side else [1, -1])]
        near = [
            2 * _nudged(body, at, step / factor) - _nudged(body, at, 2 * step / factor)
            for step in steps
            for factor in (1, 2)
        ]
    if not all(close(near[0], other, 1e-5) for other in near):
        raise Undefined
    return near[0]


def _slope(body, at, step=1e-3):
    return (8 * (body(at + step) - body(at - step)) - body(at + 2 * step) + body(at - 2 * step)) / (12 * step)


def _every(body, lower, upper, whole):
    lower = min(upper, 0) - 5 if lower == -math.inf else lower
    upper = max(lower, 0) + 5 if upper == math.inf else upper
    points = range(math.ceil(lower), math.floor(upper) + 1) if whole else _grid(lower, upper, 0.25)
    return lower > upper or all(map(body, points))


def _sign(gap, tolerance):
    return 0 if abs(gap) < tolerance else math.copysign(1, gap)


def _binding(body, variable, ends, combine):
    body, ends = _compiled(body), [_compiled(end) for end in ends]
    return lambda point: combine(lambda z: body({**point, variable.name: z}), *(end(point) for end in ends))


def _binder(term):
    whole = term.slot.whole
    far = FAR if term.body.has(terms.Area, terms.Total) else _far(term.body)
    combine = {
        terms.Primitive: lambda body, at: _primitive(body, at, whole),
        terms.Lim: lambda body, at, side: _limit(body, at, side, far),
        terms.Every: lambda body, *ends: _every(body, *ends, whole),
        terms.Around: lambda body, at: all(body(at + step) for step in (-1e-3, 0, 1e-3)),
        terms.Near: lambda body, at: all(body(at + step) for step in (-1e-3, 0, 1e-3)),
    }.get(type(term), lambda body, *ends: _over(type(term), body, *ends))
    return _binding(term.body, term.slot, term.ends, combine)


def _has_value(compiled, point):
    try:
        compiled(point)
    except (Undefined, OverflowError):
        return False
    return True


def _formula(term):
    if isinstance(term, terms.Convergent):
        whole, far = term.args[0], _far(term.args[0])
        return _binding(whole.body, whole.slot, (), lambda body: far * abs(body(far)) < 1e-2)
    if isinstance(term, terms.HasLimit):
        return partial(_has_value, _compiled(term.args[0]))
    if isinstance(term, terms.Tends) and term.args[1] == sympy.oo:
        limit = term.args[0]
        return _binding(
            limit.body,
            limit.slot,
            limit.ends,
            lambda body, at, side: all(
                body(VERY_FAR if at == math.inf else at + sign * 1e-6) > 1e3
                for sign in ([side] if side else [1, -1])
            ),
        )
    parts = [_compiled(part) for part in term.args]
    if isinstance(term, terms.Tends | terms.Equal) and term.has(terms.Lim):
        return lambda point: close(parts[0](point), parts[1](point), 1e-4)
    if isinstance(term, terms.Relation):

        def relation(point):
            lhs, rhs = parts[0](point), parts[1](point)
            tolerance = (1e-8 if term.has(terms.Area) else 1e-12) * (1 + abs(rhs))
            return _sign(lhs - rhs, tolerance) in term.signs

        return relation
    if isinstance(term, terms.Given):
        return lambda point: not parts[0](point) or parts[1](point)
    return lambda point: (all if isinstance(term, terms.All) else any)(part(point) for part in parts)


@cache
def _compiled(term):
    if term.is_Symbol:
        return lambda point: point[term.name]
    if term in (sympy.true, sympy.false) or (not term.args and not isinstance(term, terms.Formula)):
        constant = bool(term) if term in (sympy.true, sympy.false) else float(term)
        return lambda point: constant
    if isinstance(term, terms.Binder):
        return _binder(term)
    if isinstance(term, terms.Formula):
        return _formula(term)
    if type(term) in RANGES:
        *inner, (variable, *ends) = term.limits
        body = sympy.Expr.__new__(type(term), term.function, *inner) if inner else term.function
        return _binding(body, variable, ends, lambda body, *ends: _over(RANGES[type(term)], body, *ends))
    if isinstance(term, sympy.Derivative):
        (variable,) = term.variables
        return _binding(term.expr, variable, (variable,), _slope)
    if isinstance(term, sympy.Piecewise):
        pieces = [(_compiled(piece), _compiled(test)) for piece, test in term.args]
        return lambda point: next(piece(point) for piece, test in pieces if test(point))
    if isinstance(term, Mul) and len(rates := [part for part in term.args if isinstance(part, exp)]) > 1:
        together = exp(Add(*(part.exp for part in rates)), evaluate=False)  # as one alone may overflow
        return _compiled(Mul(together, *(part for part in term.args if part not in rates), evaluate=False))
    parts = [_compiled(part) for part in term.args]
    if isinstance(term, terms.Branch):
        return lambda point: parts[1 if parts[0](point) else 2](point)
    if isinstance(term, AppliedUndef):
        return _application(term, *parts)
    operation = _operation(term)
    return lambda point: operation(*[part(point) for part in parts])


def _application(term, argument):
    if function := graded(term):
        return lambda point: point[function.name].grade(argument(point))
    function, (order,) = values.lineage(term)
    if function.name in WAVES:
        return lambda point: _wave(function.name, order, argument(point))
    return lambda point: point[function.name].derivative(order, argument(point))


def _operation(term):
    if isinstance(term, Pow):
        whole = term.exp.is_integer or values.is_whole(term.exp)
        return lambda base, exponent: _power(base, exponent, whole)
    return {
        Add: lambda *parts: math.fsum(parts),
        Mul: lambda *parts: math.prod(parts),
        exp: math.exp,
        log: _log,
        Abs: abs,
        values.Abs: abs,
        sympy.re: lambda u: u,
        values.Floor: lambda u: math.floor(u + 1e-12),
        sympy.floor: lambda u: math.floor(u + 1e-12),
        sympy.ceiling: lambda u: math.ceil(u - 1e-12),
        sympy.sign: lambda u: _sign(u, 1e-12),
        sympy.Heaviside: lambda u, at_zero: at_zero if u == 0 else float(u > 0),
        sympy.Max: max,
        sympy.Min: min,
        sympy.StrictGreaterThan: lambda u, v: u > v,
        sympy.GreaterThan: lambda u, v: u >= v,
        sympy.StrictLessThan: lambda u, v: u < v,
        sympy.LessThan: lambda u, v: u <= v,
        sympy.And: lambda *parts: all(parts),
        sympy.Or: lambda *parts: any(parts),
    }[type(term)]
