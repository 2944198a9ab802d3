"""`prove`: look for a proof and for a counterexample, and give the verdict."""

import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from sympy import Basic, S, Symbol
from sympy.logic.boolalg import Boolean

from symbolic_pensions.kernel.deadline import OutOfTime
from symbolic_pensions.kernel.declarations import NameClash
from symbolic_pensions.kernel.reading import NOT_A_SYMBOL
from symbolic_pensions.kernel.syntax import COLLAPSED, PYTHON_BOOL
from symbolic_pensions.kernel.theorem import Problem
from symbolic_pensions.kernel.values import TOO_LARGE, Rejected
from symbolic_pensions.prover.attempt import Attempt
from symbolic_pensions.prover.clock import until
from symbolic_pensions.prover.contradiction import contradictory_somewhere
from symbolic_pensions.prover.definitions import with_breaks_allowed
from symbolic_pensions.prover.result import Citation, Result

HEAD_START = 0.3  # seconds of search before a quick look for a counterexample
QUICK_LOOK = 0.2  # the share of the time that this look may take
LAST_TRY = 0.75  # the share of the time that passes before a thorough one
LOOK_FOR_A_CASE = 2  # seconds in which to find a case that meets the hypotheses of what was proved
CONTRADICTION = "the hypotheses contradict each other"


def prove(
    claim: Boolean, given: Iterable[Boolean] = (), timeout: float = 10, using: Iterable[Any] = ()
) -> Result:
    """Decide whether `claim` holds for all values and functions that meet the hypotheses `given`.

    `using` lists proved results, or `result.at(...)` instances of them, that the proof may cite.
    The answer comes within about `timeout` seconds.
    """
    start = time.monotonic()
    result = decide(claim, given, timeout, using, HEAD_START)
    if not result or not result.given:
        return result
    deadline = min(start + timeout, time.monotonic() + LOOK_FOR_A_CASE)
    return result if _has_a_case(result.given, deadline) else _unless_empty(result, start + timeout)


def decide(
    claim: Boolean,
    given: Iterable[Boolean],
    timeout: float,
    using: Iterable[Any],
    head_start: float,
    narrated: bool = True,
) -> Result:
    """As `prove`. The likelier the claim, the longer a head start the search for a proof deserves."""
    if not timeout > 0:
        raise ValueError(f"timeout must be a positive number of seconds, not {timeout}")
    facts = [given] if isinstance(given, Basic | bool) else given
    hypotheses = tuple(_checked(fact, "a hypothesis") for fact in facts if fact is not S.true)
    if claim is S.true or claim is S.false:
        raise ValueError(COLLAPSED.format(claim))
    undecided = Result(_checked(claim, "the claim"), hypotheses)
    citations, start = list(_citations(using)), time.monotonic()
    problem = partial(with_breaks_allowed, Problem(undecided.claim, undecided.given))
    try:
        attempt = Attempt(until(start + timeout, problem), citations, narrated)
        return until(start + timeout, lambda: _race(attempt, undecided, start, timeout, head_start))
    except OutOfTime:
        return replace(undecided, reason=f"out of time after {timeout:g} seconds", leftover=claim)
    except RecursionError:
        return replace(undecided, reason="the claim is nested too deeply")


def _checked(formula: Any, role: str) -> Boolean:
    if isinstance(formula, bool):
        raise ValueError(f"{role}: {PYTHON_BOOL.format(formula)}")
    if not isinstance(formula, Boolean) or isinstance(formula, Symbol):
        raise TypeError(f"{role} must be a sympy relation, such as Eq(lhs, rhs) or a < r, not {formula!r}")
    if formula.has(S.NaN, S.ComplexInfinity):
        raise ValueError(f"{role} contains nan or zoo, as a division by zero leaves behind: {formula}")
    return formula


def _citations(using: Iterable[Any]) -> Iterator[Citation]:
    for item in [using] if isinstance(using, Result | Citation) or hasattr(using, "citations") else using:
        found = (
            item.citations()
            if hasattr(item, "citations")
            else [item.at() if isinstance(item, Result) else item]
        )
        for citation in found:
            if not isinstance(citation, Citation):
                raise TypeError(
                    f"`using` takes results of prove() and theorems of a derivation, not {item!r}"
                )
            if citation.result.theorem is None:
                raise ValueError(f"cannot cite {citation.result.claim}, which is {citation.result.verdict}")
            yield citation


def _race(attempt: Attempt, undecided: Result, start: float, timeout: float, head_start: float) -> Result:
    result = None
    for seconds, quick in ((min(head_start, timeout / 4), True), (LAST_TRY * timeout, False)):
        if result is None:
            with suppress(OutOfTime):
                result = until(start + seconds, lambda: _search(attempt, undecided), interrupt=not quick)
        if result is not None and (
            result or result.reason.endswith((CONTRADICTION, TOO_LARGE, NOT_A_SYMBOL))
        ):
            return result
        from symbolic_pensions.witness.counterexample import find_counterexample

        deadline = min(time.monotonic() + QUICK_LOOK * timeout, start + timeout) if quick else start + timeout
        with suppress(OutOfTime):
            look = partial(find_counterexample, undecided.claim, undecided.given, deadline, quick=quick)
            if found := until(deadline, look):
                return replace(undecided, counterexample=found)
    if result is None:
        return replace(
            undecided, reason=f"out of time after {timeout:g} seconds", leftover=attempt.leftover()
        )
    return _if_conditions_can_be_met(result, undecided, start + timeout) if result.conditions else result


def _search(attempt: Attempt, undecided: Result) -> Result:
    try:
        proof = attempt.proof()
        if proof is None and attempt.last_goal is None and (conditions := attempt.unmet_conditions()):
            attempt = Attempt(
                replace(attempt.problem, conditions=tuple(conditions)), attempt.citations, attempt.narrated
            )
            proof = attempt.proof()
        if attempt.contradictory(proof):
            added = attempt.problem.conditions
            return replace(undecided, reason=_unmet(added) if added else CONTRADICTION)
        if proof is None:
            uncited = "".join(f"; the hypotheses of {name} could not be shown" for name in attempt.uncited)
            return replace(
                undecided,
                reason="found no proof and no counterexample" + uncited,
                leftover=attempt.leftover(),
            )
        theorem, steps = attempt.certified(proof)
    except Rejected as refusal:
        return replace(undecided, reason=str(refusal))
    except (NameClash, RecursionError):
        raise
    except Exception as error:  # sympy has many ways to fail on an odd term, and none of them is a verdict
        return replace(undecided, reason=f"the search broke down on this claim ({error!r})")
    return replace(undecided, theorem=theorem, steps=steps)


def _unmet(conditions: tuple[Basic, ...]) -> str:
    return f"the claim makes sense only if {' and '.join(map(str, conditions))}, and no such case was found"


def _if_conditions_can_be_met(result: Result, undecided: Result, deadline: float) -> Result:
    met = _has_a_case((*result.given, *result.conditions), deadline)
    return result if met else replace(undecided, reason=_unmet(result.conditions))


def _has_a_case(facts: tuple[Basic, ...], deadline: float) -> bool:
    from symbolic_pensions.witness.counterexample import find_example

    with suppress(OutOfTime):
        return until(deadline, lambda: find_example(facts, deadline)) is not None
    return False


def _unless_empty(result: Result, deadline: float) -> Result:
    """No case was found that meets the hypotheses, so look harder for a contradiction."""
    assert result.theorem is not None
    with suppress(OutOfTime):
        if until(deadline, partial(contradictory_somewhere, result.theorem.problem.hypotheses)):
            return Result(result.claim, result.given, reason=CONTRADICTION)
    return replace(result, may_be_empty=True)
