"""A seeded search for worlds that meet the hypotheses."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from time import monotonic
from typing import Any

from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from symbolic_pensions.prover.witness.clauses import Clause, functions_in
from symbolic_pensions.prover.witness.confirm import meets, screen
from symbolic_pensions.prover.witness.domain import domain
from symbolic_pensions.prover.witness.evaluate import FAILURES, Evaluator
from symbolic_pensions.prover.witness.numbers import Mood, Numbers
from symbolic_pensions.prover.witness.plan import Plan
from symbolic_pensions.prover.witness.shapes import shape
from symbolic_pensions.prover.witness.world import World


@dataclass(frozen=True)
class Problem:
    """Hypotheses to meet, and claims to evaluate. `choices` limit symbols; `pinned` functions are fixed."""

    facts: Sequence[Clause]
    claims: Sequence[Clause] = ()
    choices: Mapping[Symbol, Sequence[Expr]] = field(default_factory=dict)
    pinned: Mapping[Any, Any] = field(default_factory=dict)
    signs_everywhere: bool = True


class Search:
    """Worlds under one plan: the natural one for `variant` 0, and otherwise one drawn at random."""

    def __init__(self, problem: Problem, variant: int = 0) -> None:
        self._problem, self._random = problem, Random(variant)
        written = [*problem.facts, *problem.claims]
        self._symbols = sorted({symbol for clause in written for symbol in clause.symbols}, key=str)
        self._arbitrary = list(functions_in(part for clause in written for part in clause.parts))
        keep = {*problem.choices, *problem.pinned}
        self.plan = plan = Plan(
            problem.facts, keep, problem.signs_everywhere, self._random if variant else None
        )
        self.claims = [plan.apply(claim) for claim in problem.claims]
        self._domain = [*map(plan.apply, domain(written)), *plan.domain]

        everything = [*plan.facts, *self.claims, *(Clause((value,)) for value in plan.solved.values())]
        everything += [Clause((function,)) for function in plan.functions.values()]
        parts = [part for clause in everything for part in clause.parts]
        used = {*self._symbols, *(symbol for clause in everything for symbol in clause.symbols)}
        self._free = sorted(used - set(plan.solved), key=str)
        self.arities = functions_in(parts)
        plain = [c for c in (*plan.facts, *self._domain) if c.is_algebraic and not c.solved]
        self.plain = [clause for clause in map(plan.eliminate, plain) if clause.is_algebraic]
        self._numbers = Numbers(self._free, self.plain, parts, problem.choices, Evaluator())
        self._anchors = self._find_anchors()
        self._points: dict[Mood, list[dict[Symbol, Expr]]] = {}
        self.obstacle = ""  # what most recently kept a try from being a world

    def worlds(self, mood: Mood, tries: int, deadline: float) -> Iterator[World]:
        """Worlds that pass the screen. When a fact fails, one of its functions is drawn again."""
        shapes: dict[Any, Any] = {}
        failures: Counter[Any] = Counter()
        for _ in range(tries):
            point = self._next_point(mood)
            if point is None or monotonic() > deadline:
                return
            anchors = [anchor.xreplace(point) for anchor in self._anchors]
            for function, arity in self.arities.items():
                if function not in shapes:
                    shapes[function] = self._problem.pinned.get(function) or shape(
                        function, arity, mood, anchors, self._random, failures[function]
                    )
            world = self.world(point, dict(shapes))
            broken = self._first_broken(world)
            if broken is None:
                yield world
                shapes.clear()
                continue
            suspects = [
                f for f in functions_in(self.plan.eliminate(broken).parts) if f not in self._problem.pinned
            ]
            if suspects:
                suspect = self._random.choice(suspects)
                failures[suspect] += 1
                del shapes[suspect]

    def world(self, point: Mapping[Symbol, Expr], shapes: Mapping[Any, Any]) -> World:
        return World(self.plan, point, shapes, self._symbols, self._arbitrary)

    def is_sound(self, world: World) -> bool:
        """Whether the world truly meets every hypothesis, and everything written is defined in it."""
        try:
            needs = [*self.plan.facts, *self._domain]
            return all(screen(world, need) for need in needs) and all(meets(world, need) for need in needs)
        except FAILURES:
            return False

    def _first_broken(self, world: World) -> Clause | None:
        for fact in self.plan.facts:
            try:
                if screen(world, fact):
                    continue
                self.obstacle = ""
            except FAILURES as error:
                self.obstacle = str(error)
            return fact
        return None

    def _next_point(self, mood: Mood) -> dict[Symbol, Expr] | None:
        if mood not in self._points:
            self._points[mood] = self._numbers.draw(mood, self._random)
            if mood is not Mood.AWKWARD:
                del self._points[mood][12:]
            if not self._points[mood]:
                self._points[mood] = self.solve(self.plain)
        points = self._points[mood]
        if not points:
            return None
        points.append(points.pop(0))
        return points[-1]

    def solve(self, wanted: Sequence[Clause]) -> list[dict[Symbol, Expr]]:
        """Points that z3 suggests for algebraic clauses that sampling does not meet."""
        from symbolic_pensions.prover.witness.smt import suggest

        return suggest(self._free, wanted)

    def _find_anchors(self) -> list[Expr]:
        """The ends of the hypotheses' ranges, and the single points at which they apply a function."""
        found = {end for fact in self.plan.facts for span in fact.ranges for end in (span.lower, span.upper)}
        found |= {f.args[0] for fact in self.plan.facts for o in fact.options for f in o.atoms(AppliedUndef)}
        free = set(self._free)
        return sorted(
            (
                e
                for e in found
                if e.free_symbols <= free
                and e.is_polynomial()
                and e.is_finite is not False
                and not e.has(AppliedUndef)
            ),
            key=str,
        )
