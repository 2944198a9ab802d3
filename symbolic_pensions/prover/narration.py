"""A certificate in an actuary's words. Side conditions are checked, but not told."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from sympy import Abs, Basic, Derivative, Eq, Function, Integral, Mul, Sum, log
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel import analysis, limits, rules
from symbolic_pensions.kernel.convergence import Converge, Dominate
from symbolic_pensions.kernel.rules import Goal, Rule
from symbolic_pensions.kernel.syntax import Defined, unfold
from symbolic_pensions.kernel.terms import (
    RANGES,
    All,
    Area,
    Branch,
    Equal,
    Every,
    Formula,
    Lim,
    Prod,
    Tends,
    Total,
    mentions,
    negation,
)
from symbolic_pensions.kernel.theorem import Cite, Problem, Proof
from symbolic_pensions.prover.display import Display
from symbolic_pensions.prover.result import Step
from symbolic_pensions.prover.shapes import pieces
from symbolic_pensions.prover.tactics import closed

NOUNS = {Area: "integrand", Total: "terms", Prod: "factors"}
PLAIN_WORDS = {
    limits.Known: "use the limit that is known",
    limits.Continuous: "pass to the limit, by continuity",
    limits.Hopital: "apply l'Hôpital's rule",
    limits.Decay: "each term decays to 0",
    limits.Improper: "the integral or sum converges",
    limits.Move: "change the variable of the limit",
    limits.Unbounded: "the reciprocal is positive and tends to 0",
    Converge: "each term is known to converge, or decays fast enough",
    Dominate: "compare with a bound that converges",
}


def narrate(problem: Problem, goal: Goal, proof: Proof, names: Mapping[Rule, str]) -> tuple[Step, ...]:
    """`names` says how each citation is referred to."""
    narrator = _Narrator(Display((problem.claim, *problem.given)), names)
    steps = [*_opening(problem.claim), *narrator.steps(goal, proof, 0, len(problem.parts) - 1)]
    return tuple(step for n, step in enumerate(steps) if step not in steps[max(n - 1, 0) : n])


def _opening(claim: Basic) -> Iterator[Step]:
    if named := sorted(claim.atoms(Defined), key=str):
        few = tuple(q for q in named if q.free_symbols <= claim.free_symbols)[:5]
        yield Step("unfold " + ", ".join(["{}"] * len(few)), few) if len(few) == len(named) else Step("unfold the definitions")
    if slopes := unfold(claim).atoms(Derivative):
        if any(slope.has(Integral, Sum) for slope in slopes):
            yield Step("differentiate under the integral" if any(s.has(Integral) for s in slopes) else "differentiate term by term")
        elif any(not slope.expr.is_Function for slope in slopes):
            yield Step("differentiate")


class _Narrator:
    def __init__(self, display: Display, names: Mapping[Rule, str]) -> None:
        self.display, self.names = display, names
        self.told: set[Formula] = set()

    def step(self, depth: int, words: str, *terms: Basic) -> Step:
        return Step(words, tuple(map(self.display, terms)), depth)

    def steps(self, goal: Goal, proof: Proof, depth: int, preamble: int = 0) -> Iterator[Step]:
        """The first `preamble` introductions only take in the hypotheses, and show that the claim makes sense."""
        rule = proof.rule
        branches = list(zip(rule.apply(goal), proof.premises, strict=True))
        if isinstance(rule, rules.Introduce) and preamble:
            yield from self.steps(*branches[-1], depth, preamble - 1)
        elif isinstance(rule, rules.Introduce):
            for part, premise in branches:
                several = isinstance(goal.formula, All) and len(branches) > 1
                yield from [self.step(depth, "show {}", part.formula)] if several else []
                yield from self.steps(part, premise, depth + several)
        elif isinstance(rule, rules.Cases | rules.Induction):
            yield from [self.step(depth, "by induction")] if isinstance(rule, rules.Induction) else []
            for n, (case, premise) in enumerate(branches[-2:]):
                test = (rule.test, negation(rule.test))[n] if isinstance(rule, rules.Cases) else None
                yield self.step(depth, ("at the start", "from one number to the next")[n]) if test is None else self.step(depth, "if {}", test)
                yield from self.steps(case, premise, depth + 1)
        else:
            yield from self._own(rule, goal, branches, depth)
            continues = branches and not isinstance(rule, (*PLAIN_WORDS, rules.Collect, analysis.Termwise))
            yield from self.steps(*branches[-1], depth, preamble) if continues else ()

    def _own(self, rule: Rule, goal: Goal, branches: list[tuple[Goal, Proof]], depth: int) -> Iterator[Step]:
        step = self.step
        if type(rule) in PLAIN_WORDS:
            parts = [(g, p) for g, p in branches if isinstance(g.formula, Tends) and not isinstance(rule, limits.Unbounded)]
            yield from [step(depth, PLAIN_WORDS[type(rule)])] * isinstance(rule, limits.Move)
            yield from (told for part in parts for told in self.steps(*part, depth))
            yield from [step(depth, PLAIN_WORDS[type(rule)])] * (not isinstance(rule, limits.Move))
        elif isinstance(rule, Cite):
            self.told.add(branches[-1][0].context.facts[-1])
            yield from [step(depth, f"use {self.names[rule]}".replace("{", "{{").replace("}", "}}"))] * bool(self.names[rule])
        elif isinstance(rule, rules.Have) and isinstance(rule.lemma, Every) and _cites(branches[1][1]):
            yield from self.steps(*branches[1], depth)
        elif isinstance(rule, rules.Have):
            yield from self._lemma(rule.lemma, *branches[1], depth)
        elif isinstance(rule, rules.Replace):
            yield from self._replacement(rule, *branches[1], depth)
        elif isinstance(rule, limits.Evaluate) and Equal(rule.limit, rule.value) not in self.told:
            self.told.add(Equal(rule.limit, rule.value))
            yield step(depth, "show {}", Equal(rule.limit, rule.value))
            yield from self.steps(*branches[1], depth + 1)
        elif isinstance(rule, analysis.Fundamental):
            self.told.add(rule.equation)
            yield self._fundamental(rule, goal, depth)
        elif isinstance(rule, analysis.Split):
            self.told.add(rule.equation)
            yield step(depth, "split the range at {}", rule.point)
        elif isinstance(rule, analysis.Define):
            yield step(depth, "use {}", rule.fact.opened(self.display.variable(rule.fact.slot, rule.fact)))
        elif isinstance(rule, analysis.Differentiate):
            yield step(depth, "differentiate {}", rule.fact.opened(self.display.variable(rule.fact.slot, rule.fact)))
        elif isinstance(rule, analysis.Termwise):
            yield step(depth, f"by the sign of the {NOUNS[goal.formula.args[0].func]}")
            yield from (told for told in self.steps(*branches[-1], depth) if told.words != "by arithmetic")
        elif isinstance(rule, limits.Eventually) and rule.squeeze:
            yield step(depth, "bound it by {}", rule.other.opened(self.display.variable(rule.other.slot, rule.other)))
        elif isinstance(rule, rules.Collect):
            yield from (step(depth, "use {}", row) for _, row in rule.multiples if row not in self.told)
            shifted = not rule.multiples and len({b.ends for b in closed(goal.formula, RANGES)}) > 1
            yield step(depth, "bring the ranges together, and collect terms" if shifted else "collect terms")
        elif isinstance(rule, rules.Arithmetic) and goal.formula not in goal.context.facts:
            curved = "as exp increases" if rule.effort < 2 else "as exp lies above its tangents"
            yield step(depth, f"by arithmetic, {curved}" if rule.effort > 1 or mentions(goal.formula, log) else "by arithmetic")

    def _fundamental(self, rule: analysis.Fundamental, goal: Goal, depth: int) -> Step:
        x = self.display.variable(rule.span.slot, rule.span, *self.display.locals.values())
        body, steps = rule.span.opened(x), rule.equation.args[0]
        if isinstance(body, Area | Total) and mentions(body.body, body.func) and body.func == rule.span.func:
            return self.step(depth, "swap the order of " + ("integration" if isinstance(body, Area) else "summation"))
        by_parts = mentions(body, (AppliedUndef, *RANGES)) and len(Mul.make_args(body)) > 1 and len(pieces(steps.opened(x), x)) > 1
        words = "sum the differences of {}" if isinstance(rule.span, Total) else "integrate by parts with {}" if by_parts else "integrate the derivative of {}"
        return Step(words, (Eq(Function("G")(x), self.display(body), evaluate=False),), depth)

    def _lemma(self, lemma: Formula, goal: Goal, proof: Proof, depth: int) -> Iterator[Step]:
        self.told.add(lemma)
        inner = list(self.steps(goal, proof, depth + 1))
        if isinstance(proof.rule, analysis.Congruent):
            yield from (replace(told, depth=told.depth - 1) for told in inner if told.words != "collect terms")
        elif isinstance(proof.rule, analysis.Termwise) and len(inner) == 1:
            yield self.step(depth, "{}, " + inner[0].words, lemma)
        elif isinstance(lemma, Equal) and mentions(lemma.args[1], RANGES):
            yield from (replace(told, depth=told.depth - 1) for told in inner if "collect terms" not in told.words)
        else:
            yield self.step(depth, "show {}", lemma)
            yield from inner

    def _replacement(self, rule: rules.Replace, goal: Goal, proof: Proof, depth: int) -> Iterator[Step]:
        self.told.add(Equal(rule.old, rule.new))
        if isinstance(proof.rule, analysis.Split | analysis.Congruent):
            yield from (told for told in self.steps(goal, proof, depth) if "collect terms" not in told.words)
        elif not isinstance(rule.old, Lim | Branch | Abs):
            yield self.step(depth, "use {}", Equal(rule.old, rule.new))


def _cites(proof: Proof) -> bool:
    return isinstance(proof.rule, Cite) or (isinstance(proof.rule, rules.Introduce) and _cites(proof.premises[0]))
