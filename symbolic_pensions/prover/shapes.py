"""Reading terms as an author wrote them: their terms, factors and functions."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any

from sympy import Add, Basic, Expr, Mul, Pow, S

from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.polynomial import Poly, spelling, total
from symbolic_pensions.kernel.polynomial import product as multiplied
from symbolic_pensions.kernel.terms import (
    Binder,
    Equal,
    Every,
    Formula,
    Primitive,
    Relation,
    Unequal,
    free,
    is_closed,
    mentions,
    negation,
    subterms,
)
from symbolic_pensions.kernel.values import Applied, Variable, lineage

MOST_PIECES = 60
HIGHEST_POWER_EXPANDED = 4


def pieces(term: Expr, x: Variable) -> dict[Expr, Expr]:
    """The term multiplied out in x: for each product of factors that depend on x, its coefficient."""
    found: dict[Expr, Expr] = {}
    for part in _expanded(term, x):
        moving = moving_part(part, x)
        constant = Mul(*(factor for factor in Mul.make_args(part) if x not in free(factor)))
        found[moving] = found.get(moving, S.Zero) + constant
    return found


def moving_part(term: Expr, x: Variable) -> Expr:
    """The product of its factors that depend on x."""
    return Mul(*(factor for factor in Mul.make_args(term) if x in free(factor)))


def _expanded(term: Expr, x: Variable) -> list[Expr]:
    if x not in free(term):
        return [term]
    if isinstance(term, Add):
        fixed = Add(*(part for part in term.args if x not in free(part)))
        return [piece for part in term.args if x in free(part) for piece in _expanded(part, x)] + [fixed] * (
            fixed != 0
        )
    repeated = (
        isinstance(term, Pow)
        and isinstance(term.base, Add)
        and term.exp.is_Integer
        and 0 < term.exp <= HIGHEST_POWER_EXPANDED
    )
    if not repeated and not isinstance(term, Mul):
        return [term]
    result = [S.One]
    for factor in [term.base] * int(term.exp) if repeated else term.args:
        result = [left * right for left, right in product(result, _expanded(factor, x))]
        if len(result) > MOST_PIECES:
            return [term]
    return result


def functions_in(term: Basic) -> set[Any]:
    """The arbitrary functions that it mentions, differentiated or not."""
    return {lineage(applied)[0] for applied in subterms(term, Applied)}


def closed(term: Basic, kind: Any) -> Iterator[Any]:
    """The subterms of this kind that mention no bound variable, innermost first."""
    return (part for part in subterms(term, kind) if is_closed(part))


def outer_values(term: Basic) -> set[Basic]:
    """The symbols and function values that stand outside every integral, sum and function."""
    if isinstance(term, Variable | Applied):
        return {term}
    return set() if isinstance(term, Binder) else set().union(*map(outer_values, term.args))


def moving_values(body: Expr, x: Variable) -> list[Applied]:
    """The values of functions that change with x, with any derivative undone."""
    values = (value for value in closed(body, Applied) if x in free(value))
    return list(dict.fromkeys(lineage(value)[0](*value.args) for value in values))


def order_of(applied: Applied) -> int:
    return sum(lineage(applied)[1])


def size(term: Basic) -> int:
    return len(spelling(term))


def cleared(gap: Expr, x: Variable) -> Expr:
    """Multiplied by its denominators, if a function of x is among them: -l'/l - m gives -l' - m l."""
    top, bottom = gap.as_numer_denom()
    return top if moving_values(bottom, x) else gap


def root_in(term: Expr, x: Variable) -> Expr | None:
    """Where a term that is linear in x vanishes."""
    split = pieces(term, x)
    return -split.get(S.One, S.Zero) / split[x] if set(split) - {S.One} == {x} and split[x] != 0 else None


def unit_slope(term: Expr, x: Variable) -> int | None:
    slope = derivative(term, x)
    return int(slope) if slope in (1, -1) else None


def equations(context: Context) -> list[Equal]:
    return [fact for fact in context.facts if isinstance(fact, Equal)]


def laws(context: Context, kind: Any = Relation) -> Iterator[Every]:
    """The `forall` facts whose body is a relation of this kind."""
    return (fact for fact in context.facts if isinstance(fact, Every) and isinstance(fact.body, kind))


def tidy(poly: Poly) -> Expr:
    """As a product of factors, with what cancels cancelled."""
    number, powers = poly.factors
    plain = multiplied(tuple(power for power in powers if power[0].kind != "group")).scaled(number)
    return Mul(plain.term, *(atom.power(n) for atom, n in powers if atom.kind == "group"))


def writable(poly: Poly) -> bool:
    """It holds no antiderivative, so a rule may bring it along."""
    return not any(mentions(atom.term, Primitive) for atom in poly.atoms)


def special_cases(needed: Formula, context: Context) -> Iterator[Formula]:
    """For a denominator, the equations that would make it vanish, in as plain a form as can be."""
    if mentions(needed, Binder):
        return
    if not isinstance(needed, Unequal):
        yield needed
        return
    for atom, exponent in context.normal(needed.gap).factors[1]:
        if exponent < 0 or atom.kind == "exp":
            continue
        if atom.kind == "group" and len(atom.inner) == 2 and all(a.kind == "exp" for a in atom.inner.atoms):
            u, v = (total(a.inner.scaled(n) for a, n in monomial) for monomial, _ in atom.inner)
            yield from special_cases(Unequal((u - v).term), context)
        else:
            yield Equal(atom.inner.term, S.One) if atom.kind == "log" else Equal(atom.term)


def unsettled(tests: Iterable[Formula], context: Context) -> list[Formula]:
    """Those that the facts show neither to hold nor to fail."""
    return [t for t in dict.fromkeys(tests) if not context.evident(t) and not context.evident(negation(t))]
