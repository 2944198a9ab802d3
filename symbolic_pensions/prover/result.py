"""What `prove` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, Any

from sympy import Basic, Expr, Lambda, Symbol

if TYPE_CHECKING:
    from symbolic_pensions.kernel.theorem import Theorem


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

    def __str__(self) -> str:
        from symbolic_pensions.render.text import text

        return "  " * self.depth + self.words.format(*map(text, self.formulas))


class Steps(tuple[Step, ...]):
    """A proof, which prints a line for each step."""

    def __repr__(self) -> str:
        return "\n".join(map(str, self))


@dataclass(frozen=True)
class Counterexample:
    """Values and functions that meet the hypotheses, and what the claim's two sides come to there."""

    values: Mapping[Symbol, Expr]
    functions: Mapping[Any, Lambda]
    lhs: Expr
    rhs: Expr

    def __str__(self) -> str:
        from symbolic_pensions.render.text import counterexample_text

        return counterexample_text(self)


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

    def __bool__(self) -> bool:
        return self.verdict is Verdict.PROVED

    def __repr__(self) -> str:
        from symbolic_pensions.render.text import result_text

        return result_text(self)

    def _repr_markdown_(self) -> str:
        from symbolic_pensions.render.notebook import result_markdown

        return result_markdown(self)
