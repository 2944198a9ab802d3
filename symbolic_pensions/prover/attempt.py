"""One problem from start to end: take in the hypotheses, cite, search, and have the proof checked."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from sympy import Basic, Expr, Lambda, S, Symbol, sympify

from symbolic_pensions.kernel.calculus import evaluated
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.convergence import Converge
from symbolic_pensions.kernel.declarations import declared_function, declared_variable
from symbolic_pensions.kernel.reading import Closure, Scope, read_term
from symbolic_pensions.kernel.rules import Goal, Have, Introduce, Rule
from symbolic_pensions.kernel.syntax import as_lambda
from symbolic_pensions.kernel.terms import (
    All,
    Around,
    Convergent,
    Curve,
    Equal,
    Every,
    Formula,
    Given,
    Greater,
    HasLimit,
    Primitive,
    Relation,
    Some,
    free,
    fresh,
    mentions,
)
from symbolic_pensions.kernel.theorem import Cite, Problem, Proof, Theorem, certify
from symbolic_pensions.kernel.values import REAL, Applied, Rejected, is_infinite
from symbolic_pensions.prover.contradiction import contradictory, contradictory_as_used
from symbolic_pensions.prover.display import Display
from symbolic_pensions.prover.hypotheses import in_standard_order, postponing
from symbolic_pensions.prover.methods.guesses import written_guesses
from symbolic_pensions.prover.narration import narrate
from symbolic_pensions.prover.result import Citation, Step
from symbolic_pensions.prover.script import Script, attempt, by, from_facts
from symbolic_pensions.prover.search import CLAIM, CONDITION
from symbolic_pensions.prover.shapes import size
from symbolic_pensions.prover.strategy import OPENING, new_search


class Attempt:
    def __init__(self, problem: Problem, citations: Sequence[Citation], narrated: bool) -> None:
        self.problem, self.citations, self.narrated = problem, citations, narrated
        self.root, self.search = Context(), new_search(CONDITION)
        self.names: dict[Rule, str] = {}
        self.uncited: list[str] = []
        self.last_goal: Goal | None = None

    @property
    def display(self) -> Display:
        return Display((self.problem.claim, *self.problem.given))

    def proof(self) -> Proof | None:
        """If the claim makes sense only under conditions that are not given, the problem gains them."""
        self.problem = in_standard_order(self.problem)
        self.search.notes.written_guesses[:] = written_guesses(self.problem.written[-1])
        proof = self._proof()
        if proof is None and self.last_goal is None and (conditions := self._unmet_conditions()):
            self.problem = replace(self.problem, conditions=tuple(conditions))
            return self._proof()
        return proof

    def _with_hypotheses(self) -> Script | None:
        """Take them in, each once it is known to make sense."""
        tried = []
        while self.problem.given not in tried:
            tried.append(self.problem.given)
            script = Script(self.problem.goal(self.root))
            if all(script.add(Introduce(), self._condition) for _ in self.problem.parts[:-2]):
                return script
            self.problem = postponing(script.goal.formula.args[0], self.problem)
        return None

    def _proof(self) -> Proof | None:
        if (script := self._with_hypotheses()) is None:
            return None
        for tactic in OPENING:
            if isinstance(lemmas := self.search.run(tactic, script.goal, 0), Script):
                script.extend(lemmas)
        self.uncited = [c.name or "a cited result" for c in self.citations if not self._cite(c, script)]
        if not script.add(Introduce(), self._condition):
            return None
        self.last_goal = script.goal
        return script.finish(replace(self.search, depth=CLAIM))

    def certified(self, proof: Proof) -> tuple[Theorem, tuple[Step, ...]]:
        theorem = certify(self.problem, proof, self.root)
        goal = self.problem.goal(self.root)
        return theorem, narrate(self.problem, goal, proof, self.names) if self.narrated else ()

    def _condition(self, goal: Goal) -> Proof | None:
        """For the conditions of the claim, a hypothesis or a cited theorem: each is a goal of its own."""
        if goal.formula not in goal.context.facts and isinstance(goal.formula, All):
            return attempt(Introduce(), goal, self._condition)
        return self.search(goal)

    def _cite(self, citation: Citation, script: Script) -> bool:
        theorem = citation.result.theorem
        assert theorem is not None
        ranges, scope = [], Scope(kinds=dict(self.problem.widened))
        for variable, *ends in citation.over:
            limits = [end if is_infinite(end) else _term(end, scope) for end in map(sympify, ends)]
            local = fresh(declared_variable(variable), *scope.bound.values())
            scope = scope.letting({variable: local})
            ranges.append((local, *limits))
        values = {**{variable: variable for variable in scope.bound}, **citation.values}
        symbols = tuple(
            (declared_variable(old), _term(new, scope))
            for old, new in values.items()
            if isinstance(old, Symbol)
        )
        kinds = dict(theorem.problem.widened)
        functions = tuple(
            (declared_function(old, kinds.get(old))(S.Zero), _function(new, scope))
            for old, new in values.items()
            if not isinstance(old, Symbol)
        )
        rule = Cite(theorem, symbols, functions)
        self.names[rule] = citation.name
        if not ranges:
            return script.add(rule, self._condition)
        with suppress(Rejected):
            *parts, (claim, _) = theorem.problem.parts
            lemma = rule.instance(claim)
            hypotheses = (rule.instance(part) for part, assumed in parts if assumed)
            guards = [
                h for h in hypotheses if isinstance(h, Relation) and free(h) & set(scope.bound.values())
            ]
            # A theorem about a < x < r says nothing at the ends of the range.
            versions = [lemma, Given(All(*guards), lemma)] if guards else [lemma]
            return any(self._cite_over(rule, version, ranges, script) for version in versions)
        return False

    def _cite_over(self, rule: Cite, lemma: Formula, ranges: list[tuple[Expr, ...]], script: Script) -> bool:
        introductions = len(ranges) + isinstance(lemma, Given)
        for limits in reversed(ranges):
            lemma = Every.of(lemma, *limits)

        def at_each_point(goal: Goal) -> Proof | None:
            inner = Script(goal)
            if not all(inner.add(Introduce()) for _ in range(introductions)):
                return None
            return inner.finish(by(rule, self._condition))

        def conditions_at_each_point(goal: Goal) -> Proof | None:
            if isinstance(goal.formula, All):
                return attempt(Introduce(), goal, conditions_at_each_point)
            return from_facts(goal, 0) or at_each_point(goal) or self._condition(goal)

        return script.add(Have(lemma), conditions_at_each_point, at_each_point)

    def _unmet_conditions(self) -> list[Basic]:
        """What the claim needs to make sense, and the hypotheses do not show."""
        context, display, unmet = self.root, self.display, list[Basic]()
        for part, assumed in self.problem.parts[:-1]:
            for formula in part.args if isinstance(part, All) and not assumed else (part,):
                # What must hold around a point comes with the uniform convergence that is asked for after it.
                if (
                    not assumed
                    and not mentions(formula, Around)
                    and self._condition(Goal(context, formula)) is None
                ):
                    if mentions(formula, HasLimit):
                        raise Rejected("could not find the limit")
                    plainer = [
                        f for f in _plainer(formula, context) if self._condition(Goal(context, f)) is None
                    ]
                    unmet += map(display, plainer)
                    context = context.assume(*plainer)
                context = context.assume(formula)
        return list(dict.fromkeys(unmet))

    def contradictory(self, proof: Proof | None) -> bool:
        return contradictory(self.problem.hypotheses) or (
            proof is not None and contradictory_as_used(self.problem, self.root, proof)
        )

    def leftover(self) -> Basic | None:
        """What was still to be shown when the search gave up."""
        if self.last_goal is None:
            return None
        formula = self.search.notes.unproved.get(self.last_goal, self.last_goal).formula
        remainder = self.search.notes.remainders.get(formula)
        with suppress(Rejected):
            shorter = (
                remainder is not None
                and size(remainder) < size(formula)
                and not mentions(remainder, Primitive)
            )
            return self.display(Equal(remainder) if shorter else formula)
        return None


def _plainer(formula: Formula, context: Context) -> Iterator[Formula]:
    """A power needs a positive base, and an exponential converges when its rate is negative."""
    if isinstance(formula, Some) and isinstance(formula.args[0], Greater):
        yield formula.args[0]
        return
    if isinstance(formula, Convergent) and not mentions(formula, Applied):
        with suppress(Rejected):
            rates = [goal.formula for goal in Converge().apply(Goal(context, formula))]
            yield from (
                Greater(-rate.args[1])
                if rate.args[0] == 0 and rate.args[1].could_extract_minus_sign()
                else rate
                for rate in rates
            )
            return
    yield formula


def _term(value: Basic, scope: Scope) -> Basic:
    return evaluated(read_term(sympify(value, strict=True), scope))


def _function(new: Any, scope: Scope) -> Curve:
    x = fresh(REAL, *scope.bound.values())
    body = Closure(new if isinstance(new, Lambda) else as_lambda(new), scope).at([x], scope.depth)
    return Curve.of(evaluated(body), x)
