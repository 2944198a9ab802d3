"""What would help with an undecided claim: a hypothesis that is missing, or a lemma to prove first."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from sympy import Basic, Integral, Limit, Product, S, Sum, preorder_traversal

from symbolic_pensions.kernel.domain import obvious, sense
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Convergent, Every, Formula, Greater, Relation, free, subterms
from symbolic_pensions.kernel.values import REAL, Applied, Rejected, lineage
from symbolic_pensions.prover.attempt import Attempt
from symbolic_pensions.prover.result import Step
from symbolic_pensions.prover.search import CLAIM, OutOfSteps
from symbolic_pensions.prover.shapes import size, unsettled
from symbolic_pensions.prover.strategy import new_search

MOST_CANDIDATES = 8
STEPS_FOR_A_CANDIDATE = 250
MOST_RANGES_NAMED = 3


def sufficient_facts(attempt: Attempt) -> Iterator[Basic]:
    """Facts, each of which lets the search prove the claim. They need not be true."""
    goal = attempt.last_goal
    if goal is None:
        return
    candidates = (fact for fact in dict.fromkeys(_candidates(attempt, goal)) if _is_news(fact, goal))
    for fact in islice(candidates, MOST_CANDIDATES):
        search = new_search(CLAIM)
        search.notes.stop_after(STEPS_FOR_A_CANDIDATE)
        with suppress(OutOfSteps, Rejected):
            if attempt.display.knows(fact) and search(goal.given(sense(fact), fact)):
                yield attempt.display(fact)


def _candidates(attempt: Attempt, goal: Goal) -> Iterator[Formula]:
    """What the tactics needed and could not show, and then the usual signs."""
    notes = attempt.search.notes
    yield from notes.needed
    failed = (side.formula for side in notes.unproved)
    yield from sorted((f for f in failed if size(f) < size(goal.formula)), key=size)
    for value in subterms(goal.formula, Applied):
        if len(value.args) == 1 and not value.whole:
            yield Every.of(Greater(lineage(value)[0](REAL)), REAL, -S.Infinity, S.Infinity)
    yield from map(Greater, sorted(free(goal.formula), key=str))


def _is_news(fact: Formula, goal: Goal) -> bool:
    """It is about the claim's own symbols, and the hypotheses do not settle it."""
    if not free(fact) <= free(goal.formula).union(*map(free, goal.context.facts)) or fact == goal.formula:
        return False
    if isinstance(fact, Relation):
        return bool(unsettled([fact], goal.context))
    return isinstance(fact, Every | Convergent) and fact not in goal.context.facts and not obvious(fact)


def missing_hypothesis(fact: Basic) -> Step:
    return Step("the hypothesis {}, with which it is proved", (fact,))


def missing_lemma(fact: Basic) -> Step:
    return Step("the lemma {}, from which it follows: prove that first, and give it as a hypothesis", (fact,))


def smaller_step(leftover: Basic) -> Step:
    """For want of anything that is known to be enough."""
    parts = (
        part for part in preorder_traversal(leftover) if isinstance(part, Integral | Sum | Product | Limit)
    )
    whole = (part for part in parts if part.free_symbols <= leftover.free_symbols)
    if named := tuple(islice(dict.fromkeys(whole), MOST_RANGES_NAMED)):
        words = " or ".join(["{}"] * len(named))
        return Step(f"a lemma with a formula or a bound for {words}, proved first and then given", named)
    return Step("a lemma that is a step on the way, proved first and then given")
