"""Theorems of a derivation. Each is proved when first needed, by `prove` alone, and can then be cited."""

import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from string import ascii_lowercase
from typing import Any

from sympy import Basic, Subs
from sympy.core.function import AppliedUndef

from symbolic_pensions.document import TIMEOUT
from symbolic_pensions.document.chain import Chain, Line, as_cited, as_claim, as_facts, flatten
from symbolic_pensions.document.entry import Entry
from symbolic_pensions.document.place import Place, blame, caller
from symbolic_pensions.document.wording import Prose, Wording
from symbolic_pensions.prover.prove import HEAD_START, decide
from symbolic_pensions.prover.result import Citation, Result
from symbolic_pensions.render.pages import Words

PATIENCE = 3000  # steps of search before a line that is meant to hold is doubted
Proof = Chain | Line | Sequence[Chain | Line] | None


@dataclass(frozen=True)
class Attempt:
    """The prover's answer for a line of a proof, or for the statement."""

    place: Place
    result: Result
    seconds: float
    is_statement: bool


class Citable:
    """What `using=` takes. It stands for some parts of a theorem."""

    parts: tuple["Part", ...]

    def at(self, values: Mapping[Any, Any] | None = None, *over: Sequence[Any]) -> "Instance":
        """This result with `values` put in, and for every value in the ranges (variable, lower, upper)."""
        return Instance(self, values or {}, over)

    def citations(self) -> tuple[Citation, ...]:
        """For `prove`. Raises ValueError unless every part is proved."""
        return self.cited_in("")

    def cited_in(self, within: str) -> tuple[Citation, ...]:
        """The citations, named as the derivation `within` prints them."""
        for part in self.parts:
            if not part.result:
                raise ValueError(f"{part.printed(within)} cannot be cited: it is {part.result.verdict}")
        return tuple(Citation(part.result, name=str(part.printed(within))) for part in self.parts)

    def printed(self, within: str) -> Words:
        raise NotImplementedError


class Instance(Citable):
    """A theorem at particular values."""

    def __init__(self, cited: Citable, values: Mapping[Any, Any], over: Sequence[Sequence[Any]]) -> None:
        if isinstance(cited, Instance):
            raise TypeError("give all the values and ranges in one call of `at`")
        if not isinstance(values, Mapping) or any(len(limits) != 3 for limits in over):
            raise TypeError("`at` takes {symbol or function: value}, then ranges (variable, lower, upper)")
        self.cited, self.parts = cited, cited.parts
        self.values, self.over = dict(values), tuple(map(tuple, over))

    def cited_in(self, within: str) -> tuple[Citation, ...]:
        return tuple(replace(c, values=self.values, over=self.over) for c in self.cited.cited_in(within))

    def printed(self, within: str) -> Words:
        return self.cited.printed(within)


class Part(Citable):
    """One statement of a theorem. `extra` and `using` are its own, beside those of the whole theorem."""

    def __init__(self, statement: Basic | Result, given: Any, says: Prose, proof: Proof, using: Any) -> None:
        found = statement if isinstance(statement, Result) else None
        if found is not None:
            if not found:
                raise ValueError(f"a result cannot be stated as a theorem if it is {found.verdict}")
            statement, given = found.claim, [found.given, found.conditions, given]
        self.statement = as_claim(statement)
        self.extra = as_facts(given)
        self.says = Wording.of(says)
        self.proof: tuple[Chain | Line, ...] = () if proof is None else tuple(flatten(proof))
        if not all(
            isinstance(piece, Line) or (isinstance(piece, Chain) and piece.lines) for piece in self.proof
        ):
            raise TypeError("a proof is a chain(...) with at least one link, a step(...), or a list of them")
        self.using = as_cited(using)
        self.place = caller()
        self.parts = (self,)
        self.owner: Claim | None = None
        self._attempts: tuple[Attempt, ...] = ()
        if found is not None and not self.proof:
            self._attempts = (Attempt(self.place, found, 0, is_statement=True),)

    @property
    def entry(self) -> "Claim":
        if self.owner is None:
            raise ValueError(f"the part made at {self.place} is not a statement of any theorem")
        return self.owner

    @property
    def letter(self) -> str:
        return ascii_lowercase[self.entry.parts.index(self)] if len(self.entry.parts) > 1 else ""

    @property
    def given(self) -> tuple[Basic, ...]:
        return tuple(dict.fromkeys((*self.entry.given, *self.extra)))

    @property
    def lines(self) -> list[Line]:
        return [line for piece in self.proof for line in _lines(piece)]

    @property
    def cited(self) -> list[Any]:
        """All that its proof may use."""
        return [*self.entry.using, *self.using, *(item for line in self.lines for item in line.using)]

    @property
    def result(self) -> Result:
        """The verdict on the statement. If a line of its proof fails, that is undecided."""
        last = self.attempts()[-1]
        if last.is_statement:
            return last.result
        failed = next(attempt for attempt in self.attempts() if not attempt.result)
        reason = f"the line at {failed.place} of its proof is {failed.result.verdict}"
        return Result(self.statement, self.given, reason=reason)

    def attempts(self, timeout: float = TIMEOUT) -> tuple[Attempt, ...]:
        """Each line and then the statement, as far as the first chain with a line that fails. Done once."""
        if not self._attempts:
            self._attempts = tuple(self._attempt_all(timeout))
        return self._attempts

    def _attempt_all(self, timeout: float) -> Iterator[Attempt]:
        known = [*self.entry.using, *self.using]
        for piece in self.proof:
            attempts = [self._attempt(line, [*known, *line.using], timeout) for line in _lines(piece)]
            yield from attempts
            if not all(attempt.result for attempt in attempts):
                return
            known += [Citation(attempt.result) for attempt in attempts]
        # sympy takes some different Subs for equal, so with one the kernel must see the statement itself.
        if self.proof and attempts[-1].result.claim == self.statement and not self.statement.has(Subs):
            yield Attempt(self.place, attempts[-1].result, 0, is_statement=True)
        else:
            yield self._attempt(None, known, timeout)

    def _attempt(self, line: Line | None, using: list[Any], timeout: float) -> Attempt:
        claim, place = (line.claim, line.place) if line else (self.statement, self.place)
        with blame(place):
            within = self.entry.paper.name
            citations: list[Citation | Result] = []
            for item in using:
                if isinstance(item, Citable):
                    for part in item.parts:
                        part.attempts(timeout)
                        if not part.result:
                            reason = f"it cites {part.printed(within)}, which is not proved"
                            return Attempt(place, Result(claim, self.given, reason=reason), 0, line is None)
                    citations += item.cited_in(within)
                else:
                    citations += item.citations() if hasattr(item, "citations") else [item]
            start = time.perf_counter()
            head_start = HEAD_START if isinstance(self.entry, Difference) else PATIENCE
            # The prover's own steps are printed only where the author has given none.
            narrated = len(self.lines) <= 1 and not any(each.reason for each in self.lines)
            result = decide(claim, self.given, timeout, citations, head_start, narrated)
        return Attempt(place, result, time.perf_counter() - start, line is None)

    def printed(self, within: str) -> Words:
        return self.entry.printed(within, self.letter)


def part(
    statement: Basic, *, given: Any = (), says: Prose = "", proof: Proof = None, using: Any = ()
) -> Part:
    """One of several statements under one label, with its own further hypotheses and its own proof."""
    return Part(statement, given, says, proof, using)


class Claim(Entry):
    """An entry that goes to the prover."""

    def __init__(
        self,
        label: str,
        title: Prose,
        statement: Any,
        given: Any,
        says: Prose,
        hints: Mapping[Any, Any],
        proof: Proof = None,
        using: Any = (),
    ) -> None:
        super().__init__(label, title, says)
        self.given, self.using, self.hints = as_facts(given), as_cited(using), dict(hints)
        stated = flatten(statement)
        if not 1 <= len(stated) <= len(ascii_lowercase):
            raise ValueError(f"{self.kind} {label} needs from 1 to 26 statements, and has {len(stated)}")
        if proof is not None and (len(stated) > 1 or isinstance(stated[0], Part)):
            raise ValueError(f"give each statement of {label} its own proof: part(statement, proof=...)")
        self.parts = tuple(s if isinstance(s, Part) else part(s, proof=proof) for s in stated)
        for each in self.parts:
            if each.owner is not None:
                raise ValueError(f"the part made at {each.place} is already a statement of {each.owner!r}")
            each.owner = self
        self.statements = tuple(each.statement for each in self.parts)

    def __getitem__(self, index: int) -> Part:
        return self.parts[index]

    @property
    def result(self) -> Result:
        if len(self.parts) > 1:
            raise ValueError(f"{self!r} has {len(self.parts)} parts: ask one of them, as in [0].result")
        return self.parts[0].result

    @cached_property
    def names(self) -> tuple[Any, ...]:
        """The free symbols and arbitrary functions of its statements and hypotheses."""
        claims = [claim for each in self.parts for claim in (each.statement, *each.given)]
        symbols = {symbol for claim in claims for symbol in claim.free_symbols}
        functions = {applied.func for claim in claims for applied in claim.atoms(AppliedUndef)}
        return tuple(sorted(symbols | functions, key=lambda named: named.name))

    def formulas(self) -> Iterator[Basic]:
        yield from super().formulas()
        for each in self.parts:
            yield from (*each.given, *each.says.formulas())
            for line in each.lines:
                yield from (line.claim, *line.reason.formulas())


class Theorem(Claim, Citable):
    kind = "theorem"


class Difference(Claim):
    """A formula shown to be false. It passes when refuted, and cannot be cited."""

    kind = "difference"


def _lines(piece: Chain | Line) -> tuple[Line, ...]:
    return piece.lines if isinstance(piece, Chain) else (piece,)
