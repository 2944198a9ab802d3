"""Variables and functions, and the kernel's own rules for sign and wholeness.

sympy holds the sums, products, powers, exp and log, and tidies them by laws that hold for all complex
numbers. It is told nothing about a variable or a function, so it can conclude nothing from a declaration.
"""

from functools import cache, lru_cache, reduce
from typing import Any, Self

from sympy import Add, Basic, Expr, I, Mul, Pow, Rational, S, Symbol, exp, log
from sympy.core.function import AppliedUndef, UndefinedFunction

from symbolic_pensions.kernel.syntax import Kind

Signs = frozenset[int]
ANY_SIGN = frozenset({-1, 0, 1})
CACHE = 200_000
MOST_BITS = 200_000  # of an exact power: Python cannot be interrupted while it multiplies
MOST_BITS_TO_FACTOR = 1_000  # nor while sympy tests for a prime, as it does to take a root
TOO_LARGE = "a number is too large to work out exactly"
UNREAL = frozenset(map(type, (I, S.NaN, S.ComplexInfinity)))


class Rejected(Exception):
    """A rule does not apply, or a term is outside what the kernel understands."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Rejected(complaint)


class Variable(Symbol):
    """A real or whole number, with the signs that it may have."""

    whole: bool
    signs: Signs

    def __new__(cls, name: str, whole: bool = False, signs: Signs = ANY_SIGN) -> Self:
        require(signs and signs <= ANY_SIGN, "no number has such a sign")
        variable: Self = Symbol.__xnew__(cls, name)
        variable.whole, variable.signs = bool(whole), frozenset(signs)
        return variable

    def _hashable_content(self) -> tuple[object, ...]:
        return self.name, self.whole, *sorted(self.signs)


class Slot(Variable):
    """A bound variable."""


class Local(Variable):
    """A bound variable that has been opened."""


REAL, WHOLE = Variable("x"), Variable("k", whole=True)


class Applied(AppliedUndef):
    """A value of an arbitrary function. The function has the attributes that `arbitrary` gives it."""


@cache
def arbitrary(
    name: str, whole: bool = False, signs: Signs = ANY_SIGN, regularity: Kind = Kind.SMOOTH, **origin: Any
) -> Any:
    kind = Kind(regularity)
    possible = signs and signs <= ANY_SIGN - ({-1} if kind is Kind.LIFE_TABLE else set())
    require(possible and (kind is Kind.SMOOTH or not whole), f"{name} cannot be {kind} as it is declared")
    return UndefinedFunction(name, (Applied,), whole=whole, signs=signs, regularity=kind, **origin)


@cache
def derived(function: Any, orders: tuple[int, ...]) -> Any:
    """A partial derivative, as a function of its own. At a break it is the limit from the right."""
    if not any(orders):
        return function
    falls = function.regularity is Kind.LIFE_TABLE and orders == (1,)
    return arbitrary(
        f"{function.__name__}'{orders}",
        signs=frozenset({-1, 0}) if falls else ANY_SIGN,
        regularity=Kind.SMOOTH if function.regularity is Kind.SMOOTH else Kind.PIECEWISE,
        lineage=(function, orders),
    )


def lineage(applied: Applied) -> tuple[Any, tuple[int, ...]]:
    """The function that is applied, and how often it has been differentiated in each argument."""
    return getattr(applied.func, "lineage", (applied.func, (0,) * len(applied.args)))


class Term(Expr):
    """An operation of the kernel's own, which sympy never evaluates."""

    is_commutative = True
    is_number = False
    whole: Any = False
    signs: Any = ANY_SIGN

    def _eval_evalf(self, prec: int) -> None:
        return None


class Abs(Term):
    @property
    def whole(self) -> bool:
        return is_whole(self.args[0])

    @property
    def signs(self) -> Signs:
        return frozenset(map(abs, signs(self.args[0])))


class Floor(Term):
    whole = True

    @property
    def signs(self) -> Signs:
        return ANY_SIGN if -1 in signs(self.args[0]) else frozenset({0, 1})


@lru_cache(CACHE)
def is_whole(term: Basic) -> bool:
    """Going by its shape, it is a whole number wherever it makes sense."""
    if isinstance(term, Variable | Applied | Term):
        return bool(term.whole)
    if isinstance(term, Add | Mul | Pow):
        return all(map(is_whole, term.args)) and not (isinstance(term, Pow) and -1 in signs(term.exp))
    return bool(term.is_Integer)


@lru_cache(CACHE)
def signs(term: Basic) -> Signs:
    """The signs that a term can have where it makes sense, going by its shape."""
    if isinstance(term, Variable | Applied | Term):
        return frozenset(term.signs)
    if isinstance(term, Rational):
        return frozenset({(term.p > 0) - (term.p < 0)})
    if isinstance(term, exp) or term is S.Exp1:
        return frozenset({1})
    if isinstance(term, Mul):
        return reduce(lambda a, b: frozenset(s * t for s in a for t in b), map(signs, term.args))
    if isinstance(term, Add):
        parts = [signs(part) for part in term.args]
        every = frozenset().union(*parts)
        return ANY_SIGN if {-1, 1} <= every else every if all(0 in part for part in parts) else every - {0}
    if isinstance(term, Pow) and term.exp.is_Integer:
        return frozenset(s ** abs(term.exp.p) for s in signs(term.base) if s or term.exp.p > 0) or ANY_SIGN
    if isinstance(term, Pow) and (signs(term.base) == {1} or term.exp.is_Rational):
        return frozenset({1}) if 0 not in signs(term.base) or term.exp.p < 0 else frozenset({0, 1})
    return ANY_SIGN


def is_infinite(end: Basic) -> bool:
    return end is S.Infinity or end is S.NegativeInfinity


def operate(operation: Any, *operands: Basic) -> Basic:
    """Carry out an operation. The result equals it, and makes sense, wherever the operation makes sense."""
    first = operands[0]
    if operation is Abs and not {-1, 1} <= signs(first):
        return -first if -1 in signs(first) else first
    if operation is Pow and isinstance(first, Pow | exp):
        base, power = first.args if isinstance(first, Pow) else (S.Exp1, first.args[0])
        if signs(base) == {1} or (is_whole(power) and is_whole(operands[1])):
            return operate(Pow, base, power * operands[1])
    if operation is Pow:
        _check_size(*operands)
    elif operation is exp:  # sympy turns c log u into a power of u, there and inside each factor
        terms = Add.make_args(first)
        inner = (product for term in terms for factor in Mul.make_args(term) for product in factor.atoms(Mul))
        for product in (*(term for term in terms if isinstance(term.as_coeff_Mul()[1], log)), *inner):
            for logarithm in (factor for factor in Mul.make_args(product) if isinstance(factor, log)):
                _check_size(logarithm.args[0], product.as_coeff_Mul()[0])
    return real(operation(*operands))


def _check_size(base: Expr, power: Expr) -> None:
    if power.is_Rational:
        numbers = (factor.as_base_exp()[0] for factor in Mul.make_args(base))
        bits = sum((abs(n.p) * n.q).bit_length() - 1 for n in numbers if n.is_Rational and n.p)
        small = bits * max(abs(power.p), power.q) <= MOST_BITS and (
            power.q == 1 or bits <= MOST_BITS_TO_FACTOR
        )
        require(small, TOO_LARGE)


def real(term: Basic) -> Basic:
    require(UNREAL.isdisjoint(map(type, (term, *term.args))), "a term divides by zero, or is not real")
    return term
