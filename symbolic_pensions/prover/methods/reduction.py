"""Equations that may bear on a goal, fed to an elimination with the likeliest first."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice

from sympy import Add, Basic, Expr, S, log

from symbolic_pensions.kernel.analysis import Fundamental, Split
from symbolic_pensions.kernel.context import Context, points_of_interest
from symbolic_pensions.kernel.domain import sense
from symbolic_pensions.kernel.integration import tail_shift
from symbolic_pensions.kernel.limits import Evaluate
from symbolic_pensions.kernel.polynomial import Poly
from symbolic_pensions.kernel.rules import Have, Instance, Rule
from symbolic_pensions.kernel.terms import (
    RANGES,
    Area,
    AtLeast,
    Binder,
    Equal,
    Every,
    Lim,
    Primitive,
    Total,
    Unequal,
    between,
    covered,
    free,
    mentions,
    subterms,
)
from symbolic_pensions.kernel.values import Applied, Rejected, Variable
from symbolic_pensions.prover.methods.elimination import Elimination, Remainder
from symbolic_pensions.prover.methods.guesses import further_guesses, plain_guesses
from symbolic_pensions.prover.methods.limits import limit_value
from symbolic_pensions.prover.methods.splitting import is_inside, split_points
from symbolic_pensions.prover.search import Search
from symbolic_pensions.prover.shapes import cleared, closed, equations, laws, order_of, pieces, size

MOST_ROUNDS = 5
Guesses = Callable[[Expr, Variable, Binder], Iterator[Expr]]


@dataclass(frozen=True)
class LikelyEquation:
    """An equation that is probably true, and the rules that would make it a fact. It is proved if used."""

    equation: Equal
    rules: tuple[Rule, ...] = ()


class Reduction:
    """Reduces `start` by one likely equation after another. What is left of it is `remainder`."""

    def __init__(self, context: Context, start: Poly, search: Search, unproved: set[LikelyEquation]) -> None:
        self.context, self.search, self.seen = context, search, set(unproved)
        self.elimination = Elimination(self._nonzero)
        self.remainder = Remainder(start)
        self.taken: list[Basic] = []
        self.handled: set[object] = set()

    def run(
        self, about: Basic, most: int, finished: Callable[[Poly], bool], seeds: Iterable[Binder] = ()
    ) -> bool:
        """Go through the facts, and then through at most so many guesses."""
        for likely in chain([None], self._facts(about), islice(self._guesses(about, seeds), most)):
            if likely is not None and likely not in self.seen:
                self.seen.add(likely)
                self._take(likely)
            if finished(self.remainder.poly):
                return True
        return False

    def _nonzero(self, poly: Poly) -> bool:
        """Factor by factor, as the same few come up again and again."""
        factors = (atom for atom, exponent in poly.factors[1] if exponent > 0 and atom.kind != "exp")
        return all(self.context.evident(Unequal(atom.term)) for atom in factors)

    def _take(self, likely: LikelyEquation) -> None:
        self.search.notes.count_step()
        with suppress(Rejected):
            if row := self.elimination.add(likely, self.context.normal(likely.equation.gap).fraction[0]):
                self.taken.append(likely.equation)
                self.remainder = self.elimination.reduce(self.remainder, [row])

    def _facts(self, about: Basic) -> Iterator[LikelyEquation]:
        yield from map(LikelyEquation, sorted(equations(self.context), key=size))
        yield from _instances(
            [about, *(atom.term for atom in self.remainder.poly.atoms), *equations(self.context)],
            self.context,
        )
        yield from self._logarithms() if mentions(about, log) else ()
        own = {whole.ends for whole in closed(about, Area)}
        yield from (
            likely
            for span in self.search.notes.written_guesses
            if span.ends in own
            for likely in self._fundamental(span)
        )
        yield from self._splits()
        yield from self._tails(about)

    def _guesses(self, about: Basic, seeds: Iterable[Binder]) -> Iterator[LikelyEquation]:
        """Each round works on the products that are left over, and on the smaller ones that it brings in."""
        current = [*self._pieces(seeds, lambda piece: True), *self._pieces([about], self._left_over)]
        for _ in range(MOST_ROUNDS):
            current += self._pieces(self.taken, self._left_over)
            largest, known = max((size(piece.body) for piece in current), default=0), len(self.taken)
            yield from self._guessed(current, plain_guesses)
            smaller = self._pieces(self.taken[known:], lambda piece, most=largest: size(piece.body) <= most)  # type: ignore[misc]
            current += smaller
            yield from self._guessed(smaller, plain_guesses)
            yield from (
                likely for each in list(self.taken) for likely in self._tails(each) if likely not in self.seen
            )
            known = len(self.taken)
            yield from (likely for piece in current for likely in self._integrated_laws(piece))
            current += self._pieces(self.taken[known:], lambda piece: isinstance(piece.body, Total))
            yield from (
                likely for likely in _instances([about, *self.taken], self.context) if likely not in self.seen
            )
            yield from self._guessed(current, further_guesses)
            current = self._pieces([about], lambda piece: True)  # a fact may have traded it for another

    def _unknowns(self, poly: Poly) -> set[object]:
        """Its antiderivatives, wherever they are taken, and the ranges that the normal form left whole."""
        return {
            a.kind if isinstance(a.kind, Primitive) else a for a in poly.atoms if isinstance(a.term, Binder)
        }

    def _left_over(self, piece: Binder) -> bool:
        """The remainder holds it, and not merely as a factor of everything."""
        value, remainder = self.context.normal(piece), self.remainder.poly
        own, left = self._unknowns(value), self._unknowns(remainder)
        if not own & left or (not left - own and piece.ends[1] != S.Infinity):
            return bool(own & left)
        division = Elimination(lambda poly: True)
        division.add(piece, value.fraction[0])
        return bool(division.reduce(Remainder(remainder)).poly) or len(remainder) == len(value)

    def _pieces(self, terms: Iterable[Basic], wanted: Callable[[Binder], bool]) -> list[Binder]:
        """Each product in an integrand that is new and wanted, over that integral's range."""
        found = []
        for whole in [binder for term in terms for binder in closed(term, (Area, Total))]:
            x = self.context.fresh(whole.slot, whole)
            for piece in (whole.of(body, x, *whole.ends) for body in pieces(whole.opened(x), x)):
                with suppress(Rejected):
                    atoms = frozenset(
                        a for a in self.context.normal(piece).atoms if isinstance(a.term, Binder)
                    )
                    if atoms and (piece.ends, atoms) not in self.handled and wanted(piece):
                        self.handled.add((piece.ends, atoms))
                        found.append(piece)
        return sorted(found, key=lambda piece: piece.ends[1] == S.Infinity)

    def _guessed(self, products: list[Binder], guesses: Guesses) -> Iterator[LikelyEquation]:
        for piece in products:
            x = self.context.fresh(piece.slot, piece)
            with suppress(Rejected):
                for guess in guesses(piece.opened(x), x, piece):
                    with suppress(Rejected):
                        if (
                            x in free(guess)
                            and not guess.has(S.ImaginaryUnit)
                            and not _futile(guess, x, piece)
                        ):
                            yield from self._fundamental(piece.of(guess, x, *piece.ends))

    def _fundamental(self, span: Binder) -> Iterator[LikelyEquation]:
        rule, limit = Fundamental(span), Lim(span.body, span.slot, S.Infinity, S.NegativeOne)
        lower, upper = span.ends
        if isinstance(span, Total) and upper != S.Infinity and not self._makes_sense_at(span, upper + 1):
            if self.context.evident(AtLeast(upper, lower)):
                shorter = Fundamental(Total(span.body, span.slot, lower, upper - 1))
                yield LikelyEquation(shorter.equation, (shorter,))
            else:
                self.search.notes.needed.append(AtLeast(upper, lower))
        if upper != S.Infinity:
            yield LikelyEquation(rule.equation, (rule,))
        elif (value := limit_value(limit, self.context, self.search)) is not None:
            yield LikelyEquation(Equal(limit, value), (Evaluate(limit, value),))
            yield LikelyEquation(rule.equation, (Evaluate(limit, value), rule))

    def _makes_sense_at(self, span: Binder, point: Expr) -> bool:
        """As far as its plain conditions go."""
        with suppress(Rejected):
            plain = (f for f in sense(span.at(point)).args if not mentions(f, Binder))
            return all(map(self.context.evident, plain))
        return False

    def _logarithms(self) -> Iterator[LikelyEquation]:
        """An elimination cannot put l(0) = 1 into log l(0)."""
        for value, number in (fact.args for fact in equations(self.context)):
            if isinstance(value, Applied) and number.is_Rational and number > 0:
                equation = Equal(log(value), log(number))
                yield LikelyEquation(equation, (Have(equation),))

    def _splits(self) -> Iterator[LikelyEquation]:
        """For the ranges that the normal form leaves whole: split one where another with its body ends."""
        atoms = self.remainder.poly.atoms
        wholes = [
            atom.term
            for atom in atoms
            if isinstance(atom.term, RANGES) and not mentions(atom.term, Primitive)
        ]
        for body in dict.fromkeys(whole.args[:2] for whole in wholes):
            for whole, point in split_points([whole for whole in wholes if whole.args[:2] == body]):
                if is_inside(point, whole, self.context):
                    yield LikelyEquation(Split(whole, point).equation, (Split(whole, point),))

    def _tails(self, about: Basic) -> Iterator[LikelyEquation]:
        """Part an infinite range whose terms need different shifts. Each part must then converge."""
        for whole in (whole for whole in closed(about, (Area, Total)) if whole.ends[1] == S.Infinity):
            x, parts = self.context.fresh(whole.slot, whole), dict[Poly, Expr]()
            for piece, constant in pieces(whole.opened(x), x).items():
                shift = tail_shift(whole.of(piece, x, *whole.ends), self.context)
                parts[shift] = parts.get(shift, S.Zero) + constant * piece
            if len(parts) > 1:
                equation = Equal(whole, Add(*(whole.of(part, x, *whole.ends) for part in parts.values())))
                yield LikelyEquation(equation, (Have(equation),))

    def _integrated_laws(self, piece: Binder) -> Iterator[LikelyEquation]:
        """A `forall` equation, weighted so that this product is one of its terms, and integrated."""
        x = self.context.fresh(piece.slot, piece)
        body, inside = piece.opened(x), self.context.assume(covered(piece, x))
        gaps = (found.equation.gap for found in _instances([body], inside) if x in free(found.equation))
        for gap in dict.fromkeys(form for each in gaps for form in (each, cleared(each, x))):
            for term in pieces(gap, x):
                applied = set(subterms(term, Applied))
                if applied and applied <= set(subterms(body, Applied)):
                    equation = Equal(
                        *(piece.of(side, x, *piece.ends) for side in (body / term * gap, S.Zero))
                    )
                    yield LikelyEquation(equation, (Have(equation),))


def _instances(about: list[Basic], context: Context) -> Iterator[LikelyEquation]:
    """The `forall` equations, at the points that bear on these terms."""

    def descend(fact: Basic, rules: tuple[Rule, ...]) -> Iterator[LikelyEquation]:
        if isinstance(fact, Equal):
            yield LikelyEquation(fact, rules)
        elif isinstance(fact, Every) and mentions(fact, Equal):
            for point in points_of_interest(fact, about):
                with suppress(Rejected):
                    if context.evident(between(point, *fact.ends)):
                        yield from descend(fact.at(point), (*rules, Instance(fact, point)))

    return (likely for fact in laws(context, (Equal, Every)) for likely in descend(fact, ()))


def _futile(guess: Expr, x: Variable, piece: Binder) -> bool:
    """It would take the limit of a derivative, only to bring in a higher one."""

    def order(body: Expr) -> int:
        return max((order_of(value) for value in subterms(body, Applied) if x in free(value)), default=0)

    return piece.ends[1] == S.Infinity and not x.whole and order(guess) >= order(piece.opened(x)) > 0
