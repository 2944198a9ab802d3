"""Exact arithmetic on polynomials in atoms, with negative exponents for denominators."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cached_property, lru_cache
from math import floor, lcm
from typing import Any, Self

from sympy import QQ, Add, Basic, Expr, Mul, Pow, Rational, exp, ring

from symbolic_pensions.kernel.deadline import seconds_left
from symbolic_pensions.kernel.terms import free
from symbolic_pensions.kernel.values import (
    CACHE,
    MOST_BITS,
    TOO_LARGE,
    Applied,
    Rejected,
    Variable,
    is_whole,
    operate,
    require,
)

MOST_TERMS = 20_000
MOST_TERMS_TO_FACTOR = 60
_NAMESAKES: dict[str, list[Any]] = {}


@lru_cache(CACHE)
def spelling(term: Basic) -> str:
    """A text that no other term has, and that sorts the same way on every run."""
    if isinstance(term, Variable | Applied):
        owner = term if isinstance(term, Variable) else term.func
        namesakes = _NAMESAKES.setdefault(term.name, [])
        if owner not in namesakes:
            namesakes.append(owner)
        head = f"{term.name!r}#{namesakes.index(owner)}"
    else:
        head = type(term).__name__ if term.args else str(term) or type(term).__name__
    return f"{head}({','.join(map(spelling, term.args))})"


class Atom(str):
    """An unknown of a polynomial: `kind` applied to `operands`. It compares as its spelling.

    An "exp" takes any rational exponent, a "group" (a sum) only negative ones, and a "root" (of what is not
    negative) only those between 0 and 1. For these three, `term` is the operand; for the rest, the value.
    """

    kind: Any
    term: Expr
    operands: tuple["Poly", ...]

    def __new__(cls, kind: Any, *operands: "Poly", term: Expr | None = None) -> Self:
        special = kind in ("exp", "group", "root")
        term = operands[0].term if special else term
        atom = super().__new__(cls, spelling(term) + (kind if special else ""))
        atom.kind, atom.term, atom.operands = kind, term, operands
        return atom

    @property
    def inner(self) -> "Poly":
        return self.operands[0]

    def power(self, exponent: Fraction | int) -> Expr:
        rational = Rational(exponent.numerator, exponent.denominator)
        return operate(exp, rational * self.term) if self.kind == "exp" else operate(Pow, self.term, rational)


Monomial = tuple[tuple[Atom, Any], ...]


class Poly:
    """An immutable sum of monomials. Whatever has a negative exponent is taken to be nonzero."""

    def __init__(self, terms: Iterable[tuple[Monomial, Fraction]] = ()) -> None:
        collected: dict[Monomial, Fraction] = {}
        for monomial, coefficient in terms:
            collected[monomial] = collected[monomial] + coefficient if monomial in collected else coefficient
        self.terms = {monomial: coefficient for monomial, coefficient in collected.items() if coefficient}
        if len(self.terms) > MOST_TERMS:
            raise Rejected(f"the expression has more than {MOST_TERMS} terms when it is expanded")

    @staticmethod
    def number(value: Fraction | int) -> "Poly":
        return Poly([((), Fraction(value))])

    @staticmethod
    def of(atom: Atom, exponent: Fraction | int = 1) -> "Poly":
        if atom.kind == "root" and not 0 < exponent < 1:
            return atom.inner ** floor(exponent) * (Poly.of(atom, exponent % 1) if exponent % 1 else ONE)
        if atom.kind == "group" and exponent > 0:
            return atom.inner ** int(exponent)
        return Poly([(((atom, exponent),) if exponent else (), Fraction(1))])

    def __iter__(self) -> Iterator[tuple[Monomial, Fraction]]:
        return iter(self.terms.items())

    def __len__(self) -> int:
        return len(self.terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Poly) and self.terms == other.terms

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(frozenset(self.terms))

    def __add__(self, other: "Poly") -> "Poly":
        return Poly([*self, *other])

    def __neg__(self) -> "Poly":
        return self.scaled(-1)

    def __sub__(self, other: "Poly") -> "Poly":
        return self + -other

    def scaled(self, factor: Fraction | int) -> "Poly":
        return Poly((monomial, coefficient * factor) for monomial, coefficient in self)

    def __mul__(self, other: "Poly") -> "Poly":
        return Poly(term for left in self for term in _row(*left, other))

    def __pow__(self, exponent: int) -> "Poly":
        if exponent < 0:
            return self.inverse**-exponent
        if exponent <= 1:
            return self if exponent else ONE
        half = self ** (exponent // 2)
        bits = max(((c.numerator * c.denominator).bit_length() for _, c in half), default=0)
        require(2 * bits <= MOST_BITS, TOO_LARGE)
        return half * half * self if exponent % 2 else half * half

    @cached_property
    def term(self) -> Expr:
        return Add(*(Mul(Rational(c.numerator, c.denominator), *(a.power(n) for a, n in m)) for m, c in self))

    @cached_property
    def atoms(self) -> tuple[Atom, ...]:
        return tuple(sorted({atom for monomial in self.terms for atom, _ in monomial}))

    @property
    def constant(self) -> Fraction:
        """The term with no atoms."""
        return self.terms.get((), Fraction(0))

    @property
    def is_whole(self) -> bool:
        """Each term is a whole number."""
        whole = all(atom.kind not in ("exp", "group", "root") and is_whole(atom.term) for atom in self.atoms)
        return whole and all(c.denominator == 1 and all(n > 0 for _, n in m) for m, c in self)

    @property
    def whole_part(self) -> "Poly":
        """Its terms that are whole numbers, with the floor of its constant."""
        terms = (Poly([(m, c)]) if m else Poly.number(floor(c)) for m, c in self)
        return total(term for term in terms if term.is_whole)

    @cached_property
    def content(self) -> Monomial:
        """Each atom to the lowest exponent that it has in any term."""
        rows = [dict(monomial) for monomial in self.terms]
        return tuple((a, n) for a in self.atoms if (n := min(row.get(a, 0) for row in rows)))

    @cached_property
    def fraction(self) -> tuple["Poly", Monomial]:
        """(numerator, denominator): the first has no negative exponents, but on exponentials."""
        denominator = tuple((a, -n) for a, n in self.content if n < 0 and a.kind != "exp")
        if not denominator:
            return self, denominator
        rows: dict[Monomial, list[tuple[Monomial, Fraction]]] = {}  # so that each product is expanded once
        for monomial, coefficient in self:
            cleared = _merged(monomial, denominator)
            groups = tuple(power for power in cleared if power[0].kind == "group")
            rows.setdefault(groups, []).append((tuple(p for p in cleared if p not in groups), coefficient))
        return total(Poly(terms) * product(groups) for groups, terms in rows.items()), denominator

    @property
    def is_zero(self) -> bool:
        return not self.fraction[0]

    @property
    def factors(self) -> tuple[Fraction, Monomial]:
        """A number and powers of atoms whose product this is. Here a group may have a positive exponent."""
        return _factors(self)

    @cached_property
    def inverse(self) -> "Poly":
        number, powers = self.factors
        if not number:
            raise Rejected("a denominator is identically zero")
        return product(_inverted(powers)).scaled(1 / number)

    def by(self, variable: Variable) -> dict[Monomial, "Poly"]:
        """For each monomial in atoms that depend on the variable, its coefficient, which does not."""
        groups: dict[Monomial, list[tuple[Monomial, Fraction]]] = {}
        for monomial, coefficient in sorted(self):
            moving = tuple(power for power in monomial if variable in free(power[0].term))
            groups.setdefault(moving, []).append((tuple(p for p in monomial if p not in moving), coefficient))
        return {moving: Poly(terms) for moving, terms in groups.items()}

    def divided(self, chosen: Callable[[Atom], bool] = lambda atom: True) -> "Poly":
        """Long division by each chosen group, in its chosen atoms first: x/(x + 1) is 1 - 1/(x + 1)."""
        result = self
        for group in (atom for atom in self.atoms if atom.kind == "group" and chosen(atom)):
            order = sorted(group.inner.atoms, key=lambda atom: not chosen(atom))
            lead, number = max(group.inner, key=lambda term: [dict(term[0]).get(a, 0) for a in order])
            if any(atom.kind == "root" for atom in order):
                continue
            # lead/group, written with lower monomials.
            lower = (ONE - (group.inner - Poly([(lead, number)])) * Poly.of(group, -1)).scaled(1 / number)
            needed = _merged(lead, ((group, -1),))
            while high := [(m, c) for m, c in result if _divides(needed, m)]:
                quotient = Poly((_merged(m, _inverted(needed)), c) for m, c in high)
                result = result - Poly(high) + quotient * lower
        return result


ZERO, ONE = Poly(), Poly.number(1)


def total(parts: Iterable[Poly]) -> Poly:
    return Poly(term for part in parts for term in part)


def product(powers: Monomial) -> Poly:
    """Multiply out, where a root or a group has an exponent that it may not keep."""
    loose = [
        (a, n) for a, n in powers if (a.kind == "root" and not 0 < n < 1) or (a.kind == "group" and n > 0)
    ]
    result = Poly([(tuple(power for power in powers if power not in loose), Fraction(1))])
    for atom, exponent in loose:
        result *= Poly.of(atom, exponent)
    return result


@lru_cache(CACHE)
def exponential(exponent: Poly) -> Poly:
    """exp of a sum is the product of the exps, and exp(c log u) is a power of u."""
    result = ONE
    for monomial, c in exponent.divided():
        logarithm = len(monomial) == 1 and monomial[0][0].kind == "log" and monomial[0][1] == 1
        atom = (
            Atom("root", monomial[0][0].inner) if logarithm else Atom("exp", Poly([(monomial, Fraction(1))]))
        )
        result *= Poly.of(atom, c.numerator if c.denominator == 1 else c)
    return result


def _row(monomial: Monomial, coefficient: Fraction, other: Poly) -> Iterator[tuple[Monomial, Fraction]]:
    seconds_left()
    rooted = any(atom.kind == "root" for atom, _ in monomial)
    for right, number in other:
        if rooted:
            yield from product(_merged(monomial, right)).scaled(coefficient * number)
        else:
            yield _merged(monomial, right), coefficient * number


def _merged(left: Monomial, right: Monomial) -> Monomial:
    if not left or not right:
        return left or right
    exponents = dict(left)
    for atom, exponent in right:
        exponents[atom] = exponents.get(atom, 0) + exponent
    return tuple(sorted(power for power in exponents.items() if power[1]))


def _divides(part: Monomial, whole: Monomial) -> bool:
    exponents = dict(whole)
    return all(exponents.get(atom, 0) / exponent >= 1 for atom, exponent in part)


def _inverted(monomial: Monomial) -> Monomial:
    return tuple((atom, -exponent) for atom, exponent in monomial)


@lru_cache(CACHE)
def _factors(poly: Poly) -> tuple[Fraction, Monomial]:
    numerator, denominator = poly.fraction
    if not numerator:
        return Fraction(0), ()
    common = numerator.content
    rest = Poly((_merged(m, _inverted(common)), c) for m, c in numerator)
    number, powers = rest.terms[max(rest.terms)], _merged(common, _inverted(denominator))
    if len(rest) > 1:
        number, groups = _factor(rest)
        for group, multiplicity in groups:
            lead = group.terms[max(group.terms)]
            number *= lead**multiplicity
            powers = _merged(powers, ((Atom("group", group.scaled(1 / lead)), multiplicity),))
    return number, powers


@lru_cache(CACHE)
def _factor(poly: Poly) -> tuple[Fraction, list[tuple[Poly, int]]]:
    """By sympy's exact polynomial arithmetic. The terms have no factor in common."""
    atoms = poly.atoms
    scales = [lcm(*(dict(m).get(atom, 0).denominator for m, _ in poly)) for atom in atoms]
    rows = {tuple(int(dict(m).get(a, 0) * s) for a, s in zip(atoms, scales, strict=True)): c for m, c in poly}
    columns = list(zip(*rows, strict=True))
    alone = any(max(column) == 1 and sum(column) in (1, len(column) - 1) for column in columns)
    if alone or len(poly) > MOST_TERMS_TO_FACTOR or max(map(max, columns)) > 12:
        return Fraction(1), [(poly, 1)]
    ring_, *unknowns = ring([f"x{n}" for n in range(len(atoms))], QQ)
    element = ring_({row: QQ(c.numerator, c.denominator) for row, c in rows.items()})

    def back(factor: Any) -> Poly:
        return Poly(
            (
                tuple(
                    (a, Fraction(n, s) if s > 1 else n)
                    for a, n, s in zip(atoms, row, scales, strict=True)
                    if n
                ),
                Fraction(int(c.numerator), int(c.denominator)),
            )
            for row, c in factor.terms()
        )

    number, factors = Fraction(1), []
    pending = [element]
    while pending:
        # A gcd splits what is linear in some unknown, far faster than a full factorisation does.
        part = pending.pop()
        linear = next((x for x in unknowns if part.degree(x) == 1), None)
        if linear is None:
            unit, found = part.factor_list()
            number *= Fraction(int(unit.numerator), int(unit.denominator))
            factors += [(back(factor), n) for factor, n in found]
        elif (common := part.diff(linear).gcd(part)).is_ground:
            factors.append((back(part), 1))
        else:
            pending += [common, part.exquo(common)]
    return number, factors
