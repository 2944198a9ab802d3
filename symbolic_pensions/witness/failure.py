"""Where a claim fails in a world."""

from typing import NamedTuple

import numpy as np
from sympy import Expr, Float, Integral, Limit, Symbol, oo

from symbolic_pensions.witness.bounds.algebra import is_zero
from symbolic_pensions.witness.bounds.cover import NOWHERE
from symbolic_pensions.witness.bounds.intervals import efforts, enclose, iv
from symbolic_pensions.witness.bounds.reduction import reduced
from symbolic_pensions.witness.bounds.terms import Total, Unknown, contains, is_infinite
from symbolic_pensions.witness.clauses import Clause, negation, relation
from symbolic_pensions.witness.evidence import holds
from symbolic_pensions.witness.margins import TOLERANCE, Scan, is_strict
from symbolic_pensions.witness.result import Counterexample
from symbolic_pensions.witness.world import World

_SHOWN_DIGITS = 12


class Failure(NamedTuple):
    point: dict[Symbol, Expr]  # the values of the claim's range variables
    lhs: Expr
    rhs: Expr

    def counterexample(self, world: World) -> Counterexample:
        values = world.values
        for variable, value in self.point.items():
            name = variable.name.split("′")[0]
            while any(symbol.name == name for symbol in values):
                name += "'"
            values[Symbol(name, **variable.assumptions0)] = world.exactly(value)
        return Counterexample(values, world.functions, self.lhs, self.rhs)


def scan_claim(world: World, claim: Clause) -> Scan:
    is_costly = len(claim.ranges) > 1 or any(option.has(Integral, Limit) for option in claim.options)
    return world.scan(claim, 4 if is_costly else 32)


def suspect(scan: Scan, ties: bool = False) -> int | None:
    """The point at which floats speak most clearly against the claim. `ties` may hide a tiny gap."""
    against = ~scan.holds & ~np.isnan(scan.margin)
    if len(scan.readings) == 1 and is_strict(scan.clause.options[0]):
        # A lone term that is exactly zero may come out as a tiny one.
        (reading,) = scan.readings
        against |= abs(reading.gap) < 1e-14
    if ties:
        against |= abs(scan.margin) <= TOLERANCE
    rows = np.flatnonzero(against)
    return int(rows[scan.margin[rows].argmin()]) if len(rows) else None


def failure(world: World, claim: Clause, scan: Scan, row: int) -> Failure | None:
    """The failure at a point of the scan, if each relation of the written claim is surely false there."""
    point = scan.point(row)
    scope = world.scope.given({variable: world.chosen(value) for variable, value in point.items()})
    sides = [reduced(scope(side), NOWHERE) for side in claim.options[0].args]
    reading, gap = scan.readings[0], sides[0] - sides[1]
    if abs(reading.margin[row]) <= TOLERANCE and contains(gap, Total) and not is_zero(gap):
        return None  # quadrature cannot tell apart what floats cannot
    inside = [
        relation(*pair)
        for x, lower, upper, *_ in claim.ranges
        for pair in ((lower, "<=", x), (x, "<=", upper))
    ]
    # A derivative may have a value all over a range only because it is read from the right.
    valued = [
        relation(side, "<", oo)
        for option in claim.options
        for side in option.args
        if claim.ranges and not side.has(Limit) and not is_infinite(side)
    ]
    if not all(holds(Clause((fact,)), scope) for fact in (*map(negation, claim.options), *inside, *valued)):
        return None
    digits = _digits_to_tell_apart(*sides)
    estimates = float(reading.lhs[row]), float(reading.rhs[row])
    return Failure(
        point, *(_shown(side, estimate, digits) for side, estimate in zip(sides, estimates, strict=True))
    )


def _digits_to_tell_apart(lhs: Expr, rhs: Expr) -> int:
    if not any(is_infinite(side) or contains(side, Total) for side in (lhs, rhs)):
        for effort in efforts(lhs - rhs, NOWHERE):
            one, other = enclose(lhs, *effort), enclose(rhs, *effort)
            if 0 not in one - other:
                ratio = (abs(one) + abs(other)) / abs(one - other)
                return max(_SHOWN_DIGITS, 3 + int(iv.log10(iv.mpf(ratio.b)).b))
    return _SHOWN_DIGITS


def _shown(side: Expr, estimate: float, digits: int) -> Expr:
    """A simple fraction as it is. The screen's estimate gives more digits than a rough enclosure."""
    if is_infinite(side) or (side.is_Rational and side.q <= 1000 and abs(side.p) < 10**9):
        return side
    value = None
    for effort in efforts(side, NOWHERE):
        try:
            value = enclose(side, *effort)
        except Unknown:
            continue
        if value.delta.b * 10**digits <= abs(value).a:
            break
        if contains(side, Total) and estimate in value:
            return Float(estimate, digits)
    if value is None:
        raise Unknown("a side has no bounds")
    return Float(0 if 0 in value else value.mid._mpi_[0], digits)
