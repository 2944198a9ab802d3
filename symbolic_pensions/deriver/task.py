"""The work on one expression: what is known of it, how to write its value, and how to have that proved."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain, count
from typing import Any

from sympy import (
    Basic,
    Derivative,
    Eq,
    Expr,
    Function,
    Ge,
    Integer,
    Lambda,
    Le,
    Product,
    S,
    Sum,
    Symbol,
    Tuple,
    oo,
)
from sympy.core.function import AppliedUndef

from symbolic_pensions.deriver.atoms import Atoms
from symbolic_pensions.deriver.facts import Facts
from symbolic_pensions.deriver.general import proved_in_general
from symbolic_pensions.deriver.laws import Mode, System, system_for
from symbolic_pensions.deriver.names import instances, is_constant, quantities_in, values_of
from symbolic_pensions.deriver.pieces import NotWhole
from symbolic_pensions.deriver.proving import Checker, Lemma
from symbolic_pensions.deriver.question import Question
from symbolic_pensions.deriver.terms import LARGEST_PLAIN_POWER, StandIn, Tail
from symbolic_pensions.deriver.typical import Typical
from symbolic_pensions.deriver.working import TOTALS, Working
from symbolic_pensions.deriver.writing import Writer
from symbolic_pensions.kernel.syntax import forall, substitute, unfold
from symbolic_pensions.prover.result import Result


class Task:
    """The guess is made from the facts `given`, which are not taken to define the symbols `kept`."""

    def __init__(
        self, question: Question, subject: Expr, given: Sequence[Basic], kept: Sequence[Symbol] = ()
    ) -> None:
        self.question, self.subject, self.given = question, subject, given
        self.facts = Facts.read(given, kept)
        self.typical = Typical(list(map(unfold, (subject, *given))), map(self.facts.with_values, given))
        self.working = Working(self.facts, self.typical)
        self.system: System | None = None
        with suppress(NotImplementedError):
            self.system = system_for(subject, self.working)
            self.facts.functions.update(self.system.solutions)
        self.solved = self.system.functions if self.system else []  # the functions that the laws determine
        ranges = list(self._within_ranges())
        self.value = self.working.value(subject)
        if self.value.has(S.NaN, S.ComplexInfinity):
            raise NotImplementedError
        self.is_interpolated = self.working.interpolations > 0
        self.diverges = any(self.typical.value(rate) > 0 for rate in self.working.totals.decaying)
        self._assumed = [*ranges, *self.working.assumptions()]

    def names(self, value: Expr, only_constants: bool = False) -> dict[Expr, Expr]:
        """The names that a formula for `value` may use, with their own values."""
        named = quantities_in(Tuple(self.subject, *self.given))
        names = [
            *self.facts.names(),
            *instances([*named, *self.question.names], self.subject, value, self.given),
        ]
        wanted = (
            name for name in names if name != self.subject and (is_constant(name) or not only_constants)
        )
        return values_of(wanted, self.working)

    def stand_in(self, name: Expr, value: Expr) -> Expr:
        """A symbol for a name, so that algebra leaves it whole."""
        if name == value and name.is_Symbol:
            return name
        self.typical.learn(StandIn.of(name), value)
        return StandIn.of(name)

    def atoms(self) -> Atoms:
        """In which a power such as v^30 goes by the number of terms that a sum has."""
        ranges = (limits for total in unfold(self.subject).atoms(Sum, Product) for limits in total.limits)
        counts = {self.working.value(upper - lower + 1) for _, lower, upper in ranges}
        counts = counts or self.subject.atoms(Integer)
        return Atoms(sorted(n for n in counts if n.is_Integer and n > LARGEST_PLAIN_POWER))

    def written(self, value: Expr, names: Mapping[Expr, Expr] | None = None) -> Expr:
        atoms = self.atoms()
        return Writer(atoms, self.typical, names or {}).write(atoms.ratio(value))

    def worked_out(self, expr: Expr, names: Mapping[Expr, Expr] | None = None) -> Expr:
        """`expr` with only those totals left that have no closed form."""
        return self.written(self.working.value(expr, keep=True), names)

    def proved(self, claim: Basic, premises: Sequence[Basic] = (), needs: Iterable[Basic] = ()) -> Result:
        checker = Checker(claim, premises, self.question, self.typical)
        assumed, lemmas = [*needs, *self._assumed], list(self._lemmas())
        return proved_in_general(checker, assumed, lemmas) or checker.proved(assumed, lemmas)

    def _within_ranges(self) -> Iterator[Basic]:
        """That each function is used only where its formula or its law holds."""
        ranges = self.facts.ranges | (dict.fromkeys(self.solved, self.system.range) if self.system else {})
        for function, point in _points_used(unfold(self.subject)):
            if self.system and self.system.whole and function in self.solved:
                counted = Tuple(point, self.system.start).free_symbols | self.system.variables
                if real := [symbol for symbol in counted if not symbol.is_integer]:
                    raise NotWhole(real)
            yield from _between(point, *ranges.get(function, (-oo, oo)))

    def _lemmas(self) -> Iterator[Lemma]:
        """The steps that the guess took: the modes of the laws, and then the totals from the inside out."""
        if self.system:
            yield from (self._solution(self.system, mode) for mode in self.system.modes)
        whole = unfold(self.subject)
        moving = {total for part in whole.atoms(Derivative) for total in part.atoms(*TOTALS)}
        for total in sorted(
            whole.atoms(*TOTALS) - moving - {whole}, key=lambda part: (part.count_ops(), str(part))
        ):
            if total.free_symbols <= whole.free_symbols and not self.working.value(total).has(Tail):
                yield Lemma(Eq(total, self.worked_out(total), evaluate=False))

    def _solution(self, system: System, mode: Mode) -> Lemma:
        """It is proved for any function with the mode's equation, and cited for the mode."""
        x, (quantity, rate, inflow, formula) = system.x, map(self.worked_out, mode)
        letters = chain("uUGHW", map("U_{}".format, count(1)))
        taken = self.typical.names | set(map(str, formula.atoms(Symbol)))
        u = Function(next(name for name in letters if name not in taken), real=True)
        change = u(x + 1) if system.whole else u(x).diff(x)
        law = forall(Eq(change, rate * u(x) + inflow), (x, system.lower, system.upper))
        first = Eq(u(system.start), substitute(quantity, {x: system.start}))
        ends = system.range
        given = (law, first, *_between(x, *ends))
        return Lemma(Eq(u(x), formula, evaluate=False), given, {u: Lambda(x, quantity)}, ((x, *ends),))


def _between(point: Expr, lower: Expr, upper: Expr) -> Iterator[Basic]:
    for kind, end in ((Ge, lower), (Le, upper)):
        if not Tuple(point, end).has(oo, -oo):
            yield kind(point, end, evaluate=False)


def _points_used(expr: Basic) -> Iterator[tuple[Any, Expr]]:
    """Each function of one argument with that argument, which inside a total is taken at both ends."""
    if isinstance(expr, TOTALS):
        for function, point in _points_used(expr.function):
            points = [point]
            for variable, *ends in expr.limits:
                points = [point.xreplace({variable: end}) for point in points for end in ends]
            yield from ((function, point) for point in points)
        return
    if isinstance(expr, AppliedUndef) and len(expr.args) == 1:
        yield expr.func, expr.args[0]
    for arg in expr.args:
        yield from _points_used(arg)
