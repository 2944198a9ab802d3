"""When a product of powers, exponentials and life tables tends to 0, or has a finite total."""

from collections.abc import Set
from typing import Any

from sympy import S, log

from symbolic_pensions.kernel.breaks import is_linear, jumps
from symbolic_pensions.kernel.polynomial import ONE, ZERO, Monomial, Poly, total
from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.kernel.terms import All, Area, AtLeast, Formula, Greater, Lim, between, free
from symbolic_pensions.kernel.values import Applied, Variable, lineage, require

UNKNOWN = "not a power, an exponential or a life table"


def decays(monomial: Monomial, x: Variable, purpose: Any, near: Set[Variable] = frozenset()) -> Formula:
    """When x^n exp(b x) is small enough for a Lim of 0, an Area or a Total, while `near` moves a little.

    It is if b < 0, or if there is no b and n is low enough. With a life table as a factor, b <= 0 will do,
    as the table is below some C exp(-ε x). So is the area under its derivative from x on, and so is the
    size of K^x for a K between -1 and 1.
    """
    rate, degree, paces, bases, derivatives = ZERO, ZERO, list[Poly](), list[Poly](), 0
    for atom, exponent in monomial:
        if atom.kind == "exp":
            ((moving, factor),) = atom.inner.by(x).items()
            if Poly([(moving, ONE.constant)]).term == log(x):
                degree += factor.scaled(exponent)
            else:
                rate += _pace(atom.inner, x).scaled(exponent)
        elif isinstance(atom.term, Applied) and atom.kind == atom.term.func:
            function, orders = lineage(atom.term)
            require(function.regularity is Kind.LIFE_TABLE and exponent > 0, UNKNOWN)
            require(orders == (0,) or (purpose is Area and is_linear(atom.inner.term, x)), UNKNOWN)
            derivatives += orders[0] * exponent
            paces.append(_pace(atom.inner, x))
        elif atom.kind == "power":
            require(x not in free(atom.inner.term) and exponent > 0, UNKNOWN)
            bases.append(atom.inner)
            paces.append(_pace(atom.operands[1], x))
        elif atom.kind == "floor" and exponent > 0:
            _pace(atom.inner, x)
            degree += Poly.number(exponent)
        else:
            require(atom.term == x and atom.kind in ("unknown", "root"), UNKNOWN)
            degree += Poly.number(exponent)
    steady = not any(jumps(poly.term, near) for poly in (rate, degree, *paces, *bases))
    require(derivatives <= 1 and steady, UNKNOWN)
    if paces:
        small = (between(base.term, S.NegativeOne, S.One, strictly=True) for base in bases)
        return All(*(Greater(pace.term) for pace in paces), *small, AtLeast(S.Zero, rate.term))
    highest = S.Zero if purpose is Lim else S.NegativeOne
    return Greater(S.Zero, rate.term) if rate else Greater(highest, degree.term)


def _pace(poly: Poly, x: Variable) -> Poly:
    """The number a for which poly - a x stays bounded."""
    parts = []
    for monomial, factor in poly.by(x).items():
        for atom, exponent in monomial:
            plain = atom.kind == "floor" or (atom.kind == "unknown" and atom.term == x)
            require(plain and exponent == len(monomial) == 1, UNKNOWN)
            parts.append(factor * (_pace(atom.inner, x) if atom.kind == "floor" else ONE))
    return total(parts)
