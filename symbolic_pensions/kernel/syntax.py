"""What claims add to sympy: `forall`, `converges`, defined names, and substitution without capture."""

from collections.abc import Callable, Mapping, Sequence
from enum import StrEnum
from functools import lru_cache, reduce, wraps
from itertools import chain, count
from typing import Any, ClassVar, TypeVar

from sympy import (
    Basic,
    Derivative,
    Expr,
    Integral,
    Lambda,
    Limit,
    Product,
    Subs,
    Sum,
    Symbol,
    Tuple,
    sympify,
)
from sympy.core.function import AppliedUndef, UndefinedFunction
from sympy.functions.elementary.piecewise import ExprCondPair
from sympy.logic.boolalg import Boolean

T = TypeVar("T")
COLLAPSED = (
    "sympy has already decided this to be {}, so the formula is lost. "
    "Keep it unevaluated: Eq(lhs, rhs, evaluate=False), Gt(lhs, rhs, evaluate=False) and so on."
)
PYTHON_BOOL = (
    "Python has already decided this to be {}, so the formula is lost. "
    "Write Eq(lhs, rhs) for lhs == rhs, and Ne(lhs, rhs) for lhs != rhs."
)


class Kind(StrEnum):
    """What an arbitrary function may be. docs/proofs.md defines each."""

    SMOOTH = "smooth"
    CONTINUOUS = "continuous"
    PIECEWISE = "piecewise"
    LIFE_TABLE = "life_table"


def kind_of(function: Any) -> Kind:
    return Kind(getattr(function, "regularity", Kind.SMOOTH))  # sympy has a `kind` of its own


def remembered(function: Callable[..., T]) -> Callable[..., T]:
    """A cache that leaves out whatever holds a Subs, as sympy takes different ones for equal."""
    cached = lru_cache(maxsize=4096)(function)
    return wraps(function)(lambda expr, *more: (function if expr.has(Subs) else cached)(expr, *more))


class Forall(Boolean):
    """args: (relation, Tuple(variable, lower, upper)). The range is closed, and empty if upper < lower."""

    @property
    def free_symbols(self) -> set[Symbol]:
        relation, (variable, lower, upper) = self.args
        return set(relation.free_symbols - {variable} | lower.free_symbols | upper.free_symbols)

    def _eval_subs(self, old: Basic, new: Basic) -> Basic:
        return substitute(self, {old: new}) if isinstance(old, Symbol) else None

    def _sympystr(self, printer: Any) -> str:
        return "forall({}, {})".format(*map(printer._print, self.args))


class Converges(Boolean):
    """args: (integral or sum,) or (integral or sum, Tuple(variable, point)) for uniform convergence."""

    @property
    def free_symbols(self) -> set[Symbol]:
        if len(self.args) == 1:
            return set(self.args[0].free_symbols)
        total, (variable, point) = self.args
        return set(total.free_symbols - {variable} | point.free_symbols)

    def _sympystr(self, printer: Any) -> str:
        return f"converges({', near='.join(map(printer._print, self.args))})"


class SmoothAt(Boolean):
    """args: (function as a Lambda, point). The function has no break there."""

    def _sympystr(self, printer: Any) -> str:
        return f"smooth_at({_name_of(self.args[0], printer)}, {printer._print(self.args[1])})"


class Named(Basic):
    """A name for `body`. Its args are the values of `parameters`: the shown ones, then the rest.

    The rest are all other symbols and arbitrary functions of the body, the functions as Lambdas. As they
    are args, sympy sees every dependence, and substitution and differentiation cannot miss one.
    """

    body: ClassVar[Basic]
    parameters: ClassVar[tuple[Any, ...]]

    @property
    def definition(self) -> Expr:
        """The body at these arguments, with any names inside it still folded."""
        return _definition(self)


class Defined(Named, Expr):
    """A named quantity."""

    is_commutative = True
    is_real = True


class NamedFact(Named, Boolean):
    """A named fact about one function, such as uniform_deaths(l)."""

    def _sympystr(self, printer: Any) -> str:
        return f"{type(self).__name__}({_name_of(self.args[0], printer)})"


def as_lambda(function: Any, arity: int = 1) -> Lambda:
    variables = tuple(Symbol(f"xi_{n}" if arity > 1 else "xi", real=True) for n in range(1, arity + 1))
    return Lambda(variables, function(*variables))


def _name_of(function: Lambda, printer: Any) -> str:
    bare = _is_itself(function.expr.func, function)
    return str(function.expr.func if bare else printer._print(function))


@remembered
def _definition(name: Named) -> Expr:
    pairs = zip(name.parameters, name.args, strict=True)
    return substitute(name.body, {old: new for old, new in pairs if not _is_itself(old, new)})


def _is_itself(parameter: Any, value: Basic) -> bool:
    """Whether the value is f in the form of a Lambda."""
    is_function = isinstance(value, Lambda) and value.expr.func == parameter
    return bool(is_function and value.expr.args == tuple(value.variables))


def forall(relation: Boolean, *ranges: Sequence[Any]) -> Boolean:
    """`relation` holds for every value in each closed range (variable, lower, upper), outermost first."""
    if isinstance(relation, bool):
        raise TypeError(PYTHON_BOOL.format(relation))
    if not isinstance(relation, Boolean) or isinstance(relation, Symbol):
        raise TypeError(f"forall needs a relation such as f(x) > 0, not {relation!r}")
    if not ranges:
        raise TypeError("forall needs a range: forall(f(x) > 0, (x, lower, upper))")
    for limits in reversed(ranges):
        if (
            not isinstance(limits, tuple | list | Tuple)
            or len(limits) != 3
            or not isinstance(limits[0], Symbol)
        ):
            raise TypeError(f"the range of a forall is (variable, lower, upper), not {limits!r}")
        relation = Forall(relation, Tuple(*(sympify(part, strict=True) for part in limits)))
    return relation


def converges(total: Expr, near: Symbol | tuple[Symbol, Expr] | None = None) -> Boolean:
    """An integral or sum over an infinite range converges absolutely.

    With `near=t` it does so uniformly while t moves a little, as it does under a convergent bound.
    With `near=(t, point)`, t stays near that point.
    """
    if not isinstance(unfold(sympify(total, strict=True)), Integral | Sum):
        raise TypeError(f"converges needs an Integral or a Sum, or a name for one, not {total}")
    if near is None:
        return Converges(total)
    variable, point = near if isinstance(near, tuple) else (near, near)
    if not isinstance(variable, Symbol):
        raise TypeError(f"near is a symbol or (symbol, point), not {near!r}")
    return Converges(total, Tuple(variable, sympify(point, strict=True)))


@remembered
def unfold(expr: Basic) -> Basic:
    """Replace every named quantity by its definition, all the way down."""
    if isinstance(expr, Named):
        return unfold(expr.definition)
    return rebuild(expr, [unfold(arg) for arg in expr.args]) if expr.has(Named) else expr


def rebuild(expr: Basic, args: Sequence[Basic]) -> Basic:
    """`expr` with new args. Relations stay undecided, and binders as written."""
    if isinstance(expr, Integral | Sum | Product):
        # Their constructors fold Piecewise, which can carry an inner index out of its scope.
        binder = Expr.__new__(type(expr), *args)
        binder.is_commutative = True
        return binder
    if isinstance(expr, ExprCondPair):  # Piecewise cannot hold an undecided 0 > 1
        return ExprCondPair(args[0], args[1].replace(lambda e: e.is_Relational, lambda e: e.func(*e.args)))
    return expr.func(*args, evaluate=False) if expr.is_Relational else expr.func(*args)


def substitute(expr: Basic, values: Mapping[Any, Any]) -> Basic:
    """Replace free symbols by expressions and arbitrary functions by Lambdas, all at once.

    Unlike sympy's `subs`, a bound variable is never replaced and never captures what is put in.
    """
    checked = {}
    for old, new in values.items():
        if isinstance(old, UndefinedFunction) and isinstance(new, Lambda | UndefinedFunction):
            checked[old] = new
        elif isinstance(old, Symbol) and not isinstance(new, Lambda | UndefinedFunction):
            checked[old] = sympify(new, strict=True)
        else:
            raise TypeError(f"cannot put {new} for {old}: a symbol takes an expression, a function a Lambda")
    return _substitute(sympify(expr, strict=True), {old: new for old, new in checked.items() if old != new})


def _substitute(expr: Basic, values: dict[Any, Any]) -> Basic:
    if not values or not expr.args:
        return values.get(expr, expr)
    if isinstance(expr, Integral | Sum | Product | Forall):
        inner, limits = expr.args[:-1], expr.args[-1]
        body = inner[0] if len(inner) == 1 else rebuild(expr, inner)
        if len(limits) != 3:
            raise ValueError(f"{expr} needs a lower and an upper limit")
        body, (variable,) = _under(body, limits[:1], values)
        return rebuild(expr, [body, Tuple(variable, *(_substitute(end, values) for end in limits[1:]))])
    if isinstance(expr, Converges) and len(expr.args) == 2:
        body, (variable,) = _under(expr.args[0], expr.args[1][:1], values)
        return Converges(body, Tuple(variable, _substitute(expr.args[1][1], values)))
    if isinstance(expr, Limit):
        body, (variable,) = _under(expr.args[0], expr.args[1:2], values)
        return Limit(body, variable, _substitute(expr.args[2], values), expr.args[3])
    if isinstance(expr, Lambda):
        body, variables = _under(expr.expr, expr.variables, values)
        return Lambda(variables, body)
    if isinstance(expr, Subs):  # one inside another, with the inner variable first
        *inner, (variable, point) = zip(expr.variables, expr.point, strict=True)
        body = reduce(lambda body, pair: Subs(body, *pair), inner, expr.expr)
        body, (variable,) = _under(body, [variable], values)
        return Subs(body, variable, _substitute(point, values))
    if isinstance(expr, Derivative):
        return _substitute_derivative(expr, values)
    args = [_substitute(arg, values) for arg in expr.args]
    if isinstance(expr, AppliedUndef) and expr.func in values:
        new = values[expr.func]
        if not isinstance(new, Lambda):
            return new(*args)
        if len(new.variables) != len(args):
            raise TypeError(f"{expr} has {len(args)} arguments, but {new} takes {len(new.variables)}")
        return _substitute(new.expr, dict(zip(new.variables, args, strict=True)))
    return expr if tuple(args) == expr.args else rebuild(expr, args)


def _substitute_derivative(expr: Derivative, values: dict[Any, Any]) -> Expr:
    """A derivative binds its variables, and is then taken at their present values."""
    old = tuple(dict.fromkeys(variable for variable, _ in expr.variable_count))
    if not all(isinstance(variable, Symbol) for variable in old):
        raise ValueError(f"{expr} is not a derivative with respect to a symbol")
    body, new = _under(expr.expr, old, values)
    renamed = dict(zip(old, new, strict=True))
    for variable in old:
        point = values.get(variable, variable)
        if isinstance(point, Symbol) and point not in body.free_symbols | set(renamed.values()):
            body, renamed[variable] = _substitute(body, {renamed[variable]: point}), point
    derivative = Derivative(body, *((renamed[variable], order) for variable, order in expr.variable_count))
    moved = {new: values.get(old, old) for old, new in renamed.items() if new != values.get(old, old)}
    return Subs(derivative, list(moved), list(moved.values())) if moved else derivative


def _under(body: Basic, bound: Sequence[Symbol], values: dict[Any, Any]) -> tuple[Basic, tuple[Symbol, ...]]:
    """Substitute below a binder, renaming those of its variables that would capture."""
    present = body.free_symbols - set(bound) | {applied.func for applied in body.atoms(AppliedUndef)}
    values = {old: new for old, new in values.items() if old in present}
    incoming = {s.name for new in values.values() if isinstance(new, Basic) for s in new.free_symbols}
    taken = incoming | {s.name for s in (*body.atoms(Symbol), *bound)}
    taken |= {applied.func.__name__ for applied in body.atoms(AppliedUndef)}
    for variable in bound:
        if variable.name in incoming:
            names = chain("jkh" if variable.is_integer else "yuz", (f"{variable.name}_{n}" for n in count(1)))
            name = next(name for name in names if name not in taken)
            taken.add(name)
            values[variable] = Symbol(name, **variable.assumptions0)
    return _substitute(body, values), tuple(values.get(variable, variable) for variable in bound)
