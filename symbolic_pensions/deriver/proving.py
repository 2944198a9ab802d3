"""Having a guess proved, under as few conditions as can be found."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from sympy import Basic, Ge, Gt, Le, Lt, Ne, Or, S, Tuple
from sympy.core.function import AppliedUndef

from symbolic_pensions.deriver.answer import Answer
from symbolic_pensions.deriver.conditions import in_order, needs, plainer
from symbolic_pensions.deriver.facts import Facts
from symbolic_pensions.deriver.names import is_constant, values_of
from symbolic_pensions.deriver.question import Question
from symbolic_pensions.deriver.typical import Typical
from symbolic_pensions.deriver.working import TOTALS, Working
from symbolic_pensions.kernel.declarations import NameClash
from symbolic_pensions.kernel.syntax import Defined, unfold
from symbolic_pensions.prover.prove import HEAD_START, decide, prove
from symbolic_pensions.prover.result import Citation, Result, Step, Steps, Verdict

PROOF_STEPS = 2000  # for one guess, so that the next gets its turn
CONDITION_STEPS = 200  # to find that a condition need not be listed


class Lemma(NamedTuple):
    """A claim with hypotheses of its own, and the values and ranges at which it is cited."""

    claim: Basic
    given: tuple[Basic, ...] = ()
    values: Mapping[Any, Any] = {}
    over: tuple[tuple[Any, ...], ...] = ()


class Checker:
    """`premises` are hypotheses too, but a condition on the other names is listed even if they imply it."""

    def __init__(self, claim: Basic, premises: Sequence[Basic], question: Question, typical: Typical) -> None:
        self.claim, self.premises, self.question, self.typical = claim, premises, question, typical
        self.given = (*premises, *question.given)
        self._settled: dict[
            tuple[Basic, frozenset[Basic]], bool
        ] = {}  # whether a condition follows from facts

    def proved(self, assumed: Sequence[Basic], lemmas: Sequence[Lemma]) -> Result:
        """The verdict on the claim, under what it needs to make sense and what the guess `assumed`.

        If it is proved, that is an Answer.
        """
        tried, result = [], Result(self.claim, self.given, reason="")
        for is_cautious in (False, True):
            conditions = self._fewest(self._plain([*assumed, *needs(self.claim, is_cautious)]))
            if not result and conditions not in tried and S.false not in conditions:
                tried.append(conditions)
                result = self.with_lemmas(conditions, lemmas)
        return result

    def with_lemmas(self, conditions: list[Basic], lemmas: Sequence[Lemma]) -> Result:
        """The lemmas that can be proved are cited, and their proofs come first in the answer's."""
        cited, steps = list[Citation](), list[Step]()
        for lemma in lemmas:
            result = self._decide(lemma.claim, [*conditions, *lemma.given], cited)
            more = [] if lemma.given else self._plain(result.conditions)
            if result.theorem is not None and S.false not in more:
                conditions = self._fewest([*conditions, *more])
                name = f"lemma {len(cited) + 1}"
                cited.append(Citation(result, lemma.values, lemma.over, name))
                premises = " and ".join(["{}"] * len(lemma.given))
                words = f"{name}: if {premises}, then {{}}" if premises else f"{name}: {{}}"
                steps.append(Step(words, (*lemma.given, lemma.claim)))
                steps += (replace(step, depth=step.depth + 1) for step in result.steps)
        result = self._decide(self.claim, conditions, cited)
        if result.theorem is None:
            return result
        return replace(self._restated(result, conditions), steps=Steps((*steps, *result.steps)))

    def _decide(self, claim: Basic, conditions: Sequence[Basic], cited: Sequence[Citation]) -> Result:
        using, seconds = [*self.question.using, *cited], self.question.seconds_left()
        try:
            return decide(claim, (*self.given, *conditions), seconds, using, HEAD_START, steps=PROOF_STEPS)
        except NameClash as clash:  # the guess may have put together names that the user did not
            return Result(claim, self.given, reason=str(clash))

    def _restated(self, result: Result, conditions: list[Basic]) -> Result:
        """With the kernel's conditions in plain words, and by `prove`, which sees if they conflict."""
        plain = self._fewest([*conditions, *self._plain(result.conditions)])
        plain = conditions if S.false in plain else plain
        for added in dict.fromkeys([tuple(plain), (*conditions, *result.conditions)]):
            again = prove(self.claim, (*self.given, *added), self.question.seconds_left(), [result])
            if again.theorem is not None:
                return Answer.of(again, given=self.given, added=added)
        return again

    def _plain(self, conditions: Iterable[Basic]) -> list[Basic]:
        """Each condition in plainer words, if it has no total in it."""
        working, plain = Working(Facts(), self.typical), []
        names = values_of(sorted(filter(is_constant, self.claim.atoms(Defined)), key=str), working)
        for condition in conditions:
            parts = [condition]
            if isinstance(condition, Ne | Gt | Ge | Lt | Le) and not unfold(condition).has(*TOTALS):
                with suppress(NotImplementedError):
                    gap = working.value(condition.lhs - condition.rhs)
                    parts = plainer(type(condition), gap, self.typical, names)
            plain += parts
        return plain

    def _fewest(self, conditions: Sequence[Basic]) -> list[Basic]:
        """Without those about a bound variable, and those that follow from the rest."""
        free = Tuple(self.claim, *self.given).free_symbols
        kept = [
            condition
            for condition in in_order(conditions)
            if condition.free_symbols <= free and condition is not S.true
        ]
        for condition in reversed(kept.copy()) if S.false not in kept else ():
            is_about_the_root = self.premises and condition.has(
                *(root.lhs for root in Or.make_args(self.claim))
            )
            facts = self.given if is_about_the_root else self.question.given
            if self._follows(condition, [*facts, *(each for each in kept if each != condition)]):
                kept.remove(condition)
        return kept

    def _follows(self, condition: Basic, facts: Sequence[Basic]) -> bool:
        """Facts about functions and totals are left out where they cannot help, as they slow the search."""
        if not unfold(condition).has(AppliedUndef, *TOTALS):
            facts = [fact for fact in facts if not unfold(fact).has(AppliedUndef, *TOTALS)]
        seconds = self.question.seconds_left()
        if (asked := (condition, frozenset(facts))) not in self._settled:
            self._settled[asked] = condition in facts or bool(
                decide(condition, facts, seconds, (), HEAD_START, narrated=False, steps=CONDITION_STEPS)
            )
        return self._settled[asked]


def doubt(guess: str, result: Result) -> Iterator[str]:
    """What to say of a guess that was not proved, unless it was refuted or makes no sense."""
    if result.verdict is Verdict.UNDECIDED and result.reason:
        yield f"{guess}, but that could not be proved: {result.reason}"
