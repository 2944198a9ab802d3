"""The one translation from a user's sympy expression to the kernel's terms.

Only the forms in TERMS and FORMULAS are read, each with its number of arguments. Nothing is substituted or
evaluated in the user's expression: a bound variable, the parameter of a quantity and a function that a Lambda
stands for all get their meaning from the Scope.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial, reduce
from typing import Any, NamedTuple

import sympy
from sympy import Add, Basic, Expr, Mul, Pow, Rational, S, Symbol, Tuple, exp, log
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import ITE, BooleanFalse, BooleanTrue

from symbolic_pensions.kernel.breaks import SMOOTH, grade, may_break
from symbolic_pensions.kernel.calculus import Slope, evaluated, held
from symbolic_pensions.kernel.deadline import seconds_left
from symbolic_pensions.kernel.declarations import NameClash, declared_function, declared_variable
from symbolic_pensions.kernel.kinks import parted
from symbolic_pensions.kernel.shifts import shifted
from symbolic_pensions.kernel.syntax import Converges, Defined, Forall, Named, NamedFact, SmoothAt, remembered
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
    Formula,
    Greater,
    Lim,
    Near,
    Prod,
    Some,
    Tends,
    Total,
    Unequal,
    negation,
)
from symbolic_pensions.kernel.values import (
    MOST_BITS,
    TOO_LARGE,
    Abs,
    Applied,
    Floor,
    Local,
    Rejected,
    is_infinite,
    is_whole,
    require,
    signs,
)

HIGHEST_ORDER = 20
NOT_A_SYMBOL = "is not a symbol, so it cannot be a bound variable"
MISDECLARED = (
    "{0} is declared with a sign that its range does not keep, and sympy may have simplified the formula "
    "by it: declare {0} without a sign"
)


@dataclass(frozen=True)
class Scope:
    """What the bound symbols and functions stand for. The free ones that are met are noted in `free`."""

    bound: Mapping[Any, Any] = field(default_factory=dict)
    free: set[Any] = field(default_factory=set)
    kinds: Mapping[Any, Any] = field(default_factory=dict)  # functions to be read as of a wider kind
    depth: int = 0

    def letting(self, values: Mapping[Any, Any]) -> "Scope":
        return replace(self, bound={**self.bound, **values})

    def opening(self, old: Basic | None, whole: bool, *ends: Expr) -> tuple[Local, "Scope"]:
        """A bound variable takes its properties from its range alone, whatever it was declared to be."""
        new = Local(f"bound {self.depth}", whole)
        allowed = signs(new if old is None else _variable(old))
        for end in ends:
            sign = frozenset({1 if end is S.Infinity else -1}) if is_infinite(end) else signs(evaluated(end))
            if sign in ({-1}, {1}) and not sign <= allowed:
                raise Rejected(MISDECLARED.format(old))
        return new, replace(self.letting({old: new}), depth=self.depth + 1)


class Closure(NamedTuple):
    """A Lambda, with the scope in which it was written."""

    function: sympy.Lambda
    scope: Scope

    def at(self, points: list[Expr], depth: int) -> Expr:
        variables, body = self.function.args
        require(len(variables) == len(points), "a Lambda has the wrong number of arguments")
        values = {_symbol(variable): point for variable, point in zip(variables, points, strict=True)}
        return read_term(body, replace(self.scope.letting(values), depth=depth))


def read(sources: Iterable[Basic], kinds: tuple[tuple[Any, Any], ...] = ()) -> list[Formula]:
    """The formulas of one problem, in which a name has one meaning."""
    readings, meanings = [_read(source, kinds) for source in sources], dict[tuple[bool, str], Any]()
    for thing in (thing for _, free in readings for thing in free):
        if meanings.setdefault((isinstance(thing, Symbol), thing.name), thing) != thing:
            raise NameClash(thing.name)
    return [formula for formula, _ in readings]


@remembered
def _read(source: Basic, kinds: tuple[tuple[Any, Any], ...]) -> tuple[Formula, set[Any]]:
    scope = Scope(kinds=dict(kinds))
    return read_formula(source, scope), scope.free


def read_formula(source: Basic, scope: Scope) -> Formula:
    formula: Formula = _translated(source, scope, FORMULAS)
    return formula


def read_term(source: Basic, scope: Scope) -> Expr:
    return _translated(source, scope, TERMS)


def _translated(source: Basic, scope: Scope, forms: Mapping[type, tuple[int | None, Any]]) -> Any:
    seconds_left()
    form = next((forms[kind] for kind in type(source).__mro__ if kind in forms), None)
    if form is None or form[0] not in (None, len(source.args)):
        what = type(source).__name__ if getattr(source, "args", None) or form else source
        how = " with these arguments" if form else " as a relation" if forms is FORMULAS else ""
        raise Rejected(f"the prover does not support {what}{how}")
    return form[1](source, scope)


def _symbol(source: Basic) -> Symbol:
    if not isinstance(source, Symbol):
        raise Rejected(f"{source} {NOT_A_SYMBOL}")
    return source


def _variable(source: Basic) -> Any:
    return declared_variable(_symbol(source))


def _range(limits: Basic, length: int = 3) -> tuple[Any, ...]:
    require(isinstance(limits, Tuple) and len(limits) == length, "a range needs a lower and an upper limit")
    return tuple(limits.args)


def _end(end: Expr, infinity: Expr | None, scope: Scope) -> Expr:
    return end if end is infinity else read_term(end, scope)


def _decimal(source: sympy.Float, scope: Scope) -> Rational:
    _, _, exponent, bits = source._mpf_
    require(abs(exponent) + bits <= MOST_BITS, TOO_LARGE)
    return Rational(str(source))


def _name(source: Symbol, scope: Scope) -> Expr:
    if source in scope.bound:
        return scope.bound[source]
    if any(isinstance(other, Symbol) and other.name == source.name for other in scope.bound):
        raise NameClash(source.name)
    scope.free.add(source)
    return declared_variable(source)


def _application(source: AppliedUndef, scope: Scope) -> Expr:
    function, points = source.func, [read_term(arg, scope) for arg in source.args]
    if function in scope.bound:
        return scope.bound[function].at(points, scope.depth)
    scope.free.add(function)
    value = declared_function(function, scope.kinds.get(function))(*points)
    if not points or (may_break(value) and len(points) > 1):
        raise Rejected(f"{function} must have one argument here")
    return value


def _named(reader: Callable[[Basic, Scope], Any], source: Named, scope: Scope) -> Any:
    """The body sees its parameters, and nothing else that is bound around it."""
    require(len(source.args) == len(source.parameters), "a quantity has the wrong number of arguments")
    values = {
        parameter: read_term(arg, scope) if isinstance(parameter, Symbol) else _closure(arg, scope)
        for parameter, arg in zip(source.parameters, source.args, strict=True)
    }
    return reader(source.body, replace(scope, bound=values))


def _closure(source: Basic, scope: Scope) -> Closure:
    require(isinstance(source, sympy.Lambda), "a function can be replaced only by a Lambda")
    return Closure(source, scope)


def _total(kind: Any, source: Basic, scope: Scope, count: int | None = None) -> Expr:
    """With its first `count` ranges, of which the last is the outermost."""
    body, *ranges = source.args[: None if count is None else count + 1]
    if not ranges:
        return read_term(body, scope)
    old, lower, upper = _range(ranges[-1])
    ends = read_term(lower, scope), _end(upper, S.Infinity if kind is not Prod else None, scope)
    if kind is Area and _variable(old).whole:
        raise Rejected(f"{old} is declared to be whole, so it cannot be a variable of integration")
    if kind is not Area and 0 not in _variable(old).signs and S.Zero in map(evaluated, ends):
        raise Rejected(MISDECLARED.format(old))
    new, inner = scope.opening(old, kind is not Area, *ends)
    return kind.of(_total(kind, source, inner, len(ranges) - 1), new, *ends)


def _derivative(source: sympy.Derivative, scope: Scope) -> Expr:
    variables: list[Symbol] = []
    for old, order in (_range(pair, 2) for pair in source.args[1:]):
        if not isinstance(old, Symbol) or not order.is_Integer or not 0 <= order.p <= HIGHEST_ORDER:
            raise Rejected(f"{source} is not a derivative of fixed order with respect to a symbol")
        if _variable(old).whole:
            raise Rejected(f"{old} is a whole number, so there is no derivative with respect to it")
        variables += [old] * order.p
    return _slope(source.args[0], variables, scope)


def _slope(body: Expr, variables: list[Symbol], scope: Scope) -> Expr:
    if not variables:
        return read_term(body, scope)
    new, inner = scope.opening(variables[-1], False)
    function = shifted(parted(_slope(body, variables[:-1], inner), new), new)
    return Slope.of(function, new, read_term(variables[-1], scope))


def _substitution(source: sympy.Subs, scope: Scope) -> Expr:
    """sympy writes one Subs inside another as a single one, with the inner variable first."""
    body, variables, points = source.args
    require(len(variables) == len(points), "a Subs needs a point for each variable")
    if len(set(points)) < len(points) and source.has(sympy.Derivative):
        raise Rejected(f"sympy confuses the variables of {source}, as they get the same value")
    for old, point in reversed(list(zip(variables, points, strict=True))):
        scope = scope.letting({_symbol(old): read_term(point, scope)})
    return read_term(body, scope)


def _limit(source: sympy.Limit, scope: Scope, negated: bool = False) -> Expr:
    body, old, point, direction = source.args
    sides, whole = {"+": S.One, "-": S.NegativeOne, "+-": S.Zero}, _variable(old).whole
    require(str(direction) in sides, "a limit has no such side")
    if whole and not is_infinite(point):
        raise Rejected(f"{old} is a whole number, so it cannot tend to {point}")
    side = S.NegativeOne if is_infinite(point) else sides[str(direction)]
    end = point if is_infinite(point) else read_term(point, scope)
    new, inner = scope.opening(old, whole, S.NegativeOne if end is S.Zero and side <= 0 else end)
    term = read_term(body, inner.letting({old: -new}) if point is S.NegativeInfinity else inner)
    return Lim.of(_minus(term) if negated else term, new, S.Infinity if is_infinite(point) else end, side)


def _piecewise(source: sympy.Piecewise, scope: Scope) -> Expr:
    *pieces, (otherwise, always) = (_range(piece, 2) for piece in source.args)
    if always is not S.true:
        raise Rejected(f"{source} needs a last piece whose condition is True")
    value = read_term(otherwise, scope)
    for piece, condition in reversed(pieces):
        value = Branch(read_formula(condition, scope), read_term(piece, scope), value)
    return value


def _of_terms(build: Callable[..., Any]) -> Callable[[Basic, Scope], Any]:
    return lambda source, scope: build(*(read_term(arg, scope) for arg in source.args))


def _of_formulas(build: Callable[..., Any]) -> Callable[[Basic, Scope], Any]:
    return lambda source, scope: build(*(read_formula(arg, scope) for arg in source.args))


def _minus(term: Expr) -> Expr:
    return held(Mul, S.NegativeOne, term)


def _less(a: Expr, b: Expr) -> Expr:
    return held(Add, a, _minus(b))


def _over(a: Expr, b: Expr) -> Expr:
    return held(Mul, a, held(Pow, b, S.NegativeOne))


def _logarithm(*terms: Expr) -> Expr:
    require(len(terms) in (1, 2), "a logarithm has the wrong number of arguments")
    return reduce(_over, (held(log, term) for term in terms))


def _extreme(side: int, a: Expr, b: Expr) -> Expr:
    if is_whole(evaluated(a)) and is_whole(evaluated(b)):
        return Branch(AtLeast(a, b), *(a, b)[::side])
    return held(Mul, S.Half, held(Add, a, b, held(Mul, S(side), held(Abs, _less(a, b)))))


def _step(term: Expr, at_zero: Expr, below: Expr = S.Zero) -> Expr:
    return Branch(Greater(term), S.One, Branch(Greater(S.Zero, term), below, at_zero))


def _factorial(n: Expr) -> Expr:
    j = Local("factor", whole=True)
    return Prod.of(j, j, S.One, n)


def _binomial(n: Expr, k: Expr) -> Expr:
    """n(n - 1)...(n - k + 1)/k!, and 0 for k < 0."""
    j = Local("factor", whole=True)
    general = Prod.of(_over(_less(held(Add, n, S.One), j), j), j, S.One, k)
    if is_whole(evaluated(n)):
        usual = _over(_factorial(n), held(Mul, _factorial(k), _factorial(_less(n, k))))
        general = Branch(AtLeast(n, k), usual, Branch(AtLeast(n), S.Zero, general))
    return Branch(AtLeast(k), general, held(Mul, S.Zero, n))


def _equation(source: Basic, scope: Scope) -> Formula:
    lhs, rhs = source.args[::-1] if is_infinite(source.args[0]) else source.args
    if isinstance(lhs, sympy.Limit) and len(lhs.args) == 4 and is_infinite(rhs):
        return Tends(_limit(lhs, scope, negated=rhs is S.NegativeInfinity), S.Infinity)
    return Equal(read_term(lhs, scope), read_term(rhs, scope))


def _forall(source: Forall, scope: Scope) -> Formula:
    old, lower, upper = _range(source.args[1])
    ends = _end(lower, S.NegativeInfinity, scope), _end(upper, S.Infinity, scope)
    new, inner = scope.opening(old, _variable(old).whole, *ends)
    return Every.of(read_formula(source.args[0], inner), new, *ends)


def _converges(source: Converges, scope: Scope) -> Formula:
    require(len(source.args) in (1, 2), "converges has the wrong number of arguments")
    if len(source.args) == 2:
        old, point = _range(source.args[1], 2)
        new, inner = scope.opening(old, False)
        return Near.of(_converges(Converges(source.args[0]), inner), new, read_term(point, scope))
    total = read_term(source.args[0], scope)
    if not isinstance(total, Area | Total) or total.ends[1] is not S.Infinity:
        raise Rejected(f"{source} is not about an integral or sum that runs to infinity")
    return Convergent(total)


def _smooth_at(source: SmoothAt, scope: Scope) -> Formula:
    new, inner = scope.opening(None, False)
    value = _closure(source.args[0], scope).at([new], inner.depth)
    require(isinstance(value, Applied) and value.args == (new,), "smooth_at needs an arbitrary function")
    point = read_term(source.args[1], scope)
    return AtLeast(grade(value.func)(point), SMOOTH) if may_break(value) else Equal(point, point)


def _if(test: Formula, then: Formula, otherwise: Formula) -> Formula:
    return Some(All(test, then), All(negation(test), otherwise))


# For each form, its number of arguments (None for any) and its reader.
TERMS: dict[type, tuple[int | None, Any]] = {
    Symbol: (0, _name),
    Rational: (0, lambda source, scope: source),
    sympy.Float: (0, _decimal),
    type(S.Exp1): (0, lambda source, scope: source),
    AppliedUndef: (None, _application),
    Defined: (None, partial(_named, read_term)),
    Add: (None, _of_terms(partial(held, Add))),
    Mul: (None, _of_terms(partial(held, Mul))),
    Pow: (2, _of_terms(partial(held, Pow))),
    exp: (1, _of_terms(partial(held, exp))),
    log: (None, _of_terms(_logarithm)),
    sympy.Abs: (1, _of_terms(partial(held, Abs))),
    sympy.re: (1, _of_terms(lambda term: term)),
    sympy.UnevaluatedExpr: (1, _of_terms(lambda term: term)),
    sympy.floor: (1, _of_terms(Floor)),
    sympy.ceiling: (1, _of_terms(lambda term: _minus(Floor(_minus(term))))),
    sympy.Mod: (2, _of_terms(lambda a, b: _less(a, held(Mul, b, Floor(_over(a, b)))))),
    sympy.Max: (None, _of_terms(lambda *terms: reduce(partial(_extreme, 1), terms))),
    sympy.Min: (None, _of_terms(lambda *terms: reduce(partial(_extreme, -1), terms))),
    sympy.sign: (1, _of_terms(lambda term: _step(term, S.Zero, S.NegativeOne))),
    sympy.Heaviside: (2, _of_terms(_step)),
    sympy.KroneckerDelta: (2, _of_terms(lambda a, b: Branch(Equal(a, b), S.One, S.Zero))),
    sympy.factorial: (1, _of_terms(_factorial)),
    sympy.binomial: (2, _of_terms(_binomial)),
    sympy.Piecewise: (None, _piecewise),
    sympy.Integral: (None, partial(_total, Area)),
    sympy.Sum: (None, partial(_total, Total)),
    sympy.Product: (None, partial(_total, Prod)),
    sympy.Derivative: (None, _derivative),
    sympy.Subs: (3, _substitution),
    sympy.Limit: (4, _limit),
}
FORMULAS: dict[type, tuple[int | None, Any]] = {
    BooleanTrue: (0, lambda source, scope: TRUE),
    BooleanFalse: (0, lambda source, scope: FALSE),
    sympy.Eq: (2, _equation),
    sympy.Ne: (2, _of_terms(Unequal)),
    sympy.Gt: (2, _of_terms(Greater)),
    sympy.Ge: (2, _of_terms(AtLeast)),
    sympy.Lt: (2, _of_terms(lambda a, b: Greater(b, a))),
    sympy.Le: (2, _of_terms(lambda a, b: AtLeast(b, a))),
    sympy.And: (None, _of_formulas(All)),
    sympy.Or: (None, _of_formulas(Some)),
    sympy.Not: (1, _of_formulas(negation)),
    sympy.Implies: (2, _of_formulas(lambda a, b: Some(negation(a), b))),
    sympy.Equivalent: (None, _of_formulas(lambda *parts: Some(All(*parts), negation(Some(*parts))))),
    sympy.Xor: (None, _of_formulas(lambda *parts: reduce(lambda a, b: _if(a, negation(b), b), parts))),
    ITE: (3, _of_formulas(_if)),
    Forall: (2, _forall),
    Converges: (None, _converges),
    SmoothAt: (2, _smooth_at),
    NamedFact: (None, partial(_named, read_formula)),
}
