"""The terms that bind a variable, the formulas, and the rules of scope.

A bound variable is a Slot, named by the height of its binder, so terms that differ only in bound names are
equal. To work under a binder, open it with a fresh Local: then nothing can capture.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, lru_cache
from typing import Any, ClassVar, Self

from sympy import Basic, Expr, S

from symbolic_pensions.kernel.values import (
    CACHE,
    Local,
    Rejected,
    Slot,
    Term,
    Variable,
    is_whole,
    operate,
    require,
    signs,
)


class Formula(Basic):
    pass


class Binder(Basic):
    """args: (body, slot, *ends). The slot is bound in the body, and not in the ends."""

    body = property(lambda self: self.args[0])
    slot = property(lambda self: self.args[1])
    ends = property(lambda self: self.args[2:])

    @property
    def free_symbols(self) -> set[Variable]:
        return set(free(self))

    @classmethod
    def of(cls, body: Basic, variable: Variable, *ends: Expr) -> Self:
        slot = slot_for(body, variable.whole)
        return cls(_rename(body, variable, slot), slot, *ends)

    def opened(self, variable: Variable) -> Basic:
        """The body with `variable`, which must be fresh, for the slot."""
        return _rename(self.body, self.slot, variable)

    def at(self, point: Expr) -> Basic:
        return _at(self, point)


class Curve(Binder):
    """A function of one variable, to be put for an arbitrary one. It has no ends."""


class Area(Binder, Term):
    """The integral from ends[0] to ends[1]."""


class Total(Binder, Term):
    """The sum from ends[0] to ends[1]."""


class Prod(Binder, Term):
    """The product from ends[0] to ends[1]."""


class Lim(Binder, Term):
    """The limit at ends[0], from above (ends[1] = 1), below (-1) or both sides (0)."""


class Primitive(Binder, Term):
    """An antiderivative, or for a whole slot an antidifference, at ends[0]. Only normal forms hold these."""


class Branch(Term):
    """args: (condition, value where it holds, value elsewhere)."""

    whole = property(lambda self: is_whole(self.args[1]) and is_whole(self.args[2]))
    signs = property(lambda self: signs(self.args[1]) | signs(self.args[2]))

    @property
    def cases(self) -> list[tuple[Formula, Expr]]:
        """Each value, with a test under which it is right. At a tie, a Max or Min has both."""
        test, first, second = self.args
        ties = isinstance(test, AtLeast) and {first, second} == set(test.args)
        return [(test, first), (AtLeast(*test.args[::-1]) if ties else negation(test), second)]


class Relation(Formula):
    """args: (lhs, rhs). `signs` are the signs that lhs - rhs may have."""

    signs: ClassVar[frozenset[int]]
    gap = property(lambda self: self.args[0] - self.args[1])

    def __new__(cls, lhs: Expr, rhs: Expr = S.Zero) -> Self:
        relation: Self = Basic.__new__(cls, S(lhs), S(rhs))
        return relation


class Equal(Relation):
    signs = frozenset({0})


class Unequal(Relation):
    signs = frozenset({-1, 1})


class Greater(Relation):
    signs = frozenset({1})


class AtLeast(Relation):
    signs = frozenset({0, 1})


class All(Formula):
    """Each part holds, and makes sense given those before it."""


class Some(Formula):
    """At least one part holds."""


class Given(Formula):
    """args: (guard, formula). Where the guard holds, the formula makes sense and holds."""


class Every(Binder, Formula):
    """The body holds for ends[0] <= slot <= ends[1]."""


class Convergent(Formula):
    """The Area or Total args[0], over an infinite range, converges absolutely."""


class Near(Binder, Formula):
    """The convergence in the body is uniform while the slot stays near ends[0]."""


class Around(Binder, Formula):
    """The body holds for every value of the slot in some interval around ends[0].

    Where one is directly inside another, their slots move together, as those of a Near do.
    """


class HasLimit(Formula):
    """The Lim args[0] exists and is finite."""


class Tends(Formula):
    """The Lim args[0] exists, and is args[1], which may be oo."""


TRUE, FALSE = All(), Some()
RANGES = (Area, Total, Prod)


def negation(formula: Formula) -> Formula:
    if isinstance(formula, Equal | Unequal):
        return (Unequal if isinstance(formula, Equal) else Equal)(*formula.args)
    if isinstance(formula, Greater | AtLeast):
        return (AtLeast if isinstance(formula, Greater) else Greater)(*formula.args[::-1])
    if isinstance(formula, All | Some):
        return (Some if isinstance(formula, All) else All)(*map(negation, formula.args))
    raise Rejected("only relations can be negated")


def between(variable: Expr, lower: Expr, upper: Expr, strictly: bool = False) -> Formula:
    """lower <= variable <= upper, with nothing said of an infinite end."""
    relation = Greater if strictly else AtLeast
    pairs = [(variable, lower), (upper, variable)]
    return All(*(relation(high, low) for high, low in pairs if high != S.Infinity and low != -S.Infinity))


def covered(binder: Binder, variable: Variable, strictly: bool = False) -> Formula:
    """The variable is in the binder's range. An integral's ends may come in either order."""
    lower, upper = binder.ends
    if not isinstance(binder, Area):
        return between(variable, lower, upper)
    forward = between(variable, lower, upper, strictly)
    return forward if upper == S.Infinity else Some(forward, between(variable, upper, lower, strictly))


def subterms(term: Basic, kind: Any) -> Iterator[Any]:
    """Those of this kind, innermost first. Some may mention slots."""
    return (part for part in _parts(term) if isinstance(part, kind))


def mentions(term: Basic, kind: Any) -> bool:
    return any(issubclass(own, kind) for own in _kinds(term))


@lru_cache(CACHE)
def _kinds(term: Basic) -> frozenset[type]:
    return frozenset({type(term)}).union(*map(_kinds, term.args))


@lru_cache(CACHE)
def _part_set(term: Basic) -> frozenset[Basic]:
    return frozenset(_parts(term))


@lru_cache(CACHE)
def _parts(term: Basic) -> tuple[Basic, ...]:
    return (*dict.fromkeys(part for arg in term.args for part in _parts(arg)), term)


@lru_cache(CACHE)
def free(term: Basic) -> frozenset[Variable]:
    if isinstance(term, Binder):
        return (free(term.body) - {term.slot}).union(*map(free, term.ends))
    return frozenset({term}) if isinstance(term, Variable) else frozenset().union(*map(free, term.args))


def is_closed(term: Basic) -> bool:
    """It mentions no variable of a binder around it."""
    return not any(isinstance(variable, Slot) for variable in free(term))


@lru_cache(CACHE)
def height(term: Basic) -> int:
    """No slot in the term is named higher. A body can shrink after its slot is named."""
    own = max(height(term.body) + 1, int(term.slot.name[1:])) if isinstance(term, Binder) else 0
    return max([own, *map(height, term.args)])


def fresh(like: Variable, *avoid: Basic) -> Variable:
    """A Local, whole if `like` is, that is free in none of `avoid`."""
    taken = {symbol.name for term in avoid for symbol in free(term) if isinstance(symbol, Local)}
    name = next(f"v{n}" for n in range(len(taken) + 1) if f"v{n}" not in taken)
    return _variable(Local, name, like.whole)


def slot_for(body: Basic, whole: bool) -> Variable:
    return _variable(Slot, f"z{height(body) + 1}", whole)


@cache
def _variable(kind: type[Variable], name: str, whole: bool) -> Variable:
    return kind(name, whole)


@lru_cache(CACHE)
def _rename(term: Basic, old: Variable, new: Variable) -> Basic:
    if old not in free(term):
        return term
    if isinstance(term, Binder) and term.slot == old:
        return term.func(*term.args[:2], *(_rename(end, old, new) for end in term.ends))
    if isinstance(term, Binder) and old in free(term.body):
        require(term.slot != new, "a bound variable would be captured")
    return new if term == old else term.func(*(_rename(arg, old, new) for arg in term.args))


@lru_cache(CACHE, typed=True)
def _at(binder: Binder, point: Expr) -> Basic:
    variable = fresh(binder.slot, binder, point)
    return put(binder.opened(variable), {variable: point})


def rebuilt(term: Basic, change: Callable[[Basic], Basic], *avoid: Basic) -> Basic:
    """`term` with `change` made to each child. A binder is opened for it, apart from `avoid`."""
    if isinstance(term, Binder):
        variable = fresh(term.slot, term, *avoid)
        return term.of(change(term.opened(variable)), variable, *map(change, term.ends))
    if isinstance(term, Convergent | HasLimit | Tends):  # these are about a binder itself, not its value
        return term.func(rebuilt(term.args[0], change, *avoid), *map(change, term.args[1:]))
    if isinstance(term, Branch):
        condition = change(term.args[0])
        if isinstance(condition, Relation) and condition.gap.is_Rational:  # the other value may be undefined
            return change(term.args[1 if signs(condition.gap) <= condition.signs else 2])
        return Branch(condition, *map(change, term.args[1:]))
    return operate(term.func, *map(change, term.args)) if term.args else term


def put(term: Basic, values: Mapping[Basic, Basic]) -> Basic:
    """Replace symbols, or whole subterms that mention no slot, all at once."""
    if term in values:
        return values[term]
    if not any(old in free(term) if old.is_Symbol else old in _part_set(term) for old in values):
        return term
    return rebuilt(term, lambda child: put(child, values), *values, *values.values())
