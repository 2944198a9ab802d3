"""Where a claim fails in a case."""

from typing import NamedTuple

import numpy as np
from sympy import Expr, Float, Integral, Limit, Symbol, oo

from symbolic_pensions.witness.bounds.algebra import is_zero
from symbolic_pensions.witness.bounds.cover import NO_VARIABLES
from symbolic_pensions.witness.bounds.intervals import enclose, iv, refinements
from symbolic_pensions.witness.bounds.reduction import reduced
from symbolic_pensions.witness.bounds.terms import Total, Unknown, contains, is_infinite
from symbolic_pensions.witness.case import Case
from symbolic_pensions.witness.certainty import surely_holds
from symbolic_pensions.witness.clauses import Clause, negation, relation
from symbolic_pensions.witness.margins import TOLERANCE, Scan, is_strict
from symbolic_pensions.witness.result import Counterexample

_SHOWN_DIGITS = 12
_COARSE_GRID, _FINE_GRID = 4, 32  # steps along a real range
_ALMOST_ZERO = 1e-14
_SIMPLE_NUMERATOR, _SIMPLE_DENOMINATOR = 10**9, 1000  # a longer fraction is shown as a decimal


class Failure(NamedTuple):
    point: dict[Symbol, Expr]  # the values of the claim's range variables
    lhs: Expr
    rhs: Expr

    def counterexample(self, case: Case) -> Counterexample:
        values = case.values
        for variable, value in self.point.items():
            name = variable.name.split("′")[0]
            while any(symbol.name == name for symbol in values):
                name += "'"
            values[Symbol(name, **variable.assumptions0)] = case.exactly(value)
        return Counterexample(values, case.functions, self.lhs, self.rhs)


def scan_claim(case: Case, claim: Clause) -> Scan:
    is_costly = len(claim.ranges) > 1 or any(option.has(Integral, Limit) for option in claim.options)
    return case.scan(claim, _COARSE_GRID if is_costly else _FINE_GRID)


def worst_point(scan: Scan, ties: bool = False, blind: bool = False) -> int | None:
    """The row of the scan where the claim fails most clearly.

    With `ties`, a row counts if its sides are equal in floats. If `blind`, so does one that has no value.
    """
    against = ~scan.holds & (blind | ~np.isnan(scan.margin))
    if len(scan.readings) == 1 and is_strict(scan.clause.options[0]):
        # A lone term that is exactly zero may come out as a tiny one.
        (reading,) = scan.readings
        against |= abs(reading.gap) < _ALMOST_ZERO
    if ties:
        against |= abs(scan.margin) <= TOLERANCE
    rows = np.flatnonzero(against)
    return int(rows[np.nan_to_num(scan.margin[rows]).argmin()]) if len(rows) else None


def failure(case: Case, claim: Clause, scan: Scan, row: int) -> Failure | None:
    """The failure at a point of the scan, if each relation of the written claim is surely false there."""
    point = scan.point(row)
    scope = case.scope.given({variable: case.planned_scope(value) for variable, value in point.items()})
    sides = [reduced(scope(side), NO_VARIABLES) for side in claim.options[0].args]
    reading, gap = scan.readings[0], sides[0] - sides[1]
    if abs(reading.margin[row]) <= TOLERANCE and contains(gap, Total) and not is_zero(gap):
        return None  # bounds on an integral are too wide to show a gap that floats do not
    inside = [
        relation(*pair)
        for x, lower, upper, *_ in claim.ranges
        for pair in ((lower, "<=", x), (x, "<=", upper))
    ]
    # Over a range a derivative at a break is read from the right. At this one point it must exist.
    valued = [
        relation(side, "<", oo)
        for option in claim.options
        for side in option.args
        if claim.ranges and not side.has(Limit) and not is_infinite(side)
    ]
    if not all(
        surely_holds(Clause((fact,)), scope) for fact in (*map(negation, claim.options), *inside, *valued)
    ):
        return None
    digits = _digits_to_tell_apart(*sides)
    estimates = float(reading.lhs[row]), float(reading.rhs[row])
    return Failure(
        point, *(_shown(side, estimate, digits) for side, estimate in zip(sides, estimates, strict=True))
    )


def _digits_to_tell_apart(lhs: Expr, rhs: Expr) -> int:
    if not any(is_infinite(side) or contains(side, Total) for side in (lhs, rhs)):
        for refinement in refinements(lhs - rhs, NO_VARIABLES):
            one, other = enclose(lhs, *refinement), enclose(rhs, *refinement)
            if 0 not in one - other:
                ratio = (abs(one) + abs(other)) / abs(one - other)
                return max(_SHOWN_DIGITS, 3 + int(iv.log10(iv.mpf(ratio.b)).b))
    return _SHOWN_DIGITS


def _shown(side: Expr, estimate: float, digits: int) -> Expr:
    """A side for printing: a simple fraction, or else a decimal. `estimate` is its value in floats."""
    if is_infinite(side) or (
        side.is_Rational and side.q <= _SIMPLE_DENOMINATOR and abs(side.p) < _SIMPLE_NUMERATOR
    ):
        return side
    value = None
    for refinement in refinements(side, NO_VARIABLES):
        try:
            value = enclose(side, *refinement)
        except Unknown:
            continue
        if value.delta.b * 10**digits <= abs(value).a:
            break
        if contains(side, Total) and np.isfinite(estimate) and estimate in value:
            return Float(estimate, digits)
    if value is None:
        raise Unknown("a side has no bounds")
    return Float(0 if 0 in value else value.mid._mpi_[0], digits)
