"""A statement as a list of clauses: at every point of some ranges, one of some relations holds."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from itertools import permutations, product
from typing import Any, NamedTuple

from sympy import (
    Abs,
    Add,
    And,
    Basic,
    Derivative,
    Eq,
    Equivalent,
    Expr,
    Float,
    Function,
    Ge,
    Gt,
    Implies,
    Integral,
    Le,
    Limit,
    Lt,
    Max,
    Min,
    Mul,
    Not,
    Or,
    Pow,
    Product,
    Rational,
    Rel,
    S,
    Subs,
    Sum,
    Symbol,
    Tuple,
    ceiling,
    floor,
    oo,
)
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.syntax import Converges, Forall, SmoothAt, rebuild, unfold
from symbolic_pensions.witness.bounds.terms import is_whole
from symbolic_pensions.witness.sizes import put, require_moderate

_NEGATED = {"==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}
_NEARBY = Rational(1, 1000)  # convergence near a point is checked this far to each side
_SIGNS = {"positive": Gt, "negative": Lt, "nonnegative": Ge, "nonpositive": Le}


class Range(NamedTuple):
    """A forall's range is closed and may be empty. An integral's is open and may run either way."""

    variable: Symbol
    lower: Expr
    upper: Expr
    of_integral: bool = False
    is_nearby: bool = False  # the clause is about convergence, which must be uniform on this range


@dataclass(frozen=True)
class Clause:
    """At every point of the `ranges`, at least one of the `options` holds."""

    options: tuple[Basic, ...]
    ranges: tuple[Range, ...] = ()
    solved: bool = False  # an equation that holds by construction
    forbids_breaks: bool = False  # a derivative has no value at a break, even over a real range

    @property
    def parts(self) -> tuple[Basic, ...]:
        return (*self.options, *(end for span in self.ranges for end in (span.lower, span.upper)))

    @cached_property
    def symbols(self) -> frozenset[Symbol]:
        return frozenset(s for part in self.parts for s in part.free_symbols) - {
            r.variable for r in self.ranges
        }

    @property
    def is_algebraic(self) -> bool:
        return not self.ranges and all(map(is_algebraic, self.options))

    @property
    def is_a_choice(self) -> bool:
        """Whether it has several options, and one of them must hold at every point of the ranges."""
        variables = [span.variable for span in self.ranges]
        return len(self.options) > 1 and sum(option.has(*variables) for option in self.options) < 2

    def put(self, values: Mapping[Any, Any]) -> "Clause":
        """Substitute. Range variables have names of their own, so nothing is captured."""
        return _put(self, tuple(values.items()))


@lru_cache(4096)
def _put(clause: Clause, pairs: tuple[tuple[Any, Any], ...]) -> Clause:
    new = partial(put, values=dict(pairs))
    ranges = tuple(span._replace(lower=new(span.lower), upper=new(span.upper)) for span in clause.ranges)
    return replace(clause, options=tuple(map(new, clause.options)), ranges=ranges)


def narrowed(clause: Clause) -> Clause:
    """With each bound on its one variable made an end of the range, which is then closed.

    So `y >= w or l(y) > 0`, for all y, gives `l(y) > 0` up to w. That may ask for more, or less, than the
    clause does, so it only guides a search.
    """
    if len(clause.ranges) != 1:
        return clause
    (span,), others = clause.ranges, []
    for option in clause.options:
        x, step = span.variable, int(bool(span.variable.is_integer) and option.rel_op in ("<=", ">="))
        low, high = (option.lts, option.gts) if option.rel_op not in ("==", "!=") else (oo, oo)
        if high == x and not low.has(x):
            span = span._replace(upper=low - step)
        elif low == x and not high.has(x):
            span = span._replace(lower=high + step)
        else:
            others.append(option)
    return replace(clause, options=tuple(others), ranges=(span,)) if others else clause


def is_algebraic(expr: Basic) -> bool:
    """Whether it is a formula in symbols alone."""
    return not expr.has(AppliedUndef, Integral, Sum, Product, Limit, Derivative, Subs)


def functions_in(parts: Iterable[Basic]) -> dict[Any, int]:
    """The arbitrary functions with their numbers of arguments, in order of name."""
    arities = {applied.func: len(applied.args) for part in parts for applied in part.atoms(AppliedUndef)}
    return dict(sorted(arities.items(), key=lambda item: item[0].__name__))


def relation(lhs: Any, operator: str, rhs: Any) -> Basic:
    return Rel(lhs, rhs, operator, evaluate=False)


def declared(subject: Expr, value: Expr) -> list[Basic]:
    """What `value` must meet to stand for `subject`, a symbol or a function's value, as it was declared."""
    needs = []
    if sign := next((sign for sign in _SIGNS if getattr(subject, f"is_{sign}")), None):
        if not getattr(value, f"is_{sign}"):
            needs.append(_SIGNS[sign](value, 0, evaluate=False))
    elif subject.is_zero is False and value.is_zero is not False:
        needs.append(relation(value, "!=", 0))
    return needs + (wholeness(value) if subject.is_integer else [])


def wholeness(value: Expr) -> list[Basic]:
    """What it takes for `value` to be a whole number: nothing, if that is plain."""
    return [] if is_plainly_whole(value) else [Eq(value, floor(value, evaluate=False), evaluate=False)]


def is_plainly_whole(expr: Expr) -> bool:
    """Whether its form shows that it is whole. sympy's `is_integer` is wrong for m*(2*n + 2)/6."""

    def is_whole_part(part: Expr) -> bool:
        if isinstance(part, Min | Max | Abs):
            return all(map(is_plainly_whole, part.args))
        return isinstance(part, floor | ceiling) or (
            isinstance(part, Symbol | AppliedUndef) and bool(part.is_integer)
        )

    return is_whole(expr, is_whole_part)


def bound_variable(like: Symbol, depth: int, whole: bool) -> Symbol:
    """A variable that is only real or whole, under a name that no symbol of the user's has."""
    return Symbol(f"{like.name}′{depth}", **{"integer" if whole else "real": True})


def renamed(expr: Basic, old: Symbol, new: Symbol) -> Basic:
    """With a fresh variable for `old`. Nothing is evaluated, so x/x keeps its condition."""
    if expr == old or not expr.has(old):
        return new if expr == old else expr
    args = [renamed(arg, old, new) for arg in expr.args]
    if isinstance(expr, Add | Mul | Pow | Min | Max | Function) and not isinstance(expr, AppliedUndef):
        return expr.func(*args, evaluate=False)
    return rebuild(expr, args)


def clauses(*statements: Basic) -> list[Clause]:
    """The statements, unfolded and with floats read as decimals. ValueError for an unsupported form."""
    for statement in statements:
        require_moderate(S(statement), {})
    return [clause for s in statements for clause in _clauses(_normal(unfold(S(s))), 0)]


def _normal(expr: Basic) -> Basic:
    """Floats become exact decimals. Bound variables lose their declared signs, lest sympy use them."""
    if isinstance(expr, Float):
        return Rational(str(expr))
    if not expr.has(Float, Integral, Sum, Product):
        return expr
    if isinstance(expr, Integral | Sum | Product):
        inner, limits = expr.args[:-1], expr.args[-1]
        if len(limits) != 3:
            raise ValueError(f"{expr} needs a lower and an upper limit")
        body = _normal(inner[0] if len(inner) == 1 else rebuild(expr, inner))
        old = limits[0]
        new = Symbol(old.name, **{"real" if isinstance(expr, Integral) else "integer": True})
        if new.assumptions0 == old.assumptions0 or not old.assumptions0.keys() - {"commutative"}:
            new = old
        return rebuild(expr, [renamed(body, old, new), Tuple(new, *map(_normal, limits[1:]))])
    args = tuple(map(_normal, expr.args))
    return expr if args == expr.args and not expr.has(Float) else rebuild(expr, args)


def _clauses(statement: Basic, depth: int) -> Iterator[Clause]:
    if statement is S.true:
        return
    if statement is S.false:
        yield Clause((relation(0, "==", 1),))
    elif statement.is_Relational:
        yield Clause((statement,))
    elif isinstance(statement, And):
        for part in statement.args:
            yield from _clauses(part, depth)
    elif isinstance(statement, Or):
        parts = [list(_clauses(part, 10 * depth + n)) for n, part in enumerate(statement.args, 1)]
        for choice in product(*parts):
            options, ranges = sum((c.options for c in choice), ()), sum((c.ranges for c in choice), ())
            yield Clause(options, ranges, forbids_breaks=any(c.forbids_breaks for c in choice))
    elif isinstance(statement, Implies):
        yield from _clauses(Or(negation(statement.args[0]), statement.args[1]), depth)
    elif isinstance(statement, Equivalent):
        for one, other in permutations(statement.args, 2):
            yield from _clauses(Or(negation(one), other), depth)
    elif isinstance(statement, Not):
        yield from _clauses(negation(statement.args[0]), depth)
    elif isinstance(statement, Forall):
        body, (old, lower, upper) = statement.args
        new = bound_variable(old, depth, bool(old.is_integer))
        for clause in _clauses(renamed(body, old, new), 10 * depth + 9):
            yield replace(clause, ranges=(Range(new, lower, upper), *clause.ranges))
    elif isinstance(statement, Converges):
        yield _convergence(statement, depth)
    elif isinstance(statement, SmoothAt):
        (variable,), body, point = statement.args[0].variables, statement.args[0].expr, statement.args[1]
        slope = Subs(Derivative(body, variable), variable, point)
        yield Clause((relation(slope, "<", oo),), forbids_breaks=True)
    else:
        raise ValueError(f"cannot evaluate {statement} as a statement")


def negation(statement: Basic) -> Basic:
    if statement.is_Relational:
        return relation(statement.lhs, _NEGATED[statement.rel_op], statement.rhs)
    if isinstance(statement, And | Or):
        return (Or if isinstance(statement, And) else And)(*map(negation, statement.args))
    if isinstance(statement, Implies):
        return And(statement.args[0], negation(statement.args[1]))
    if isinstance(statement, Equivalent):
        return Or(*(And(one, negation(other)) for one, other in permutations(statement.args, 2)))
    if isinstance(statement, Not) or statement in (S.true, S.false):
        return Not(statement)
    raise ValueError(f"cannot evaluate the negation of {statement}")


def _convergence(statement: Basic, depth: int) -> Clause:
    total = statement.args[0]
    finite = relation(rebuild(total, [Abs(total.args[0], evaluate=False), *total.args[1:]]), "<", oo)
    if len(statement.args) == 1:
        return Clause((finite,))
    old, point = statement.args[1]
    new = bound_variable(old, depth, whole=False)
    nearby = Range(new, point - _NEARBY, point + _NEARBY, is_nearby=True)
    return Clause((renamed(finite, old, new),), (nearby,))
