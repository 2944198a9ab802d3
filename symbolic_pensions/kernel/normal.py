"""The normal form: a polynomial in atoms that equals the term wherever the term makes sense."""

from collections.abc import Iterator
from fractions import Fraction
from math import prod
from typing import TYPE_CHECKING

from sympy import Add, Expr, Mul, Pow, S, exp, factorint, log, multiplicity, primerange

from symbolic_pensions.kernel.calculus import LARGEST_EXPONENT
from symbolic_pensions.kernel.integration import primitive, range_form
from symbolic_pensions.kernel.polynomial import ONE, ZERO, Atom, Poly, exponential, total
from symbolic_pensions.kernel.terms import (
    Area,
    AtLeast,
    Branch,
    Greater,
    Lim,
    Primitive,
    Prod,
    Total,
    Unequal,
)
from symbolic_pensions.kernel.values import MOST_BITS_TO_FACTOR, Abs, Applied, Floor, Rejected

if TYPE_CHECKING:
    from symbolic_pensions.kernel.context import Context

LARGEST_TRIAL_DIVISOR = 1000


def normal_form(term: Expr, context: "Context") -> Poly:
    normal = context.normal
    if term.is_Rational:
        return Poly.number(Fraction(term.p, term.q))
    if term.is_Symbol or isinstance(term, Lim):
        return Poly.of(Atom("unknown", term=term))
    if isinstance(term, Add):
        return total(map(normal, term.args))
    if isinstance(term, Mul):
        return prod(map(normal, term.args), start=ONE)
    if isinstance(term, exp) or term is S.Exp1:
        return exponential(normal(term.as_base_exp()[1]))
    if isinstance(term, log):
        return _logarithm(normal(term.args[0]), context)
    if isinstance(term, Pow):
        return _power(term, context)
    if isinstance(term, Applied):
        arguments = [normal(argument).divided() for argument in term.args]
        return Poly.of(
            Atom(term.func, *arguments, term=term.func(*(argument.term for argument in arguments)))
        )
    if isinstance(term, Abs):
        return _magnitude(normal(term.args[0]), context)
    if isinstance(term, Floor):
        return _floor(normal(term.args[0]).divided())
    if isinstance(term, Branch):
        for test, value in term.cases:
            if context.evident(test):
                return normal(value)
        return Poly.of(Atom("unknown", term=term))
    if isinstance(term, Area | Total | Prod):
        return range_form(term, context)
    if isinstance(term, Primitive):
        return primitive(term, context)
    raise Rejected(f"the prover does not support {term} here")


def _floor(value: Poly) -> Poly:
    rest = value - value.whole_part
    return value.whole_part + (Poly.of(Atom("floor", rest, term=Floor(rest.term))) if rest.atoms else ZERO)


def _magnitude(value: Poly, context: "Context") -> Poly:
    for signed in (value, -value):
        if context.evident(AtLeast(signed.term)):
            return signed
    lead = value.terms[max(value.terms)]
    unit = value.scaled(1 / lead)
    return Poly.of(Atom("abs", unit, term=Abs(unit.term))).scaled(abs(lead))


def _logarithm(value: Poly, context: "Context") -> Poly:
    """The logs of the factors whose signs are known, and the log of the rest, which is positive."""
    number, powers = value.factors
    if not number:
        raise Rejected("a logarithm of zero")
    parts, unsigned, sign = [_log_of_number(abs(number))], [], 1 if number > 0 else -1
    for atom, exponent in powers:
        if atom.kind in ("exp", "root"):
            parts.append(
                (atom.inner if atom.kind == "exp" else _logarithm(atom.inner, context)).scaled(exponent)
            )
            continue
        factor = Poly.of(atom)
        side = next((s for s in (1, -1) if context.evident(Greater(factor.scaled(s).term))), None)
        if side is None:
            unsigned.append((factor, int(exponent)))
        else:
            parts.append(_log_atom(factor.scaled(side)).scaled(exponent))
            sign *= side ** (int(exponent) % 2)
    if len(unsigned) == 1 and unsigned[0][1] % 2:
        parts.append(_log_atom(unsigned[0][0].scaled(sign)).scaled(unsigned[0][1]))
    elif unsigned:
        parts.append(_log_atom(prod((factor**n for factor, n in unsigned), start=Poly.number(sign))))
    return total(parts)


def _log_of_number(number: Fraction) -> Poly:
    sides = ((number.numerator, 1), (number.denominator, -1))
    primes = ((p, side * n) for whole, side in sides for p, n in _prime_powers(whole))
    return total(_log_atom(Poly.number(int(prime))).scaled(int(n)) for prime, n in primes)


def _prime_powers(number: int) -> Iterator[tuple[int, int]]:
    """As far as they are easy to find. The last need not be a prime."""
    for prime in primerange(LARGEST_TRIAL_DIVISOR):
        if number % prime == 0:
            yield prime, (count := multiplicity(prime, number))
            number //= prime**count
    small = number.bit_length() <= MOST_BITS_TO_FACTOR
    yield from factorint(number, limit=LARGEST_TRIAL_DIVISOR).items() if small else [(number, 1)]


def _log_atom(value: Poly) -> Poly:
    return Poly.of(Atom("log", value, term=log(value.term, evaluate=False)))


def _power(term: Pow, context: "Context") -> Poly:
    base, exponent = context.normal(term.base), context.normal(term.exp)
    offset = exponent.constant
    if abs(offset) > LARGEST_EXPONENT:
        raise Rejected(f"the exponent {offset} is too large to expand")
    if not exponent.atoms and offset.denominator == 1:
        return base ** int(offset)
    if context.evident(Greater(base.term)):
        return exponential(exponent * _logarithm(base, context))
    if not exponent.atoms:
        return Poly.of(Atom("root", base), offset) if base else ZERO
    if exponent.is_whole and context.evident(Unequal(base.term)):
        pieces = ((Poly([(monomial, Fraction(1))]), int(c)) for monomial, c in exponent)
        return prod(
            ((_power_atom(base, piece) if piece.atoms else base) ** c for piece, c in pieces), start=ONE
        )
    if not base and context.evident(Greater(exponent.term)):
        return ZERO
    rest = exponent - Poly.number(offset)
    splits = AtLeast(rest.term) if rest.is_whole else Greater(rest.term)
    if offset > 0 and offset.denominator == 1 and context.evident(splits):
        return _power_atom(base, rest) * base ** int(offset)
    return _power_atom(base, exponent)


def _power_atom(base: Poly, exponent: Poly) -> Poly:
    return Poly.of(Atom("power", base, exponent, term=Pow(base.term, exponent.term, evaluate=False)))
