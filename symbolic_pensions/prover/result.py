"""What `prove` returns, and how it prints. The printers are loaded on first use, for a quick start."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, Any

from sympy import Basic, Expr, Symbol

from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.witness.result import Counterexample

if TYPE_CHECKING:
    from symbolic_pensions.kernel.theorem import Theorem
    from symbolic_pensions.render.pages import Prose, Sentence


class Verdict(StrEnum):
    PROVED = "proved"
    CONDITIONAL = "conditional"
    REFUTED = "refuted"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Step:
    """One line of a proof. `words` has a {} for each of `formulas`; `depth` indents a case or a lemma."""

    words: str
    formulas: tuple[Basic, ...] = ()
    depth: int = 0

    def sentence(self) -> "Sentence":
        """As a page or a notebook shows it."""
        from symbolic_pensions.render.pages import Sentence
        from symbolic_pensions.render.words import as_sentence, prose

        return Sentence(as_sentence(prose(self.words, *self.formulas)), self.depth)

    def __str__(self) -> str:
        from symbolic_pensions.render.text import text

        return "  " * self.depth + self.words.format(*map(text, self.formulas))


class Steps(tuple[Step, ...]):
    """A proof, which prints a line for each step."""

    def __repr__(self) -> str:
        return "\n".join(map(str, self))


@dataclass(frozen=True)
class Citation:
    """A proved result, to be used with `values` put in, and for every value in the ranges `over`."""

    result: "Result"
    values: Mapping[Any, Any] = field(default_factory=dict)
    over: tuple[tuple[Symbol, Expr, Expr], ...] = ()
    name: str = ""


@dataclass(frozen=True, repr=False)
class Result:
    """The verdict on a claim, and the evidence for it. It is true only when the claim is proved."""

    claim: Basic
    given: tuple[Basic, ...]
    theorem: "Theorem | None" = None
    steps: tuple[Step, ...] = ()
    counterexample: Counterexample | None = None
    reason: str = ""  # why the claim is undecided
    leftover: Basic | None = None  # what remained to be shown
    may_be_empty: bool = False  # it is proved, but no case was found that meets the hypotheses
    advice: tuple[Step, ...] = ()  # what would help, if it is undecided
    trace: tuple[Step, ...] = ()  # what was tried, if that was asked for

    @property
    def verdict(self) -> Verdict:
        if self.theorem is not None:
            return Verdict.CONDITIONAL if self.theorem.conditions else Verdict.PROVED
        return Verdict.UNDECIDED if self.counterexample is None else Verdict.REFUTED

    @property
    def conditions(self) -> tuple[Basic, ...]:
        """What must hold for the claim to make sense, beyond what is given."""
        return self.theorem.conditions if self.theorem else ()

    @property
    def smoothness(self) -> Mapping[str, int]:
        """By function name, the highest derivative that the statement or its proof took."""
        return self.theorem.smoothness if self.theorem else {}

    @property
    def kinds(self) -> Mapping[str, str]:
        """By function name, the kind of function that it was proved for, such as "life_table"."""
        return self.theorem.kinds if self.theorem else {}

    def at(self, values: Mapping[Any, Any] | None = None, *over: tuple[Symbol, Expr, Expr]) -> Citation:
        """This result for `prove(..., using=[...])`: with `values` put in, over the ranges given."""
        return Citation(self, dict(values or {}), over)

    def findings(self, described: Container[str] = ()) -> Iterator[tuple[str, "Prose"]]:
        """What there is to say beyond the verdict, under headings. Terminals and notebooks both print these.

        The kinds of the functions that are `described` elsewhere are left out.
        """
        from symbolic_pensions.render.words import joined, prose

        if self.given:
            yield "given", joined(self.given, "; ")
        if kinds := {name: kind for name, kind in self.kinds.items() if name not in described}:
            yield "proved for", prose("; ".join(_functions_by_kind(kinds)))
        if self.may_be_empty:
            yield "warning", prose("no case that meets the hypotheses was found, so this may say nothing")
        if self.conditions:
            yield "provided that", joined(self.conditions, "; ")
        if self.counterexample is not None:
            yield "counterexample", self.counterexample.prose()
        if self.reason:
            yield "reason", prose(self.reason)
        if self.leftover is not None:
            yield "left to show", joined([self.leftover])
        for advice in self.advice:
            yield "it would help to have", prose(advice.words, *advice.formulas)

    def text(self, described: Container[str] = ()) -> str:
        """For a terminal: the verdict and the claim, then the findings."""
        from symbolic_pensions.render.text import text

        findings = (f"  {heading}: {words}" for heading, words in self.findings(described))
        return "\n".join([f"{self.verdict}: {text(self.claim)}", *findings])

    def __bool__(self) -> bool:
        return self.verdict is Verdict.PROVED

    def __repr__(self) -> str:
        return self.text()

    def _repr_markdown_(self) -> str:
        from symbolic_pensions.render.notebook import verdict_markdown

        return verdict_markdown(self.verdict, self.claim, self.findings(), map(Step.sentence, self.steps))


def _functions_by_kind(kinds: Mapping[str, str]) -> Iterator[str]:
    for kind in Kind:
        if names := [name for name, own in kinds.items() if own == kind]:
            yield f"{kind.replace('_', ' ')} {', '.join(names)}"
