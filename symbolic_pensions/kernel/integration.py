"""The normal form of integrals, sums and products.

The body is expanded, and each monomial g is shifted or reflected until its anchor, the first function in it,
has the bare variable as its argument. The result is F(upper) - F(lower), with F the Primitive of g: an
antiderivative on each interval where g makes sense, or for a sum F(z + 1) = F(z) + g(z). Where g makes sense
everywhere, F(0) = 0.

F(OMEGA + c) stands for L(F(T + c)), with L one linear extension of the limit as T grows. So an integral to
infinity splits into monomials even if these diverge one by one, but only all of them together may be shifted.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from typing import TYPE_CHECKING

from sympy import Add, Expr, Mul, Pow, S, log
from sympy.core.function import UndefinedFunction

from symbolic_pensions.kernel.domain import conditions, sense
from symbolic_pensions.kernel.polynomial import (
    ONE,
    ZERO,
    Atom,
    Monomial,
    Poly,
    exponential,
    product,
    spelling,
    total,
)
from symbolic_pensions.kernel.terms import (
    TRUE,
    Area,
    AtLeast,
    Binder,
    Formula,
    Greater,
    Lim,
    Primitive,
    Prod,
    Total,
    Unequal,
    covered,
    free,
    fresh,
    mentions,
    put,
    subterms,
)
from symbolic_pensions.kernel.values import Applied, Local, Rejected, Variable, operate

if TYPE_CHECKING:
    from symbolic_pensions.kernel.context import Context

LONGEST_WRITTEN_OUT = 150
MOST_SHIFTS = 3


class Omega(Variable):
    pass


OMEGA = Omega("infinity", whole=True)


def range_form(term: Binder, context: "Context") -> Poly:
    lower, upper = term.ends
    if upper != S.Infinity:
        length = context.normal(upper - lower)
        if isinstance(term, Area) and length.is_zero:
            return ZERO
        if not isinstance(term, Area) and not length.atoms and -1 <= length.constant < LONGEST_WRITTEN_OUT:
            values = [term.at(lower + n) for n in range(int(length.constant) + 1)]
            return context.normal((Mul if isinstance(term, Prod) else Add)(*values))
    z = context.fresh(term.slot, term)
    body, inside = term.opened(z), context.assume(covered(term, z))
    if isinstance(term, Prod):
        return _product(term, z, inside.evident(Greater(body)), context)
    top = (
        OMEGA - tail_shift(term, context).term
        if upper == S.Infinity
        else upper + int(isinstance(term, Total))
    )
    parts = list(_integrated(body, z, lower, top, covered(term, z), context))
    # What is taken out of a sum must make sense even if the sum is empty.
    maybe_empty = isinstance(term, Total) and upper != S.Infinity
    risky = maybe_empty and not all(
        context.evident(sense(a.power(n))) for c, _ in parts for m, _ in c for a, n in m
    )
    if any(value is None for _, value in parts) or (risky and not context.evident(AtLeast(upper, lower))):
        return _unsplit(term, context)
    return total(constant * value for constant, value in parts if value is not None)


def _product(term: Prod, z: Variable, positive: bool, context: "Context") -> Poly:
    body, (lower, upper) = term.opened(z), term.ends
    if positive:
        return exponential(context.normal(Total.of(log(body, evaluate=False), z, lower, upper)))
    if z not in free(body) and context.evident(sense(body)):
        return context.normal(operate(Pow, body, upper - lower + 1))
    if isinstance(body, Mul):
        return context.normal(Mul(*(Prod.of(factor, z, lower, upper) for factor in body.args)))
    if 0 <= context.normal(upper).constant < 10 and context.evident(AtLeast(upper, lower)):
        return context.normal(Prod.of(body, z, lower, upper - 1) * term.at(upper))
    return _unsplit(term, context)


def _unsplit(term: Binder, context: "Context") -> Poly:
    z = context.fresh(term.slot, term)
    body = context.assume(covered(term, z)).normal(term.opened(z))
    ends = (end if end == S.Infinity else context.normal(end).term for end in term.ends)
    return Poly.of(Atom("unknown", term=term.of(body.term, z, *ends)))


def _integrated(
    body: Expr,
    z: Variable,
    bottom: Expr,
    top: Expr,
    span: Formula,
    context: "Context",
    shifts: int = MOST_SHIFTS,
) -> Iterator[tuple[Poly, Poly | None]]:
    """Pairs (constant, F(top) - F(bottom)). The second is None where no F is known to exist."""
    inside = context.assume(span)
    for monomial, constant in _partial_fractions(inside.normal(body), z, inside).by(z).items():
        _, sign, offset = anchor(monomial, z)
        if shifts and (sign < 0 or offset):
            change = {z: sign * (z - offset.term)}
            past = 1 if sign < 0 and z.whole else 0  # `top` is one past a sum's last index
            low, high = [sign * end + offset.term + past for end in (bottom, top)][::sign]
            shifted = put(product(monomial).term, change)
            parts = _integrated(shifted, z, low, high, put(span, change), context, shifts - 1)
            yield from ((constant * factor, value) for factor, value in parts)
        else:
            yield constant, _difference(monomial, z, bottom, top, context)


def _difference(monomial: Monomial, z: Variable, bottom: Expr, top: Expr, context: "Context") -> Poly | None:
    g = Primitive.of(product(monomial).term, z, S.Zero)
    infinite = [end for end in (bottom, top) if OMEGA in free(end)]
    # Below another binder, F must vary continuously with that binder's variable.
    if infinite and any(_is_open(part) for part in (g, *infinite)):
        return None
    if _is_open(g) and not _everywhere(g):
        kind = Total if z.whole else Area
        whole = kind.of(
            g.opened(z), z, *(context.normal(end).term for end in (bottom, top - int(kind is Total)))
        )
        return Poly.of(Atom("unknown", term=whole))
    return _value(g, context.normal(top), context) - _value(g, context.normal(bottom), context)


def _value(g: Primitive, point: Poly, context: "Context") -> Poly:
    """F(point). For a sum, terms are peeled off a point such as r + 1, as long as they make sense."""
    peeled = []
    if OMEGA not in free(point.term):
        base, power = g.body.as_base_exp()
        if g.body == 1 or (base == g.slot and power.is_Integer and power > 0 and not g.slot.whole):
            degree = 1 if g.body == 1 else int(power) + 1
            return (point**degree).scaled(Fraction(1, degree))
        while g.slot.whole and 0 < abs(point.constant) <= LONGEST_WRITTEN_OUT:
            step = 1 if point.constant > 0 else -1
            index = (point - ONE if step > 0 else point).term
            if not _makes_sense_at(g, index, context):
                break
            peeled.append(context.normal(g.at(index)).scaled(step))
            point -= Poly.number(step)
        if not point and _everywhere(g):
            return total(peeled)
    point = point.divided()
    return total([*peeled, Poly.of(Atom(g, point, term=Primitive(g.body, g.slot, point.term)))])


def _makes_sense_at(g: Primitive, index: Expr, context: "Context") -> bool:
    if mentions(g, Lim):  # putting the index in could cancel what the limit needs
        return False
    z = fresh(g.slot, g, index)
    try:
        return all(context.evident(put(formula, {z: index})) for formula, _ in conditions(g.opened(z)))
    except Rejected:
        return False


def primitive(term: Primitive, context: "Context") -> Poly:
    """The normal form of an F in which something may have been substituted."""
    g, (point,) = Primitive(term.body, term.slot, S.Zero), term.ends
    if OMEGA not in free(point) and _everywhere(g):
        z = context.fresh(term.slot, term)
        parts = list(_integrated(g.opened(z), z, S.Zero, point, TRUE, context))
        if all(value is not None for _, value in parts):
            return total(constant * value for constant, value in parts if value is not None)
    return _value(g, context.normal(point), context)


def _is_open(term: Expr) -> bool:
    return any(isinstance(symbol, Local) for symbol in free(term))


def _everywhere(g: Binder) -> bool:
    z = fresh(g.slot, g)
    body = g.opened(z)
    inner = (part for part in subterms(body, Primitive) if z in free(part))
    return all(z not in free(formula) for formula, _ in conditions(body)) and all(map(_everywhere, inner))


def anchor(monomial: Monomial, z: Variable) -> tuple[tuple[int, str], int, Poly]:
    """(rank, sign, offset) of the argument sign*z + offset that is to become the variable."""
    found = [((3, ""), 1, ZERO)]
    for rank, name, argument in _arguments(monomial):
        parts = argument.by(z)
        offset, slopes = parts.pop((), ZERO), list(parts.items())
        if len(slopes) != 1 or product(slopes[0][0]).term != z:
            continue
        slope = slopes[0][1]
        if slope in (ONE, -ONE):
            sign = int(slope.constant)
            if rank == 2 and sign < 0:
                sign, offset = 1, -offset
            found.append(((rank, name), sign, offset.whole_part if z.whole else offset))
        elif z.whole and not rank and len(slope) == 1 and slope.inverse.is_whole:
            # In steps of 1/m, l(x + z/m) is l((z + m x)/m).
            found.append(((rank, name), 1, (offset * slope.inverse).whole_part))
    best = min(candidate[0] for candidate in found)
    rivals = [(sign, offset) for rank, sign, offset in found if rank == best]
    if len(set(rivals)) > 1:
        g = product(monomial).term
        rivals.sort(key=lambda rival: _size(put(g, {z: rival[0] * (z - rival[1].term)})))
    return best, *rivals[0]


def _size(term: Expr) -> tuple[int, str]:
    return len(spelling(term)), spelling(term)


def _arguments(monomial: Monomial) -> Iterator[tuple[int, str, Poly]]:
    """Arguments of functions come first, then those of Primitives, then denominators and the like."""
    for atom, exponent in monomial:
        if isinstance(atom.kind, UndefinedFunction | Primitive):
            rank, name = (0, atom.term.name) if isinstance(atom.term, Applied) else (1, "")
            yield from ((rank, f"{name} {n}", operand) for n, operand in enumerate(atom.operands))
        elif atom.kind in ("group", "root", "log"):
            yield 2, "", atom.inner
        elif exponent < 0 and atom.term.is_Symbol:
            yield 2, "", Poly.of(atom)
        if atom.kind in ("exp", "group", "root", "log"):
            yield from (found for inner, _ in atom.inner for found in _arguments(inner))


def tail_shift(term: Binder, context: "Context") -> Poly:
    """The one offset by which the whole body of an integral to infinity is shifted."""
    z = context.fresh(term.slot, term)
    body = context.assume(covered(term, z)).normal(term.opened(z))
    anchors = (anchor(monomial, z) for monomial in body.by(z))
    _, sign, offset = min(anchors, key=lambda anchor: anchor[0], default=(None, 1, ZERO))
    return offset.scaled(sign)


def _partial_fractions(body: Poly, z: Variable, context: "Context") -> Poly:
    """Divide out denominators, and part 1/(AB) where A and a multiple of B differ by a nonzero constant."""
    parts = []
    for monomial, constant in body.divided(lambda atom: z in free(atom.term)).by(z).items():
        part = product(monomial)
        below = [atom for atom, exponent in monomial if exponent < 0 and atom.kind != "exp"]
        for first, second in combinations(below, 2):
            a, b = Poly.of(first), Poly.of(second)
            lead = max(m for m in b.terms if any(z in free(atom.term) for atom, _ in m))
            ratio = a.terms.get(lead, 0) / b.terms[lead]
            gap = a - b.scaled(ratio)
            if z not in free(gap.term) and context.evident(Unequal(gap.term)):
                split = product(_raised(monomial, first)) - product(_raised(monomial, second)).scaled(ratio)
                part = _partial_fractions(split, z, context) * gap.inverse
                break
        parts.append(constant * part)
    return total(parts)


def _raised(monomial: Monomial, atom: Atom) -> Monomial:
    return tuple((a, n + (a == atom)) for a, n in monomial if n + (a == atom))
