"""Eliminating unknowns from a polynomial with equations, keeping track of the multiples that were used."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from symbolic_pensions.kernel.polynomial import ONE, ZERO, Atom, Poly, product
from symbolic_pensions.kernel.terms import Binder, Primitive, height
from symbolic_pensions.kernel.values import Applied
from symbolic_pensions.prover.shapes import order_of, size

LONGEST_ROW = 400
MOST_PIVOTS_TRIED = 8


@dataclass(frozen=True)
class Remainder:
    """poly = scale * start - sum of multiple * row, where `start` is what was reduced."""

    poly: Poly
    scale: Poly = ONE
    used: tuple[tuple[Poly, "Row"], ...] = ()

    def times(self, factor: Poly, result: Poly) -> "Remainder":
        return Remainder(result, self.scale * factor, tuple((m * factor, row) for m, row in self.used))


@dataclass(frozen=True, eq=False)
class Row:
    """An equation, reduced by the earlier ones, and solved for its pivot."""

    source: Any
    reduced: Remainder
    pivot: Atom
    inverse: Poly  # of the pivot's coefficient
    value: Poly


class Elimination:
    def __init__(self, nonzero: Callable[[Poly], bool]) -> None:
        self.rows: list[Row] = []
        self.nonzero = nonzero

    def add(self, source: Any, equation: Poly) -> Row | None:
        """Take `equation` = 0 in, unless it says nothing new or can be solved for nothing."""
        reduced = self.reduce(Remainder(equation))
        poly = reduced.poly
        if not poly or len(poly) > LONGEST_ROW:
            return None
        content = tuple((a, -n) for a, n in poly.content)
        if content and len(poly) > 1:
            reduced = reduced.times(product(content), poly * product(content))
        options = [
            (atom, *_linear(reduced.poly, atom))
            for atom in reduced.poly.atoms
            if _solvable(reduced.poly, atom)
        ]
        if not options:
            return None
        options.sort(key=lambda option: (_rank(option[0]), -len(option[1])), reverse=True)
        best = options[0]
        if not isinstance(best[0].term, Primitive) or not _is_elementary(best[1]):
            best = next((option for option in options[:MOST_PIVOTS_TRIED] if self.nonzero(option[1])), best)
        pivot, coefficient, rest = best
        self.rows.append(Row(source, reduced, pivot, coefficient.inverse, -rest * coefficient.inverse))
        return self.rows[-1]

    def reduce(self, remainder: Remainder, rows: list[Row] | None = None) -> Remainder:
        for row in self.rows if rows is None else rows:
            if row.pivot in remainder.poly.atoms:
                remainder = _substituted(remainder, row)
        return remainder

    def multiples(self, remainder: Remainder) -> dict[Any, Poly]:
        """For each source, its multiple in: start - poly / scale = sum of multiple * equation."""
        weights: dict[Row, Poly] = {}
        for multiple, row in remainder.used:
            weights[row] = weights.get(row, ZERO) + multiple
        found = {}
        for row in reversed(self.rows):
            if row in weights and not (weight := weights[row]).is_zero:
                found[row.source] = weight * row.reduced.scale * remainder.scale.inverse
                for multiple, earlier in row.reduced.used:
                    weights[earlier] = weights.get(earlier, ZERO) - weight * multiple
        return dict(reversed(found.items()))


def _substituted(remainder: Remainder, row: Row) -> Remainder:
    poly, quotient = remainder.poly, ZERO
    while high := [(m, c) for m, c in poly if dict(m).get(row.pivot, 0) >= 1]:
        lowered = Poly(high) * Poly.of(row.pivot, -1)
        poly = poly - Poly(high) + lowered * row.value
        quotient += lowered * row.inverse
    numerator, denominator = poly.fraction
    result = Remainder(poly, remainder.scale, (*remainder.used, (quotient, row)))
    return result.times(product(denominator), numerator) if denominator else result


def _solvable(poly: Poly, atom: Atom) -> bool:
    return atom.kind not in ("root", "group") and all(dict(m).get(atom, 0) in (0, 1) for m, _ in poly)


def _linear(poly: Poly, atom: Atom) -> tuple[Poly, Poly]:
    with_atom = Poly((m, c) for m, c in poly if atom in dict(m))
    return with_atom * Poly.of(atom, -1), poly - with_atom


def _is_elementary(poly: Poly) -> bool:
    return not any(isinstance(atom.term, Binder | Applied) for atom in poly.atoms)


def _rank(atom: Atom) -> tuple[int, int, int]:
    """The most complicated unknown is eliminated first."""
    term = atom.term
    if atom.kind != "exp" and isinstance(term, Binder):
        return 3, height(term.body), size(term.body)
    if atom.kind != "exp" and isinstance(term, Applied):
        return 2, order_of(term), size(term)
    return (0 if atom.kind == "exp" else 1), 0, size(term)
