"""What all tactics share: applying a kernel rule, and chaining rules that each leave one main goal."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from sympy import Basic, Expr

from symbolic_pensions.kernel.analysis import Split
from symbolic_pensions.kernel.rules import Arithmetic, Goal, Replace, Rule
from symbolic_pensions.kernel.terms import Binder, Formula, between, is_closed, subterms
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import Rejected, is_infinite

Prover = Callable[[Goal], Proof | None]


@dataclass(frozen=True)
class Search:
    """Call it on a goal to look for a proof. `depth` bounds how far lemmas may nest; the rest is shared."""

    strategy: Callable[[Goal, "Search"], Proof | None]
    depth: int
    cases: int = 0  # how many guessed case splits lie above
    outcomes: dict[Any, Any] = field(default_factory=dict)
    wishes: list[Formula] = field(default_factory=list)  # tests that a failed attempt would like decided
    hints: list[Binder] = field(default_factory=list)  # each G, where the claim integrates a derivative
    leftovers: dict[Formula, Basic] = field(default_factory=dict)

    def __call__(self, goal: Goal) -> Proof | None:
        proof: Proof | None = self.remembered((goal, self.depth), lambda: self.strategy(goal, self))
        return proof

    def remembered(self, key: Any, compute: Callable[[], Any]) -> Any:
        """A question that comes up while it is being answered gets None."""
        if key not in self.outcomes:
            self.outcomes[key] = None, []
            start = len(self.wishes)
            try:
                self.outcomes[key] = compute(), self.wishes[start:]
            except Rejected:
                pass
            except BaseException:
                del self.outcomes[key]
                raise
        else:
            self.wishes.extend(self.outcomes[key][1])
        return self.outcomes[key][0]

    @property
    def shallower(self) -> "Search":
        return replace(self, depth=max(self.depth - 1, 0))


def attempt(rule: Rule, goal: Goal, *provers: Prover) -> Proof | None:
    """Apply the rule, and prove what it leaves. Provers match the last goals; the first takes the rest."""
    try:
        premises = _proofs(rule.apply(goal), provers)
    except Rejected:
        return None
    return None if premises is None else Proof(rule, premises)


def _proofs(goals: list[Goal], provers: tuple[Prover, ...]) -> tuple[Proof, ...] | None:
    proofs = []
    for n, goal in enumerate(goals):
        if (proof := provers[max(len(provers) - len(goals) + n, 0)](goal)) is None:
            return None
        proofs.append(proof)
    return tuple(proofs)


def first(attempts: Iterable[Proof | None]) -> Proof | None:
    return next((found for found in attempts if found is not None), None)


def by_arithmetic(goal: Goal, most: int = 1) -> Proof | None:
    return first(attempt(Arithmetic(effort), goal) for effort in range(most + 1))


def by(rule: Rule, *provers: Prover) -> Prover:
    return lambda goal: attempt(rule, goal, *provers)


class Script:
    """A proof in the making: rules whose side goals are proved, and the main goal that is left."""

    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        self.done: list[tuple[Rule, tuple[Proof, ...]]] = []

    def add(self, rule: Rule, *provers: Prover) -> bool:
        """Apply the rule if the provers can settle all but the last goal that it leaves."""
        try:
            *sides, main = rule.apply(self.goal)
            proofs = _proofs(sides, provers)
        except Rejected:
            return False
        if proofs is not None:
            self.done.append((rule, proofs))
            self.goal = main
        return proofs is not None

    def finish(self, prover: Prover) -> Proof | None:
        proof = prover(self.goal)
        for rule, sides in reversed(self.done):
            proof = proof and Proof(rule, (*sides, proof))
        return proof


def split_inside(script: Script, whole: Binder, point: Expr, search: Search) -> bool:
    """Write an integral or sum of the goal as its two parts, if the point is in its range and not an end."""
    context, ends = script.goal.context, (whole.ends[0], whole.ends[1] + int(whole.slot.whole))
    if is_infinite(point) or any(
        not is_infinite(end) and context.normal(point - end).is_zero for end in ends
    ):
        return False
    rule = Split(whole, point)
    replace_it = Replace(*rule.equation.args), search, by(rule, search, by_arithmetic)
    return context.evident(between(point, *ends)) and script.add(*replace_it)


def closed(term: Basic, kind: Any) -> Iterator[Any]:
    """The subterms of this kind that mention no bound variable, innermost first."""
    return (part for part in subterms(term, kind) if is_closed(part))
