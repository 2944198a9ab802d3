"""Proving an equation: gather true equations that bear on it, and eliminate until nothing is left."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from sympy import Expr, S

from symbolic_pensions.kernel.analysis import Congruent
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.domain import conditions
from symbolic_pensions.kernel.polynomial import Poly, product
from symbolic_pensions.kernel.rules import Cases, Collect, Goal, Have
from symbolic_pensions.kernel.terms import (
    RANGES,
    Area,
    Binder,
    Equal,
    Lim,
    free,
    mentions,
    negation,
    put,
    subterms,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import Applied, Rejected
from symbolic_pensions.prover.methods.reduction import LikelyEquation, Reduction
from symbolic_pensions.prover.script import Script, attempt
from symbolic_pensions.prover.search import Search
from symbolic_pensions.prover.shapes import (
    equations,
    functions_in,
    laws,
    order_of,
    special_cases,
    tidy,
    writable,
)

MOST_GUESSES = 150
MOST_GUESSES_AT_A_CLOSED_FORM = 30
MOST_RETRIES = 4
MOST_GUESSED_CASES = 4


def prove_equation(
    goal: Goal, search: Search, seeds: Iterable[Binder] = (), guesses: int = MOST_GUESSES
) -> Proof | None:
    """`seeds` are further integrals or sums that are worth looking at."""
    context, formula = goal
    start = context.normal(formula.gap).fraction[0]
    unproved: set[LikelyEquation] = set()
    for _ in range(MOST_RETRIES):
        reduction = Reduction(context, start, search, unproved)
        if not reduction.run(formula, guesses, lambda poly: not poly, seeds):
            with suppress(Rejected):
                search.notes.remainders.setdefault(formula, reduction.remainder.poly.term)
            return None
        multiples = reduction.elimination.multiples(reduction.remainder)
        script = Script(goal)
        failed = next((likely for likely in multiples if not _establish(likely, script, search)), None)
        if failed is None:
            collect = Collect(
                tuple((tidy(multiple), likely.equation) for likely, multiple in multiples.items())
            )
            return script.finish(partial(_collected, collect, search)) or _apart(collect, goal, search)
        unproved.add(failed)
    return None


def closed_form(term: Expr, context: Context, search: Search) -> Expr | None:
    """What an integral or sum probably equals, without integrals or sums."""
    if isinstance(term, Area) and (ends := [end for end in term.ends if mentions(end, RANGES)]):
        u = context.fresh(term.slot, term)
        value = closed_form(
            Area(*term.args[:2], *(u if e == ends[0] else e for e in term.ends)), context, search
        )
        return None if value is None else put(value, {u: ends[0]})
    start = context.normal(term)
    top, bottom = start.fraction
    detours = {
        LikelyEquation(fact)
        for fact in equations(context)
        if all(mentions(side, RANGES) for side in fact.args)
    }
    reduction = Reduction(context, top, search, detours)

    def finished(poly: Poly) -> bool:
        return writable(poly) and not any(isinstance(atom.term, RANGES) for atom in poly.atoms)

    if not reduction.run(term, MOST_GUESSES_AT_A_CLOSED_FORM, finished):
        return None
    found = reduction.remainder.poly * reduction.remainder.scale.inverse * product(bottom).inverse
    return tidy(found) if finished(found) and functions_in(found.term) <= functions_in(term) else None


def may_close(whole: Binder, context: Context) -> bool:
    """An arbitrary function has no closed integral, unless differentiated, shifted or named in a fact."""
    applied = [a for a in subterms(whole.body, Applied) if whole.slot in free(a)]
    if applied and whole.ends[1] == S.Infinity:
        return any(map(order_of, applied))
    facts = (fact for fact in (*equations(context), *laws(context, Equal)) if not mentions(fact, Lim))
    spoken = set().union(*map(functions_in, facts))
    shifted = whole.slot.whole and len({a.func for a in applied}) < len(applied)
    return not applied or shifted or any(map(order_of, applied)) or functions_in(whole) <= spoken


def _collected(rule: Collect, search: Search, goal: Goal) -> Proof | None:
    return attempt(rule, goal, search.shallower)


def _apart(rule: Collect, goal: Goal, search: Search) -> Proof | None:
    """The proof divides by something that may be 0, so take that case apart."""
    divisors = (formula for factor, _ in rule.multiples for formula, _ in conditions(factor))
    tests = (
        test
        for formula in divisors
        if not goal.context.evident(formula)
        for test in special_cases(formula, goal.context)
    )
    test = next((test for test in tests if not goal.context.evident(negation(test))), None)
    if test is None or search.cases >= MOST_GUESSED_CASES or not search.depth:
        return None
    return attempt(Cases(test), goal, replace(search, cases=search.cases + 1))


def _establish(likely: LikelyEquation, script: Script, search: Search) -> bool:
    def pointwise(goal: Goal) -> Proof | None:
        plain = not mentions(goal.formula, RANGES)
        return search.shallower(goal) if plain else attempt(Congruent(), goal, search.shallower)

    sides = search.shallower if search.depth > 1 else search
    return all(
        script.add(rule, sides, pointwise if isinstance(rule, Have) else sides) for rule in likely.rules
    )
