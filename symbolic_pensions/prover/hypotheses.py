"""One order for the hypotheses, so that a verdict does not depend on how the user listed them."""

from dataclasses import replace

from sympy import Basic

from symbolic_pensions.kernel.calculus import evaluated
from symbolic_pensions.kernel.domain import conditions
from symbolic_pensions.kernel.polynomial import spelling
from symbolic_pensions.kernel.terms import Every, Formula, free, mentions, subterms
from symbolic_pensions.kernel.theorem import Problem


def in_standard_order(problem: Problem) -> Problem:
    """Short ones first, as long ones lean on them. Idle ones last, where a limit cuts them off first."""
    *hypotheses, claim = map(evaluated, problem.written)
    laws = [fact for fact in hypotheses if mentions(fact, Every)]
    linked = set(free(claim)).union(*map(free, laws))
    while more := {s for fact in hypotheses if free(fact) & linked for s in free(fact)} - linked:
        linked |= more

    def rank(pair: tuple[Basic, Formula]) -> tuple[bool, int, str]:
        fact = pair[1]
        return bool(free(fact)) and not free(fact) & linked, len(list(subterms(fact, Basic))), spelling(fact)

    ranked = sorted(zip(problem.given, hypotheses, strict=False), key=rank)
    return replace(problem, given=tuple(given for given, _ in ranked))


def postponing(unmet: Formula, problem: Problem) -> Problem:
    """With the hypotheses that need this condition put last, as a later one may show it."""
    pairs = zip(problem.given, problem.written, strict=False)
    ranked = sorted(pairs, key=lambda pair: (unmet, True) in conditions(pair[1]))
    return replace(problem, given=tuple(given for given, _ in ranked))
