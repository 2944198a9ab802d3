"""A first try that does not look inside the integrals and sums that a goal shares with the facts."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from sympy import Basic, Expr, S

from symbolic_pensions.kernel.context import points_of_interest
from symbolic_pensions.kernel.rules import Collect, Generalise, Goal, Instance, Introduce, Replace
from symbolic_pensions.kernel.terms import (
    RANGES,
    AtLeast,
    Branch,
    Equal,
    Every,
    Greater,
    HasLimit,
    Lim,
    Relation,
    Tends,
    Total,
    free,
    mentions,
    subterms,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import Applied, Local, Rejected, Slot
from symbolic_pensions.prover.methods.equations import prove_equation
from symbolic_pensions.prover.methods.signs import add_own_sign
from symbolic_pensions.prover.script import Script, attempt, by, from_facts
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import laws

MOST_INSTANCES = 12
FOLDABLE = (*RANGES, Branch)


def by_folding(goal: Goal, search: Search) -> Outcome:
    """Treat integrals and sums as unknown numbers: first all of them, then all but the elementary ones.

    Example: integral(l(t), t, 0, n)^2 = 4
    Given: integral(l(t), t, 0, n) = 2
    """
    return _folding(goal, search)


def _folding(goal: Goal, search: Search) -> Proof | None:
    formula = goal.formula
    if isinstance(formula, Every):
        return attempt(Introduce(), goal, lambda inner: _folding(inner, search))
    if not isinstance(formula, Relation | HasLimit | Tends) or not _worth_folding(goal):
        return None
    script = Script(goal)
    with suppress(Rejected):
        _instantiate(script)
        _align(script, search)
        return script.finish(lambda last: _by_algebra(last, search) or _half_open(last, search))
    return None


def _worth_folding(goal: Goal) -> bool:
    context, formula = goal
    tails = ((limit, whole) for limit in subterms(formula, Lim) for whole in subterms(limit, RANGES))
    moving = (whole for limit, whole in tails if limit.slot in free(whole.body))
    if any(whole.ends[1] == S.Infinity or isinstance(whole, Total) for whole in moving):
        return False
    told = (fact for fact in context.facts if isinstance(formula, Equal) and mentions(fact, Equal))
    return any(mentions(f, RANGES) for f in (formula, *told))


def _by_algebra(goal: Goal, search: Search) -> Proof | None:
    def algebra(last: Goal) -> Proof | None:
        if mentions(last.formula, Lim):
            return replace(search, depth=1)(last)
        eliminated = prove_equation(last, search, guesses=0) if isinstance(last.formula, Equal) else None
        return eliminated or from_facts(last)

    return _folded(goal, lambda term: True, search, algebra)


def _half_open(goal: Goal, search: Search) -> Proof | None:
    if all(map(_bulky, _outermost(goal.formula, lambda term: True))):
        return None
    return _folded(goal, _bulky, search, replace(search, depth=min(search.depth, 2)))


def _folded(
    goal: Goal, chosen: Callable[[Expr], bool], search: Search, prover: Callable[[Goal], Proof | None]
) -> Proof | None:
    context, formula = goal
    is_equation = isinstance(formula, Equal) and not mentions(formula, Lim)
    own = Counter(_outermost(formula, chosen))
    facts = [fact for fact in context.facts if isinstance(fact, Relation)]
    telling = [fact for fact in facts if isinstance(fact, Equal) or not is_equation]
    shared = {term for fact in telling for term in _outermost(fact, chosen)}
    if not mentions(formula, Lim) and any(n == 1 and term not in shared for term, n in own.items()):
        return None
    terms = dict.fromkeys(term for f in (formula, *facts) for term in _outermost(f, chosen))
    fold = Generalise(tuple(terms))
    if not is_equation and own.keys() <= shared and (proof := attempt(fold, goal, from_facts)):
        return proof
    script = Script(goal)
    for whole in () if is_equation else (term for term in own if isinstance(term, RANGES)):
        any(add_own_sign(script, whole, sign, search) for sign in (Greater, AtLeast))
    return script.finish(by(fold, prover))


def _bulky(term: Expr) -> bool:
    if isinstance(term, Branch):
        return mentions(term, RANGES)
    return any(any(isinstance(s, Slot) for s in free(a)) for a in subterms(term.body, Applied))


def _outermost(term: Basic, chosen: Callable[[Expr], bool]) -> Iterator[Expr]:
    if isinstance(term, FOLDABLE) and not any(isinstance(s, Slot) for s in free(term)) and chosen(term):
        yield term
    elif mentions(term, FOLDABLE):
        yield from (found for arg in term.args for found in _outermost(arg, chosen))


def _instantiate(script: Script) -> None:
    """A `forall` fact about integrals is of no use once they are folded, so take it at the goal's points."""
    context, formula = script.goal
    rules = [
        Instance(fact, point)
        for fact in laws(context)
        if mentions(fact.body, RANGES)
        for point in points_of_interest(fact, [formula])
    ]
    rules.sort(key=lambda rule: (not isinstance(rule.fact.body, Equal), not mentions(rule.point, Local)))
    own = set(subterms(formula, (*RANGES, Applied)))
    for rule in [rule for rule in rules if _bears(rule, own)][:MOST_INSTANCES]:
        script.add(rule, lambda side: from_facts(side, 0))


def _bears(rule: Instance, own: set[Expr]) -> bool:
    with suppress(Rejected):
        parts = subterms(rule.fact.at(rule.point), (*RANGES, Applied))
        return any(part in own and free(rule.point) <= free(part) for part in parts)
    return False


def _align(script: Script, search: Search) -> None:
    """Where a fact writes one of the goal's integrals in another way, write it as the goal does."""
    context, formula = script.goal
    own = list(dict.fromkeys(t for t in _outermost(formula, _bulky) if isinstance(t, RANGES)))
    facts = (fact for fact in context.facts if isinstance(fact, Relation))
    for other in dict.fromkeys(t for f in (formula, *facts) for t in _outermost(f, _bulky)):
        for term in own[: own.index(other)] if other in own else own:
            alike = other.func == term.func and other.ends == term.ends and free(other) == free(term)
            if alike and context.normal(term) == context.normal(other):
                script.add(Replace(other, term), search, by(Collect()))
                break
