"""Having a guess proved, under as few conditions as can be found."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from sympy import Basic, Ge, Gt, Le, Lt, Ne, S, Tuple
from sympy.core.function import AppliedUndef

from symbolic_pensions.deriver.answer import Answer
from symbolic_pensions.deriver.conditions import in_order, needs, plainer
from symbolic_pensions.deriver.facts import Facts
from symbolic_pensions.deriver.question import Question
from symbolic_pensions.deriver.typical import Typical
from symbolic_pensions.deriver.working import TOTALS, Working
from symbolic_pensions.kernel.syntax import unfold
from symbolic_pensions.prover.prove import HEAD_START, decide, prove
from symbolic_pensions.prover.result import Citation, Result, Step, Steps

SECONDS_FOR_A_CONDITION = 1


class Lemma(NamedTuple):
    """A claim with hypotheses of its own, and the values and ranges at which it is cited."""

    claim: Basic
    given: tuple[Basic, ...] = ()
    values: Mapping[Any, Any] = {}
    over: tuple[tuple[Any, ...], ...] = ()


@dataclass
class Checker:
    question: Question
    typical: Typical
    premises: Sequence[Basic] = ()  # hypotheses too, but a condition is listed even if they imply it

    def proved(self, claim: Basic, assumed: Sequence[Basic], lemmas: Iterable[Lemma] = ()) -> Answer | None:
        """The claim as a theorem, under what it needs to make sense and what the guess `assumed`.

        The lemmas that can be proved are cited, and their proofs come first in the answer's.
        """
        tried, lemmas = [], list(lemmas)
        for positive_bases in (False, True):
            conditions = self._not_given(
                self._plain([*assumed, *needs(unfold(claim), positive_bases)]), claim
            )
            if S.false in conditions:
                return None
            if conditions not in tried:
                tried.append(conditions)
                if answer := self._with_lemmas(claim, conditions, lemmas):
                    return answer
        return None

    def _with_lemmas(self, claim: Basic, conditions: list[Basic], lemmas: Sequence[Lemma]) -> Answer | None:
        cited, steps = list[Citation](), list[Step]()
        for lemma in lemmas:
            result = self._decide(lemma.claim, [*conditions, *lemma.given], [*self.question.using, *cited])
            more = [] if lemma.given else self._plain(result.conditions)
            if result.theorem is not None and S.false not in more:
                conditions = self._not_given([*conditions, *more], claim) if more else conditions
                name = f"lemma {len(cited) + 1}"
                cited.append(Citation(result, lemma.values, lemma.over, name))
                premises = " and ".join(["{}"] * len(lemma.given))
                words = f"{name}: if {premises}, then {{}}" if premises else f"{name}: {{}}"
                steps.append(Step(words, (*lemma.given, lemma.claim)))
                steps += (replace(step, depth=step.depth + 1) for step in result.steps)
        answer = self._attempt(claim, conditions, [*self.question.using, *cited])
        return None if answer is None else replace(answer, steps=Steps((*steps, *answer.steps)))

    def _decide(self, claim: Basic, conditions: Sequence[Basic], using: Sequence[Any]) -> Result:
        return decide(
            claim, (*self.given, *conditions), self.question.seconds_for_a_proof(), using, HEAD_START
        )

    @property
    def given(self) -> tuple[Basic, ...]:
        return (*self.premises, *self.question.given)

    def _attempt(self, claim: Basic, conditions: list[Basic], using: Sequence[Any]) -> Answer | None:
        first = self._decide(claim, conditions, using)
        if first.theorem is None:
            return None
        plainer = self._not_given([*conditions, *self._plain(first.conditions)], claim)
        # Only `prove` makes sure that the hypotheses do not conflict.
        for added in dict.fromkeys(map(tuple, (plainer, conditions))):
            if S.false not in added:
                result = prove(claim, (*self.given, *added), self.question.seconds_for_a_proof(), using)
                if result.theorem is not None:
                    return Answer.of(result, given=self.given, added=added)
        return None

    def _plain(self, conditions: Iterable[Basic]) -> list[Basic]:
        """Each condition in plainer words, if it has no total in it."""
        working, plain = Working(Facts(), self.typical), []
        for condition in conditions:
            parts = [condition]
            if isinstance(condition, Ne | Gt | Ge | Lt | Le) and not unfold(condition).has(*TOTALS):
                with suppress(NotImplementedError):
                    parts = plainer(
                        type(condition), working.value(condition.lhs - condition.rhs), self.typical
                    )
            plain += parts
        return plain

    def _not_given(self, conditions: Sequence[Basic], claim: Basic) -> list[Basic]:
        """Without those about a bound variable, and those that follow from the rest."""
        free = Tuple(claim, *self.given).free_symbols
        kept = [condition for condition in in_order(conditions) if condition.free_symbols <= free]
        if S.false in kept:
            return kept
        for condition in reversed(kept.copy()):
            others = [*self.question.given, *(other for other in kept if other != condition)]
            if _follows(condition, others):
                kept.remove(condition)
        return kept


def _follows(condition: Basic, facts: Sequence[Basic]) -> bool:
    """Facts about functions and totals are left out where they cannot help, as they slow the search."""
    if not unfold(condition).has(AppliedUndef, *TOTALS):
        facts = [fact for fact in facts if not unfold(fact).has(AppliedUndef, *TOTALS)]
    return condition in facts or bool(
        decide(condition, facts, SECONDS_FOR_A_CONDITION, (), HEAD_START, narrated=False)
    )
