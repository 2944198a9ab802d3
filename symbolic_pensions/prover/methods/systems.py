"""Coupled linear differential equations and recurrences, such as Kolmogorov's and Thiele's."""

from collections.abc import Iterator
from itertools import islice, permutations
from typing import NamedTuple

from sympy import Add, Basic, Expr, Matrix, Mul, Pow, S, Symbol, cancel, degree, eye, factor_list, lcm, roots

from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.polynomial import spelling
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Equal, Every, free, put, subterms
from symbolic_pensions.kernel.values import Applied, Variable
from symbolic_pensions.prover.methods.linear import linear_equations, what_follows
from symbolic_pensions.prover.shapes import laws

MOST_STATES = 4


class System(NamedTuple):
    """What follows each unknown f(x), which is f'(x) or for a whole x f(x + 1), is linear in the unknowns."""

    following: dict[Applied, Expr]
    x: Variable
    facts: list[Every]

    def after(self, term: Expr) -> Expr:
        """The derivative or the next value of a term, by the equations."""
        ahead = {what_follows(f, self.x): g for f, g in self.following.items()}
        return put(what_follows(term, self.x), ahead)


def systems(goal: Goal) -> Iterator[System]:
    """The groups of two or more equations that speak of each other's unknowns."""
    context, formula = goal
    groups: list[System] = []
    for fact in laws(context, Equal):
        x = context.fresh(fact.slot, formula)
        for unknown, rate, source in islice(linear_equations(fact, x), 1):
            own = System({unknown: rate * unknown + source}, x, [fact])
            for other in [other for other in groups if other.x == x and _coupled(own, other)]:
                groups.remove(other)
                own = System({**other.following, **own.following}, x, [*other.facts, *own.facts])
            groups.append(own)
    return (group for group in groups if 1 < len(group.following) <= MOST_STATES)


def _coupled(one: System, other: System) -> bool:
    pairs = ((one, other), (other, one))
    return any(f in subterms(g, Applied) for a, b in pairs for f in a.following for g in b.following.values())


def separations(system: System) -> Iterator[tuple[Expr, Expr, Expr]]:
    """(u, p, q), where u is a combination of the unknowns, and what follows u is p u + q."""
    unknowns = list(system.following)
    matrix = Matrix([[_coefficient(g, f) for f in unknowns] for g in system.following.values()])
    names = {part: Symbol(f"c{n}") for n, part in enumerate(sorted(_coefficients(matrix), key=spelling))}
    back = {name: part for part, name in names.items()}
    plain = matrix.xreplace(names).T
    eigenvalue = Symbol("rate")
    for factor, _ in factor_list(plain.charpoly(eigenvalue).as_expr().as_numer_denom()[0])[1]:
        if degree(factor, eigenvalue) == 1:
            (rate,) = roots(factor, eigenvalue)
            for vector in (plain - rate * eye(len(unknowns))).nullspace(simplify=cancel):
                scale = lcm([cancel(entry).as_numer_denom()[1] for entry in vector])
                weights = [cancel(entry * scale).xreplace(back) for entry in vector]
                if not any(system.x in free(weight) for weight in weights):
                    u = Add(*(weight * f for weight, f in zip(weights, unknowns, strict=True)))
                    yield u, rate.xreplace(back), put(system.after(u), dict.fromkeys(unknowns, S.Zero))


def pairings(one: System, other: System, context: Context) -> Iterator[tuple[Expr, Expr, Expr]]:
    """As `separations`, for a sum of products such as the chance of each state times its reserve."""
    both = System({**one.following, **other.following}, one.x, [])
    for order in permutations(other.following) if len(one.following) == len(other.following) else ():
        pairs = list(zip(one.following, order, strict=True))
        u = Add(*(f * g for f, g in pairs))
        rate = context.normal(_coefficient(_coefficient(both.after(u), pairs[0][0]), pairs[0][1])).term
        source = both.after(u) - rate * u
        mixed = (_coefficient(_coefficient(source, f), g) for f in one.following for g in other.following)
        if all(context.normal(part).is_zero for part in mixed):
            yield u, rate, context.normal(source).term


def _coefficient(term: Expr, unknown: Applied) -> Expr:
    u = Variable("the value")
    return put(derivative(put(term, {unknown: u}), u), {u: unknown})


def _coefficients(term: Basic) -> set[Expr]:
    """What the entries are rational functions of."""
    if isinstance(term, Matrix):
        return set().union(*map(_coefficients, term))
    if isinstance(term, Add | Mul) or (isinstance(term, Pow) and term.exp.is_Integer):
        return set().union(*map(_coefficients, term.args))
    return set() if term.is_Rational else {term}
