"""Proving an equation: gather true equations that bear on it, and eliminate until nothing is left."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice

from sympy import Basic, Expr, S, Symbol
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.analysis import Congruent, Fundamental, Split
from symbolic_pensions.kernel.context import Context, points_of_interest
from symbolic_pensions.kernel.limits import Evaluate
from symbolic_pensions.kernel.polynomial import Poly, product
from symbolic_pensions.kernel.rules import Collect, Goal, Have, Instance, Rule
from symbolic_pensions.kernel.terms import (
    RANGES,
    Area,
    Binder,
    Equal,
    Every,
    Lim,
    Primitive,
    Rejected,
    Total,
    Unequal,
    between,
    covered,
    free,
    mentions,
    subterms,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.prover.elimination import Elimination, Remainder
from symbolic_pensions.prover.guesses import further_guesses, plain_guesses
from symbolic_pensions.prover.limits import limit_value
from symbolic_pensions.prover.shapes import (
    equations,
    functions_in,
    laws,
    order_of,
    pieces,
    size,
    tidy,
    writable,
)
from symbolic_pensions.prover.tactics import Script, Search, attempt, closed

MOST_ROWS = 150
ROUNDS = 5
RETRIES = 4


@dataclass(frozen=True)
class Lead:
    """An equation that is probably true, and the rules that would make it a fact. Only those used are proved."""

    equation: Equal
    rules: tuple[Rule, ...] = ()


def prove_equation(goal: Goal, search: Search, seeds: Iterable[Binder] = (), rows: int = MOST_ROWS) -> Proof | None:
    """`seeds` are further integrals or sums that are worth looking at."""
    context, formula = goal
    start = context.normal(formula.gap).fraction[0]
    false_leads: set[Lead] = set()
    for _ in range(RETRIES):
        hunt = _Hunt(context, start, search, false_leads)
        if not hunt.run([formula, *seeds], rows, lambda poly: not poly):
            with suppress(Rejected):
                search.leftovers.setdefault(formula, hunt.remainder.poly.term)
            return None
        multiples = hunt.elimination.multiples(hunt.remainder)
        script = Script(goal)
        failed = next((lead for lead in multiples if not _establish(lead, script, search)), None)
        if failed is None:
            collect = Collect(tuple((tidy(multiple), lead.equation) for lead, multiple in multiples.items()))
            return script.finish(partial(_collected, collect, search))
        false_leads.add(failed)
    return None


def closed_form(term: Expr, context: Context, search: Search) -> Expr | None:
    """What an integral or sum probably equals, without integrals or sums."""
    start = context.normal(term)
    top, bottom = start.fraction
    hunt = _Hunt(context, top, search, set())

    def finished(poly: Poly) -> bool:
        return writable(poly) and not any(isinstance(atom.term, RANGES) for atom in poly.atoms)

    if not hunt.run([term], 30, finished):
        return None
    value = hunt.remainder.poly * hunt.remainder.scale.inverse * product(bottom).inverse
    return tidy(value) if finished(value) else None


def may_close(whole: Binder, context: Context) -> bool:
    """An arbitrary function has no closed integral, unless it is differentiated or shifted or a fact speaks of it."""
    applied = [a for a in subterms(whole.body, AppliedUndef) if whole.slot in free(a)]
    spoken = set().union(*map(functions_in, (*equations(context), *laws(context, Equal))))
    shifted = whole.slot.is_integer and len({a.func for a in applied}) < len(applied)
    return not applied or shifted or any(map(order_of, applied)) or functions_in(whole) <= spoken


def _collected(rule: Collect, search: Search, goal: Goal) -> Proof | None:
    return attempt(rule, goal, search.shallower)


def _establish(lead: Lead, script: Script, search: Search) -> bool:
    def pointwise(goal: Goal) -> Proof | None:
        return attempt(Congruent(), goal, search.shallower)

    sides = search.shallower if search.depth > 1 else search
    return all(script.add(rule, sides, pointwise if isinstance(rule, Have) else sides) for rule in lead.rules)


class _Hunt:
    """Feeds leads to an elimination, the likeliest first."""

    def __init__(self, context: Context, start: Poly, search: Search, false_leads: set[Lead]) -> None:
        self.context, self.search, self.seen = context, search, set(false_leads)
        self.elimination = Elimination(lambda poly: context.evident(Unequal(poly.term)))
        self.remainder = Remainder(start)
        self.taken: list[Equal] = []

    def run(self, about: list[Basic], most: int, finished: Callable[[Poly], bool]) -> bool:
        if finished(self.remainder.poly):
            return True
        for lead in islice(self._leads(about), most + len(self.context.facts)):
            with suppress(Rejected):
                if row := self.elimination.add(lead, self.context.normal(lead.equation.gap).fraction[0]):
                    self.taken.append(lead.equation)
                    self.remainder = self.elimination.reduce(self.remainder, [row])
            if finished(self.remainder.poly):
                return True
        return False

    def _leads(self, about: list[Basic]) -> Iterator[Lead]:
        for lead in self._candidates(about):
            if lead not in self.seen:
                self.seen.add(lead)
                yield lead

    def _candidates(self, about: list[Basic]) -> Iterator[Lead]:
        context = self.context
        yield from map(Lead, sorted(equations(context), key=size))
        yield from self._instances([*about, self.remainder.poly.term, *equations(context)])
        yield from self._splits([*about, self.remainder.poly.term])
        handled: set[tuple[object, ...]] = set()
        fresh_pieces = self._pieces(about, handled)
        largest = max((size(piece.body) for piece in fresh_pieces), default=0)
        for _ in range(ROUNDS):
            fresh_pieces += self._pieces(self.taken, handled, only_left=True)
            for guesses in (plain_guesses, None, further_guesses):
                if guesses is None:
                    fresh_pieces += (more := self._pieces(self.taken, handled, largest))
                    yield from (lead for piece in more for lead in self._guessed(piece, plain_guesses))
                    yield from (lead for piece in fresh_pieces for lead in self._integrated_laws(piece))
                    yield from self._instances([*about, *self.taken])
                else:
                    yield from (lead for piece in fresh_pieces for lead in self._guessed(piece, guesses))
            fresh_pieces = []

    def _pieces(self, terms: list[Basic], handled: set[tuple[object, ...]], largest: int = 0, only_left: bool = False) -> list[Binder]:
        """Each product in an integrand, over that integral's range. Some are only wanted if they are left over."""
        left = {atom.kind for atom in self.remainder.poly.atoms if isinstance(atom.kind, Primitive)}
        found = []
        for whole in [binder for term in terms for binder in closed(term, (Area, Total))]:
            x = self.context.fresh(whole.slot, whole)
            for product_ in pieces(whole.opened(x), x):
                with suppress(Rejected):
                    piece = whole.of(product_, x, *whole.ends)
                    atoms = [a for a in self.context.normal(piece).atoms if isinstance(a.term, Binder)]
                    key = (piece.func, piece.ends, frozenset(atoms))
                    wanted = not (only_left or largest) or size(piece.body) <= largest or any(a.kind in left for a in atoms)
                    if wanted and atoms and key not in handled:
                        handled.add(key)
                        found.append(piece)
        return found

    def _guessed(self, piece: Binder, guesses: Callable[[Expr, Symbol, Binder], Iterator[Expr]]) -> Iterator[Lead]:
        x = self.context.fresh(piece.slot, piece)
        with suppress(Rejected):
            for guess in guesses(piece.opened(x), x, piece):
                if x in free(guess) and not guess.has(S.ImaginaryUnit):
                    with suppress(Rejected):
                        yield from self._fundamental(piece.of(guess, x, *piece.ends))

    def _fundamental(self, span: Binder) -> Iterator[Lead]:
        rule = Fundamental(span)
        if span.ends[1] != S.Infinity:
            yield Lead(rule.equation, (rule,))
        elif (value := limit_value(limit := Lim(span.body, span.slot, S.Infinity, S.NegativeOne), self.context, self.search)) is not None:
            yield Lead(Equal(limit, value), (Evaluate(limit, value),))
            yield Lead(rule.equation, (Evaluate(limit, value), rule))

    def _instances(self, about: list[Basic]) -> Iterator[Lead]:
        def descend(fact: Every, rules: tuple[Rule, ...]) -> Iterator[Lead]:
            for point in points_of_interest(fact, about):
                if self.context.evident(between(point, *fact.ends)):
                    with suppress(Rejected):
                        instance, more = fact.at(point), (*rules, Instance(fact, point))
                        yield from descend(instance, more) if isinstance(instance, Every) else [Lead(instance, more)]

        for fact in laws(self.context, (Equal, Every)):
            yield from (lead for lead in descend(fact, ()) if isinstance(lead.equation, Equal))

    def _splits(self, about: list[Basic]) -> Iterator[Lead]:
        """For the ranges that the normal form leaves whole: split one where another with its body ends."""
        wholes = [a.term for term in about[-1:] for a in self.context.normal(term).atoms if isinstance(a.term, RANGES)]
        for whole in (whole for whole in wholes if not mentions(whole, Primitive)):
            past = int(not isinstance(whole, Area))
            for other in (other for other in wholes if other != whole and other.args[:2] == whole.args[:2]):
                for point in (other.ends[0], other.ends[1] + past):
                    inside = between(point, whole.ends[0], whole.ends[1] + past)
                    if point not in (S.Infinity, whole.ends[0], whole.ends[1] + past) and self.context.evident(inside):
                        yield Lead(Split(whole, point).equation, (Split(whole, point),))

    def _integrated_laws(self, piece: Binder) -> Iterator[Lead]:
        """A `forall` equation, weighted so that this product is one of its terms, and integrated."""
        x = self.context.fresh(piece.slot, piece)
        body, inside = piece.opened(x), self.context.assume(covered(piece, x))
        for fact in laws(self.context, Equal):
            for point in points_of_interest(fact, [body]):
                if x in free(point) and inside.evident(between(point, *fact.ends)):
                    gap = fact.at(point).gap
                    for term in pieces(gap, x):
                        applied = set(subterms(term, AppliedUndef))
                        if applied and applied <= set(subterms(body, AppliedUndef)):
                            equation = Equal(*(piece.of(side, x, *piece.ends) for side in (body / term * gap, S.Zero)))
                            yield Lead(equation, (Have(equation),))
