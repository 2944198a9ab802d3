"""What `derive` and `solve` return."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

from sympy import Basic, Expr

from symbolic_pensions.prover.result import Result, Verdict

if TYPE_CHECKING:
    from symbolic_pensions.render.pages import Prose

_DIGITS = 10


@dataclass(frozen=True, repr=False)
class Answer(Result):
    """A formula, and the theorem that it is right under `hypotheses`. It can be cited as any result."""

    values: tuple[Any, ...] = ()  # the formula of `derive`, or the roots of `solve`
    added: tuple[Basic, ...] = ()  # the hypotheses of the theorem that the user did not give
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, result: Result, **more: Any) -> "Answer":
        return cls(**{field.name: getattr(result, field.name) for field in fields(Result)} | more)

    @property
    def value(self) -> Any:
        """The formula or the one root, or None if nothing was found."""
        if len(self.values) > 1:
            raise ValueError(f"there are {len(self.values)} roots: take one of `values`")
        return self.values[0] if self.values else None

    @property
    def verdict(self) -> Verdict:
        return Verdict.UNDECIDED if self.theorem is None else Verdict.PROVED

    @property
    def conditions(self) -> tuple[Basic, ...]:
        """What the formula needs, beyond what is given."""
        return (*self.added, *super().conditions)

    @property
    def hypotheses(self) -> tuple[Basic, ...]:
        return (*self.given, *self.conditions)

    def findings(self, described: Container[str] = ()) -> Iterator[tuple[str, "Prose"]]:
        from symbolic_pensions.render.words import joined, prose

        # The conditions are part of the answer, so they come first.
        yield from sorted(super().findings(described), key=lambda finding: finding[0] != "provided that")
        exact = [value for value in self.values if isinstance(value, Expr) and value.is_number]
        if len(exact) == len(self.values) and not all(
            value.is_Integer or value.is_infinite for value in exact
        ):
            yield "about", joined([value.evalf(_DIGITS) for value in exact], "; ")
        yield from (("note", prose(note)) for note in self.notes)
