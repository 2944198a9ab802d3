"""Where a claim fails in a world."""

from typing import NamedTuple

import numpy as np
from sympy import Expr, Integral, Limit, Symbol

from symbolic_pensions.prover.result import Counterexample
from symbolic_pensions.prover.witness.clauses import Clause
from symbolic_pensions.prover.witness.margins import TOLERANCE, Scan, is_strict
from symbolic_pensions.prover.witness.settle import DIGITS, settle
from symbolic_pensions.prover.witness.world import World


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


def failure(world: World, scan: Scan, row: int, digits: int = DIGITS) -> Failure | None:
    """The failure at a point, if every relation of the clause is confirmed false there."""
    found = []
    for option in range(len(scan.clause.options)):
        if (sides := settle(world, scan, row, option, wanted=False, digits=digits)) is None:
            return None
        found.append(sides)
    return Failure(scan.point(row), *found[0])
