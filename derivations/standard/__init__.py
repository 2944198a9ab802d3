"""The classical results of life contingencies, in International Actuarial Notation."""

from collections.abc import Iterable

from sympy import Basic

from symbolic_pensions import Derivation, symbol, uniform_deaths
from symbolic_pensions.actuarial.standard import i, l, omega
from symbolic_pensions.render.pages import Notation
from symbolic_pensions.render.words import notation_rows

from . import (
    annuities,
    commutation,
    decrements,
    fractional,
    insurances,
    interest,
    laws,
    lifetimes,
    lives,
    premiums,
    reserves,
    select,
    survival,
    woolhouse,
)

_PLAUSIBLE = {"x": [45, 62], "y": [50, 67], "n": [3, 10], "m": [2, 4], "u": [2, 5], "t": [1, 2], "h": [2]}
_hints = {
    each: values for name, values in _PLAUSIBLE.items() for each in (symbol(name), symbol(name, integer=True))
}


class _Textbook(Derivation):
    def _notation(self, used: Iterable[Basic]) -> tuple[Notation, ...]:
        """Only the symbols that are defined here. The rest have the same parts, and would fill pages."""
        defined = [s.lhs for entry in self.entries if entry.kind == "definition" for s in entry.statements]
        return notation_rows([i, l, omega, *defined])


paper = _Textbook(
    "standard",
    "Life contingencies in standard notation",
    says="These are the results that a first course in life contingencies proves. Each holds on every life "
    "table, with its kinks and its end, unless it names an assumption or a law.\n\n"
    "Ages are real, lives are independent, and all are on one table. Past the end of a table, a chance of "
    "survival times a force or a rate of death is 0. Means and chances of a lifetime are integrals and sums "
    "on the table.",
    assumptions={"Interest is positive.": i > 0, "The life is alive.": l(symbol("x")) > 0},
    cases={"Deaths are uniform within each year of age.": uniform_deaths(l)},
    hints={i: [0.05, 0.08], **_hints},
    sections=[
        chapter.section
        for chapter in (
            *(interest, survival, annuities, insurances, lifetimes, commutation, premiums, reserves),
            *(fractional, woolhouse, laws, select, lives, decrements),
        )
    ],
)
