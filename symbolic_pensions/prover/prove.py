"""`prove`: look for a proof and for a counterexample, and give the verdict."""

import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from sympy import Basic, Limit, S, Symbol
from sympy.logic.boolalg import Boolean

from symbolic_pensions.kernel.deadline import OutOfTime
from symbolic_pensions.kernel.declarations import NameClash
from symbolic_pensions.kernel.reading import NOT_A_SYMBOL
from symbolic_pensions.kernel.syntax import COLLAPSED, PYTHON_BOOL
from symbolic_pensions.kernel.theorem import Problem
from symbolic_pensions.kernel.values import TOO_LARGE, Rejected
from symbolic_pensions.prover.advice import missing_hypothesis, missing_lemma, smaller_step, sufficient_facts
from symbolic_pensions.prover.attempt import Attempt
from symbolic_pensions.prover.clock import until
from symbolic_pensions.prover.contradiction import contradictory_somewhere
from symbolic_pensions.prover.definitions import with_breaks_allowed
from symbolic_pensions.prover.result import Citation, Result, Step
from symbolic_pensions.prover.search import OutOfSteps
from symbolic_pensions.prover.shared_names import with_shared_names
from symbolic_pensions.prover.trace import traced

HEAD_START = 50  # steps of the search for a proof, before a quick look for a counterexample
LIMIT_HEAD_START = 600  # a limit takes many small steps, and a case of it is dear to work out
LONG_SEARCH = 2000  # further steps before a thorough look
OUT_OF_STEPS = "the search was given too few steps"
CONTRADICTION = "the hypotheses contradict each other"


class _Refuted(BaseException):
    """Ends the search for a proof. Not an Exception, so that no library's `except Exception` swallows it."""


def prove(
    claim: Boolean,
    given: Iterable[Boolean] = (),
    timeout: float = 10,
    using: Iterable[Any] = (),
    *,
    trace: bool = False,
) -> Result:
    """Decide whether `claim` holds for all values and functions that meet the hypotheses `given`.

    `using` lists proved results, or `result.at(...)` instances of them, that the proof may cite.
    The answer comes within about `timeout` seconds. With `trace`, the result's `trace` says what was tried.
    """
    return prove_within(None, claim, given, timeout, using, trace)


def prove_within(
    steps: int | None,
    claim: Boolean,
    given: Iterable[Boolean],
    timeout: float,
    using: Iterable[Any],
    trace: bool,
) -> Result:
    """As `prove`. With `steps` it stops then, and looks only briefly for a counterexample."""
    deadline = time.monotonic() + timeout
    result, attempt = _decide(claim, given, timeout, using, HEAD_START, True, steps)
    if result and result.given and not _has_a_case(result.given, deadline):
        result = _unless_empty(result, deadline)
    elif result.leftover is not None and steps is None:
        result = replace(result, advice=(_advice(attempt, result, deadline),))
    return replace(result, trace=traced(attempt.search.notes.tries, attempt.display)) if trace else result


def decide(
    claim: Boolean,
    given: Iterable[Boolean],
    timeout: float,
    using: Iterable[Any],
    head_start: int,
    narrated: bool = True,
    steps: int | None = None,
) -> Result:
    """As `prove_within`, with no advice, and no look for a case that meets the hypotheses.

    The likelier the claim, the more steps of `head_start` the search for a proof deserves.
    """
    return _decide(claim, given, timeout, using, head_start, narrated, steps)[0]


def _decide(
    claim: Boolean,
    given: Iterable[Boolean],
    timeout: float,
    using: Iterable[Any],
    head_start: int,
    narrated: bool,
    steps: int | None,
) -> tuple[Result, Attempt]:
    if not timeout > 0:
        raise ValueError(f"timeout must be a positive number of seconds, not {timeout}")
    facts = [given] if isinstance(given, Basic | bool) else given
    hypotheses = tuple(_checked(fact, "a hypothesis") for fact in facts if fact is not S.true)
    if claim is S.true or claim is S.false:
        raise ValueError(COLLAPSED.format(claim))
    claim, hypotheses = with_shared_names(_checked(claim, "the claim"), hypotheses)
    undecided = Result(claim, hypotheses)
    attempt = Attempt(Problem(claim, hypotheses), list(_citations(using)), narrated)
    deadline = time.monotonic() + timeout
    try:
        result = until(deadline, lambda: _race(attempt, undecided, head_start, steps, deadline))
    except OutOfTime:
        leftover = attempt.leftover() if attempt.last_goal else claim
        result = replace(undecided, reason=f"out of time after {timeout:g} seconds", leftover=leftover)
    except OutOfSteps:
        result = replace(undecided, reason=OUT_OF_STEPS)
    except RecursionError:
        result = replace(undecided, reason="the claim is nested too deeply")
    return result, attempt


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


def _race(attempt: Attempt, undecided: Result, head_start: int, steps: int | None, deadline: float) -> Result:
    """The search for a proof pauses twice, at set steps, to look for a counterexample."""
    attempt.problem = with_breaks_allowed(attempt.problem)
    looks_left = [True] if steps else [True, False]  # whether each is quick

    def look() -> None:
        if found := _counterexample(undecided.claim, undecided.given, deadline, looks_left.pop(0)):
            raise _Refuted(found)

    notes = attempt.search.notes
    head_start = max(head_start, LIMIT_HEAD_START) if undecided.claim.has(Limit) else head_start
    notes.at_step.update(dict.fromkeys((head_start, head_start + LONG_SEARCH)[: len(looks_left)], look))
    if steps:
        notes.stop_after(steps)
    try:
        result = _search(attempt, undecided)
        if result or result.reason.endswith((CONTRADICTION, TOO_LARGE, NOT_A_SYMBOL)):
            return result
        if result.conditions and not _has_a_case((*result.given, *result.conditions), deadline):
            result = replace(undecided, reason=_unmet(result.conditions))
        with suppress(OutOfTime):
            while looks_left:
                look()
    except _Refuted as refuted:
        return replace(undecided, counterexample=refuted.args[0])
    return result


def _search(attempt: Attempt, undecided: Result) -> Result:
    try:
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


def _advice(attempt: Attempt, result: Result, deadline: float) -> Step:
    def sufficient() -> Step | None:
        for fact in sufficient_facts(attempt):
            if _has_a_case((*result.given, fact), deadline):
                is_new = _counterexample(fact, result.given, deadline, quick=True)
                return missing_hypothesis(fact) if is_new else missing_lemma(fact)
        return None

    with suppress(OutOfTime):
        if time.monotonic() < deadline and (found := until(deadline, sufficient)):
            return found
    return smaller_step(result.leftover)


def _counterexample(claim: Basic, given: tuple[Basic, ...], deadline: float, quick: bool) -> Any:
    from symbolic_pensions.witness.counterexample import find_counterexample  # NumPy is slow to load

    return find_counterexample(claim, given, deadline, quick=quick)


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
