"""When payments fall due and how large they are: what annuities and insurances share."""

from collections.abc import Callable
from dataclasses import dataclass

from sympy import Expr, Integral, Sum, floor, oo

from symbolic_pensions.actuarial.quantity import symbol
from symbolic_pensions.actuarial.standard.family import one_of, shown

__all__: list[str] = []

t, y, k = symbol("t"), symbol("y"), symbol("k", integer=True)

# The prefix of a typed name, and that of the symbol.
GROWTH = {
    None: ("", ""),
    "increasing": ("I", "I"),
    "decreasing": ("D", "D"),
    "continuously increasing": ("Ibar", r"\bar{I}"),
    "continuously decreasing": ("Dbar", r"\bar{D}"),
}
# The suffix of a typed name, and the accent on the symbol.
TIMING = {"due": ("_due", r"\ddot"), "immediate": ("", ""), "continuous": ("_bar", r"\bar")}


@dataclass(frozen=True)
class Schedule:
    term: Expr
    payments_per_year: Expr
    timing: str
    growth: str | None = None

    def __post_init__(self) -> None:
        one_of("timing", self.timing, TIMING)
        one_of("growth", self.growth, GROWTH)
        if self.payments_per_year is oo or (self.is_continuous and self.payments_per_year != 1):
            raise ValueError('payments are either so many a year, or have timing="continuous" alone')
        if "continuously" in (self.growth or "") and not self.is_continuous:
            raise ValueError(f"a {self.growth} benefit must be paid continuously")
        if self.decreases and self.term is oo:
            raise ValueError("a decreasing benefit needs a term")

    @property
    def is_continuous(self) -> bool:
        return self.timing == "continuous"

    @property
    def decreases(self) -> bool:
        return "decreasing" in (self.growth or "")

    @property
    def period(self) -> Expr:
        return 1 / self.payments_per_year

    @property
    def frequency(self) -> str:
        return shown(self.payments_per_year, "({})")

    def head(self, letter: str) -> str:
        return GROWTH[self.growth][0] + letter + TIMING[self.timing][0]

    def core(self, letter: str) -> str:
        prefix, accent = GROWTH[self.growth][1], TIMING[self.timing][1]
        accented = f"{accent}{{{letter}}}" if accent else letter
        return f"({prefix}{accented})" if prefix else accented

    def meaning(self, noun: str) -> str:
        return f"{self.growth} {noun}" if self.growth else noun

    def total(self, value: Callable[[Expr], Expr], age: Expr | None = None) -> Expr:
        """The amount times `value`, over each moment of the term or over the start of each period.

        Given the `age` at which the term starts, an integral runs over ages. The jumps of a table's slope
        then stay in place as that age moves, so that the integral can be differentiated.
        """
        if self.is_continuous and age is not None:
            last = oo if self.term is oo else age + self.term
            return Integral(self._amount(y - age) * value(y - age), (y, age, last))
        if self.is_continuous:
            return Integral(self._amount(t) * value(t), (t, 0, self.term))
        start = k * self.period
        last = oo if self.term is oo else self.payments_per_year * self.term - 1
        return Sum(self._amount(start) * value(start), (k, 0, last))

    def _amount(self, time: Expr) -> Expr:
        if self.growth is None:
            return 1
        if "continuously" in self.growth:
            return self.term - time if self.decreases else time
        return self.term - floor(time) if self.decreases else floor(time) + 1
