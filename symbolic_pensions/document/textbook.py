"""Proving a claim in standard notation, with the results of the appendix `standard` to fall back on."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from sympy import Basic, Symbol
from sympy.core.function import AppliedUndef

from symbolic_pensions.actuarial.standard.any_age import at_any_age
from symbolic_pensions.actuarial.standard.matching import Match, matches, mentions
from symbolic_pensions.actuarial.standard.model import named_causes
from symbolic_pensions.document.library import library
from symbolic_pensions.kernel.deadline import OutOfTime
from symbolic_pensions.kernel.syntax import Forall, NamedFact, substitute, unfold
from symbolic_pensions.prover.clock import until
from symbolic_pensions.prover.prove import prove, prove_within
from symbolic_pensions.prover.result import Citation, Result, Step, Verdict

if TYPE_CHECKING:
    from symbolic_pensions.document.theorem import Part

UNAIDED_STEPS = 400  # most claims need far fewer, and the appendix is then never loaded
MOST_CITED = 3
_AN_INSTANT = 0.01  # seconds: `prove` takes no less


def prove_with_textbook(claim: Basic, given: Sequence[Basic], timeout: float, trace: bool = False) -> Result:
    """As `prove`. Only the results that are cited get proved."""
    if not mentions([claim]):
        return prove(claim, given, timeout, trace=trace)
    deadline = time.monotonic() + timeout
    if (found := _from_any_age(claim, given, timeout, trace)) is not None:
        return found
    first = prove_within(UNAIDED_STEPS, claim, given, _left(deadline), (), trace)
    if first.verdict in (Verdict.PROVED, Verdict.REFUTED):
        return first
    cited: list[Citation] = []
    with suppress(OutOfTime):
        until(deadline, partial(cited.extend, _citations(claim, given)))
    second = prove(claim, given, _left(deadline), cited, trace=trace)
    best = first if second.verdict is Verdict.UNDECIDED and first.verdict is Verdict.CONDITIONAL else second
    return replace(best, reason=f"out of time after {timeout:g} seconds") if _is_late(best) else best


def _from_any_age(claim: Basic, given: Sequence[Basic], timeout: float, trace: bool) -> Result | None:
    """A claim about numeric ages, as a case of the same claim about any age."""
    deadline = time.monotonic() + timeout
    (general, *facts), age = at_any_age([claim, *given])
    if not age:
        return None
    proved = prove_with_textbook(general, facts, timeout, trace)
    if not proved:
        return _refuted(claim, tuple(given), deadline) if proved.counterexample else None
    result = prove(claim, given, _left(deadline), [proved.at(age)])
    steps = (
        Step("in general: {}", (general,)),
        *(replace(step, depth=step.depth + 1) for step in proved.steps),
        *(Step("take {} = {}", pair) for pair in age.items()),
    )
    return replace(result, steps=steps, trace=proved.trace) if result else None


def _refuted(claim: Basic, given: tuple[Basic, ...], deadline: float) -> Result | None:
    from symbolic_pensions.witness.counterexample import find_counterexample  # NumPy is slow to load

    with suppress(OutOfTime):
        if found := until(deadline, partial(find_counterexample, claim, given, deadline, quick=True)):
            return Result(claim, given, counterexample=found)
    return None


def _left(deadline: float) -> float:
    return max(deadline - time.monotonic(), _AN_INSTANT)


def _is_late(result: Result) -> bool:
    return result.reason.startswith("out of time")


def _citations(claim: Basic, given: Sequence[Basic]) -> Iterator[Citation]:
    """First the results that say the most about the claim's symbols, and the least about others."""
    parts = (part for entry in library("standard") if entry.kind == "theorem" for part in entry.parts)  # type: ignore[attr-defined]
    found = [
        (match, part)
        for part in parts
        for match in matches(part.statement, [claim], named_causes([claim, *given]))
        if _bears(part, match, claim, given)
    ]
    found.sort(key=lambda pair: (pair[0].missing, -pair[0].shared))
    for match, part in found[:MOST_CITED]:
        if part.result:
            yield from part.at(match.values).citations()


def _bears(part: "Part", match: Match, claim: Basic, given: Sequence[Basic]) -> bool:
    """Whether it is about the claim's symbols, under no assumption about the table that the claim lacks.

    A result that the search finds by itself tells it nothing new, unless it is an inequality.
    """
    is_news = bool(part.proof) or part.statement.rel_op != "==" if part.statement.is_Relational else True
    laws = (fact for fact in part.given if isinstance(fact, Forall | NamedFact) and fact.has(AppliedUndef))
    return (
        is_news
        and match.shared > match.missing
        and all(value.is_integer for symbol, value in match.values.items() if symbol.is_integer is True)
        and {_by_name(substitute(law, match.values)) for law in laws} <= set(map(_by_name, given))
    )


def _by_name(fact: Basic) -> Basic:
    return substitute(unfold(fact), {symbol: Symbol(symbol.name) for symbol in fact.free_symbols})
