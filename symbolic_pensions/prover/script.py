"""Applying a kernel rule, and chaining rules that each leave one main goal."""

from collections.abc import Callable, Iterable

from symbolic_pensions.kernel.rules import Arithmetic, Goal, Rule
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import Rejected

Prover = Callable[[Goal], Proof | None]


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


def from_facts(goal: Goal, effort: int = 1) -> Proof | None:
    """By arithmetic alone, with the least effort that will do."""
    return first(attempt(Arithmetic(least), goal) for least in range(effort + 1))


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

    def extend(self, later: "Script") -> None:
        self.done += later.done
        self.goal = later.goal

    def finish(self, prover: Prover) -> Proof | None:
        proof = prover(self.goal)
        return proof and self.closed_by(proof)

    def closed_by(self, proof: Proof) -> Proof:
        for rule, sides in reversed(self.done):
            proof = Proof(rule, (*sides, proof))
        return proof
