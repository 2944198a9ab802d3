"""Where a claim fails in a world."""

from typing import NamedTuple

import numpy as np
from sympy import Expr, Integral, Limit, Symbol

from symbolic_pensions.prover.result import Counterexample
from symbolic_pensions.prover.witness.clauses import Clause
from symbolic_pensions.prover.witness.confirm import DIGITS, settle
from symbolic_pensions.prover.witness.exact import closed
from symbolic_pensions.prover.witness.margins import Scan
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
            values[Symbol(name, **variable.assumptions0)] = closed(world.explicit(value))
        return Counterexample(values, world.functions, self.lhs, self.rhs)


def scan_claim(world: World, claim: Clause) -> Scan:
    is_costly = len(claim.ranges) > 1 or any(option.has(Integral, Limit) for option in claim.options)
    return world.scan(claim, 4 if is_costly else 32)


def suspect(scan: Scan) -> int | None:
    """The point at which floats speak most clearly against the claim."""
    rows = np.flatnonzero(~scan.holds & ~np.isnan(scan.margin))
    return int(rows[scan.margin[rows].argmin()]) if len(rows) else None


def failure(world: World, scan: Scan, row: int, digits: int = DIGITS) -> Failure | None:
    """The failure at a point, if every relation of the clause is confirmed false there."""
    verdicts = []
    for option in range(len(scan.clause.options)):
        settled = settle(world, scan, row, option, digits)
        if settled is None or settled.holds:
            return None
        verdicts.append(settled)
    return Failure(scan.point(row), verdicts[0].lhs, verdicts[0].rhs)
