"""The state of a search: how deep it may still go, and what it has noted so far."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from sympy import Basic, Expr

from symbolic_pensions.kernel.rules import Goal, Rule
from symbolic_pensions.kernel.terms import Binder, Formula, Lim
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import Rejected
from symbolic_pensions.prover.script import Script

# A tactic proves its goal, or rewrites it for the later tactics, or gives None.
Outcome = Proof | Script | None
Tactic = Callable[[Goal, "Search"], Outcome]

FULL_DEPTH = 3  # how far lemmas may nest
# The depths of the goals that the user's problem sets, which get tactics of their own.
CONDITION, CLAIM = 4, 5


class OutOfSteps(BaseException):
    """Not an Exception, so that no library's `except Exception` swallows it."""


@dataclass
class Try:
    """One tactic on one goal, for the trace. `result` stays empty if the time ran out first."""

    tactic: Tactic
    goal: Goal
    effort: int
    inner: list["Try"] = field(default_factory=list)
    result: str = ""
    steps: int = 0


@dataclass
class Notes:
    """What all the goals of one search share. A step is one tactic tried, or one equation taken in."""

    steps: int = 0
    at_step: dict[int, Callable[[], None]] = field(default_factory=dict)  # what to pause for, and when
    tries: list[Try] = field(default_factory=list)
    outcomes: dict[Any, Any] = field(default_factory=dict)
    needed: list[Formula] = field(default_factory=list)  # tests that a failed tactic needed to have decided
    written_guesses: list[Binder] = field(default_factory=list)  # each G, where the claim integrates G'
    unproved: dict[Goal, Goal] = field(default_factory=dict)  # each failed goal, as last rewritten
    remainders: dict[Formula, Basic] = field(default_factory=dict)  # what did not cancel in an equation
    limits: dict[Lim, list[tuple[set[Formula], tuple[Rule, Expr]]]] = field(default_factory=dict)
    limits_in_hand: list[Lim] = field(default_factory=list)

    def count_step(self) -> None:
        self.steps += 1
        if self.steps in self.at_step:
            self.at_step[self.steps]()

    def stop_after(self, steps: int) -> None:
        """Raise OutOfSteps then."""

        def stop() -> None:
            raise OutOfSteps

        self.at_step[self.steps + steps] = stop


@dataclass(frozen=True)
class Search:
    """Call it on a goal to look for a proof."""

    strategy: Callable[[Goal, "Search"], Proof | None]
    depth: int
    notes: Notes = field(default_factory=Notes)
    effort: int = 0  # how hard the tactic in hand is to try: 0, 1 or 2
    cases: int = 0  # how many guessed case splits lie above
    first_need: int = 0  # how many tests were needed before the goal in hand came up

    def __call__(self, goal: Goal) -> Proof | None:
        here = replace(self, first_need=len(self.notes.needed))
        proof: Proof | None = self.remembered((goal, self.depth), lambda: self.strategy(goal, here))
        return proof

    def run(self, tactic: Tactic, goal: Goal, effort: int) -> Outcome:
        """Try one tactic, as one step, and note how it went."""
        notes, outcome = self.notes, None
        siblings, entry, start = notes.tries, Try(tactic, goal, effort), notes.steps
        siblings.append(entry)
        notes.tries = entry.inner
        try:
            notes.count_step()
            with suppress(Rejected):
                outcome = tactic(goal, replace(self, depth=min(self.depth, FULL_DEPTH), effort=effort))
        finally:
            notes.tries, entry.steps = siblings, notes.steps - start
        if isinstance(outcome, Script):
            entry.result = "rewritten" if outcome.done else "nothing to do"
        else:
            entry.result = "failed" if outcome is None else "proved"
        return outcome

    def remembered(self, key: Any, compute: Callable[[], Any]) -> Any:
        """A question that comes up while it is being answered gets None."""
        outcomes, needed = self.notes.outcomes, self.notes.needed
        if key in outcomes:
            needed.extend(outcomes[key][1])
        else:
            outcomes[key], start = (None, []), len(needed)
            with suppress(Rejected):
                outcomes[key] = compute(), needed[start:]
        return outcomes[key][0]

    @property
    def needed_here(self) -> list[Formula]:
        return self.notes.needed[self.first_need :]

    @property
    def shallower(self) -> "Search":
        return replace(self, depth=max(self.depth - 1, 0))
